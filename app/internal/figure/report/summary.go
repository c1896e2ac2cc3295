package report

import (
	"fmt"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/holter"
)

// addSummary fills page one. A conclusion that is too long for it goes on overleaf.
func (l *layout) addSummary() {
	l.addTitle()
	l.addFields()
	l.addAlarms()
	l.addFigures()
	l.addEventCounts()
	notes := smallFont.Wrap(l.Provenance()+" "+strings.Join(l.Cautions(), " ")+"\n"+l.Thresholds.String()+" "+holter.NotAnalysed, l.width())
	const signatureHeight = 15
	l.heading("Conclusion", "", 2*bodyFont.Leading())
	below := signatureHeight + float64(len(notes))*smallFont.Leading()
	lines := bodyFont.Wrap(l.Form.Conclusion, l.width())
	overflows := float64(len(lines))*bodyFont.Leading() > l.room()-below
	if overflows {
		// The limits of the findings stay on their page, and the signature follows the last line.
		fitting := min(len(lines), max(0, int((l.room()-below+signatureHeight)/bodyFont.Leading())-2))
		l.lines(bodyFont, lines[:fitting])
		l.lines(labelFont, []string{"(continued on the next page)", ""})
		l.lines(smallFont, notes)
		l.newPage()
		l.heading("Conclusion, continued", "", 0)
		l.lines(bodyFont, lines[fitting:])
		l.block(signatureHeight, l.drawSignature)
		return
	}
	l.lines(bodyFont, lines)
	l.y += l.room() - below
	l.block(signatureHeight, l.drawSignature)
	l.lines(smallFont, notes)
}

func (l *layout) addTitle() {
	var leads []string
	for _, lead := range l.Record.ECGLeads() {
		leads = append(leads, l.Record.LeadName(lead))
	}
	start := ""
	if l.Record.HasDate {
		start = l.Record.Start.Format("2 Jan 2006")
	}
	if l.Record.HasClock {
		start = strings.TrimSpace(start + " from " + l.Record.Start.Format("15:04:05"))
	}
	facts := joined("Record "+l.Record.Name, start, holter.Duration(l.Seconds(l.Whole.Span)), strings.Join(leads, ", "), fmt.Sprintf("%.6g Hz", l.Record.Rate))
	times := "Times are from the start of the recording."
	if l.Record.HasClock {
		times = "Times are by the recorder's clock."
	}
	if !l.Made.IsZero() {
		times += " Report made on " + l.Made.Format("2 Jan 2006") + "."
	}
	l.block(13, func(sheet *figure.Sheet, area figure.Rect) {
		title := "Holter report"
		if l.Record.Synthetic {
			title += " (synthetic)"
		}
		width := area.W - 5 - sheet.Text(figure.Font{Size: 19, Bold: true}, figure.Pt(area.X, area.Y+7.5), title)
		sheet.Text(bodyFont.Aligned(figure.Right), figure.Pt(area.Right(), area.Y+3.8), bodyFont.Fit(facts, width))
		sheet.Text(smallFont.Aligned(figure.Right), figure.Pt(area.Right(), area.Y+7.6), times)
		sheet.Line(figure.Pen{Color: figure.Ink, Width: 0.5}, figure.Pt(area.X, area.Y+10.5), figure.Pt(area.Right(), area.Y+10.5))
	})
}

// field is a part of a row of the form, which is left blank to be written on if it has no text.
type field struct {
	name, text string
	share      float64
}

func (l *layout) addFields() {
	const labelRoom, gap = 3.4, 4
	font := figure.Font{Size: 10}
	for _, fields := range [][]field{
		{{"Patient", l.Form.Patient, 0.56}, {"ID", l.Form.ID, 0.24}, {"Date of birth", l.Form.Born, 0.2}},
		{{"Indication", l.Form.Indication, 1}},
	} {
		width := func(each field) float64 { return each.share*(l.width()+gap) - gap }
		lines := 1
		for _, each := range fields {
			lines = max(lines, len(font.Wrap(each.text, width(each))))
		}
		l.block(labelRoom+float64(lines)*font.Leading()+1.5, func(sheet *figure.Sheet, area figure.Rect) {
			for _, each := range fields {
				sheet.Text(smallFont, figure.Pt(area.X, area.Y+2.6), each.name)
				sheet.Paragraph(font, figure.Pt(area.X, area.Y+labelRoom), width(each), each.text)
				sheet.Line(hairline, figure.Pt(area.X, area.Bottom()-1.2), figure.Pt(area.X+width(each), area.Bottom()-1.2))
				area.X += width(each) + gap
			}
		})
	}
}

