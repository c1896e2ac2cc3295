package report

import (
	"cmp"
	"fmt"
	"math"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/chart"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

var tableFont = figure.Font{Size: 7.5}

// heightOfRows counts the header too.
func heightOfRows(rows int) float64 { return float64(rows+1) * (tableFont.Leading() + rowPadding) }

func (l *layout) addHours() {
	var rows []row
	for _, hour := range l.Hours() {
		rows = append(rows, row{hourCells(l.Time(hour.Start), hour), tableFont})
	}
	if len(rows) > 1 {
		rows = append(rows, row{hourCells("All", l.Whole), figure.Font{Size: tableFont.Size, Bold: true}})
	}
	columns := []column{{"From", 21, figure.Left}, {"Beats", 14, figure.Right}}
	for _, title := range []string{"Lowest", "Mean", "Highest", "V", "V pairs", "V runs", "S", "S pairs", "S runs", "Pauses", "AF"} {
		columns = append(columns, column{title, 12.5, figure.Right})
	}
	// A day's table stays on one page.
	l.heading("Hour by hour", "Rates are beats a minute. Runs include tachycardias. AF and unreadable time are in minutes.", heightOfRows(min(len(rows), 26)))
	l.table(append(columns, column{"Unreadable", 17.5, figure.Right}), rows)
}

func hourCells(name string, p holter.Period) []string {
	count := func(count int) string {
		if count == 0 {
			return "·"
		}
		return holter.Number(count)
	}
	minutes := func(seconds float64) string {
		if seconds == 0 {
			return "·"
		}
		return fmt.Sprintf("%.1f", max(seconds/60, 0.1))
	}
	return []string{
		name, holter.Number(p.Beats()), holter.Number(p.Lowest.Rate), holter.Number(p.Mean), holter.Number(p.Highest.Rate),
		count(p.Counts[signal.V]), count(p.Events[holter.VCouplet]), count(p.Events[holter.VRun] + p.Events[holter.VT]),
		count(p.Counts[signal.S]), count(p.Events[holter.SCouplet]), count(p.Events[holter.SRun] + p.Events[holter.SVT]),
		count(p.Events[holter.Pause]), minutes(p.AFSeconds), minutes(p.UnreadableSeconds),
	}
}

// eventsListed returns how many events of a kind the report lists.
func eventsListed(kind holter.Kind) int {
	switch {
	case kind == holter.PossibleVF || kind == holter.Diary:
		return 200
	case kind == holter.NoBeats:
		return 30
	case kind <= holter.Bradycardia:
		return 8
	default:
		return 0
	}
}

func (l *layout) addEvents(most func(holter.Kind) int) {
	var rows []row
	for kind := range holter.KindCount {
		events := l.Of(kind)
		listed := events[:min(len(events), most(kind))]
		for _, event := range listed {
			rows = append(rows, row{[]string{kind.String(), l.Time(event.Start), l.Describe(event)}, tableFont})
		}
		if len(listed) > 0 && len(listed) < len(events) {
			rows = append(rows, row{[]string{"", "", "and " + holter.Number(len(events)-len(listed)) + " more"}, tableFont.Colored(figure.Muted)})
		}
	}
	if len(rows) > 0 {
		l.heading("Events, worst first", "", heightOfRows(min(len(rows), 8)))
		l.table([]column{{"Kind", 55, figure.Left}, {"At", 25, figure.Left}, {"What", 110, figure.Left}}, rows)
	}
}

// tableFigure returns a table on pages of its own.
func tableFigure(findings *holter.Findings, size figure.Size, add func(*layout)) (figure.Figure, error) {
	least := figure.Size{W: 200, H: 100}
	size = figure.Size{W: cmp.Or(size.W, figure.A4.W), H: cmp.Or(size.H, figure.A4.H)}
	if size.W < least.W || size.H < least.H {
		return figure.Figure{}, fmt.Errorf("this table takes at least %g × %g mm; choose a larger size", least.W, least.H)
	}
	l := &layout{flow: flow{size: size}, Findings: findings}
	l.paragraph(strongFont, "Record "+findings.Record.Name)
	l.paragraph(smallFont, findings.Provenance()+" "+findings.Thresholds.String())
	add(l)
	return l.figure("Record " + findings.Record.Name), nil
}

// Hours returns the hourly table as a figure.
func Hours(findings *holter.Findings, size figure.Size) (figure.Figure, error) {
	made, err := tableFigure(findings, size, (*layout).addHours)
	made.Numbers = func(table *figure.Table) error { return chart.WritePeriods(table, findings, findings.Hours()) }
	return made, err
}

// Events returns the list of events as a figure. Its pages hold up to 500 of each kind, and its numbers all.
func Events(findings *holter.Findings, size figure.Size) (figure.Figure, error) {
	made, err := tableFigure(findings, size, func(l *layout) { l.addEvents(func(holter.Kind) int { return 500 }) })
	made.Numbers = func(table *figure.Table) error {
		err := table.Header("kind", "title", "start", "end", "time", "beats", "rate", "note")
		for i := 0; i < len(findings.Events) && err == nil; i++ {
			event := findings.Events[i]
			err = table.Text(event.Kind.Key(), event.Kind.String()).Seconds(findings.Record.SecondsAt(event.Start), findings.Record.SecondsAt(event.End)).
				Text(findings.Time(event.Start)).Count(event.Beats).Number(cmp.Or(event.Rate, math.NaN())).Text(event.Note).End()
		}
		return err
	}
	return made, err
}