// addAlarms puts what the program could not decide where it cannot be missed.
func (l *layout) addAlarms() {
	font := figure.Font{Size: 9.5, Bold: true, Color: figure.Alarm}
	for _, kind := range []holter.Kind{holter.PossibleVF, holter.NoBeats} {
		if len(l.Of(kind)) == 0 {
			continue
		}
		l.y += 1.5
		l.block(7, func(sheet *figure.Sheet, area figure.Rect) {
			sheet.FillRect(figure.Tint(figure.Alarm, 0.08), area)
			sheet.FillRect(figure.Alarm, figure.Rect{X: area.X, Y: area.Y, W: 1.2, H: area.H})
			width := sheet.Text(font, figure.Pt(area.X+3.5, area.Y+4.7), kind.String())
			worst := l.Of(kind)[0]
			text := fmt.Sprintf("%s at %s", l.Measure(worst), l.Time(worst.Start))
			if count := len(l.Of(kind)); count > 1 {
				text = fmt.Sprintf("%s times, %s in all; the longest %s", holter.Number(count), l.Total(kind), text)
			}
			sheet.Text(bodyFont, figure.Pt(area.X+width+7, area.Y+4.7), text)
		})
	}
}

func (l *layout) addFigures() {
	const rowHeight, gap = 4.7, 7
	sections, shares := l.Sections(), []float64{0.4, 0.37, 0.23}
	l.block(headingHeight+rowHeight*float64(len(sections[0].Figures))-1, func(sheet *figure.Sheet, area figure.Rect) {
		for i, section := range sections {
			right, y := area.X+shares[i]*(area.W+gap)-gap, area.Y+headingHeight-3
			sheet.Text(headingFont, figure.Pt(area.X, y), section.Title)
			sheet.Line(figure.Pen{Color: figure.Ink, Width: 0.25}, figure.Pt(area.X, y+1.4), figure.Pt(right, y+1.4))
			y++
			for _, each := range section.Figures {
				y += rowHeight
				sheet.Text(labelFont, figure.Pt(area.X, y), each.Name)
				sheet.Text(strongFont.Aligned(figure.Right), figure.Pt(right, y), each.Value)
			}
			area.X = right + gap
		}
	})
}

// addEventCounts lists every kind, so that what was sought and not found shows too.
func (l *layout) addEventCounts() {
	var rows []row
	for kind := range holter.KindCount {
		events := l.Of(kind)
		if len(events) == 0 {
			cells := []string{kind.String(), "0"}
			if kind == holter.PossibleVF && l.Record.Source == nil {
				cells = []string{kind.String(), "–", "", "not sought: there is no signal"}
			}
			rows = append(rows, row{cells, labelFont})
			continue
		}
		each := row{[]string{kind.String(), holter.Number(len(events)), l.Total(kind), l.Measure(events[0]), l.Time(events[0].Start)}, bodyFont}
		if kind.Urgent() {
			each.font = strongFont
		}
		rows = append(rows, each)
		if place := l.Fastest(kind); place > 0 {
			rows = append(rows, row{[]string{"\u00a0\u00a0\u00a0the fastest", "", "", l.Measure(events[place]), l.Time(events[place].Start)}, each.font})
		}
	}
	l.heading("Events", "", 0)
	l.table([]column{
		{"Kind", 60, figure.Left}, {"Count", 14, figure.Right}, {"In all", 24, figure.Right}, {"Worst, or first", 66, figure.Right}, {"At", 26, figure.Right},
	}, rows)
}

func (l *layout) drawSignature(sheet *figure.Sheet, area figure.Rect) {
	for i, each := range []field{{name: "Reviewed by", text: l.Form.Physician}, {name: "Date"}, {name: "Signature"}} {
		cell, y := area.Cell(i, 3, 1, 6), area.Y+8
		font := bodyFont
		font.Size *= min(1, cell.W/max(font.Width(each.text), 1))
		sheet.Text(font, figure.Pt(cell.X, y-1.3), each.text)
		sheet.Line(figure.Pen{Color: figure.Muted, Width: 0.2}, figure.Pt(cell.X, y), figure.Pt(cell.Right(), y))
		sheet.Text(smallFont, figure.Pt(cell.X, y+3), each.name)
	}
}
