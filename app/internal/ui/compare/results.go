package compare

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/sidebyside"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/signal"
)

// resultsPane is the models' figures above the beats on which they differ.
type resultsPane struct {
	host                   host.Host
	content                *container.Split
	standings, differences *grid
	against, differing     *kit.Text
	remarks                *widget.Label
	outcome                sidebyside.Outcome
	// baseline names what the models are scored against.
	baseline string
}

func newResultsPane(h host.Host) *resultsPane {
	r := &resultsPane{host: h, standings: newGrid(h), differences: newGrid(h), against: kit.NewHeading(""), remarks: kit.NewParagraph("")}
	r.differing = kit.NewLink("", func() { r.visit(0) })
	r.against.Shrinks, r.remarks.SizeName, r.remarks.Importance = true, look.TableText, widget.WarningImportance
	exportStandings := kit.NewLink("Export table…", func() { r.export("models", sidebyside.Outcome.Table) })
	exportBeats := kit.NewLink("Export beats…", func() {
		baseline, rate := r.baseline, h.Record().Rate
		r.export("differences", func(o sidebyside.Outcome) study.Table { return o.DifferenceTable(baseline, rate) })
	})
	r.content = container.NewVSplit(
		container.NewBorder(container.NewBorder(nil, nil, nil, exportStandings, r.against), r.remarks, nil, nil, r.standings.Table),
		container.NewBorder(container.NewHBox(r.differing, layout.NewSpacer(), exportBeats), nil, nil, nil, r.differences.Table),
	)
	return r
}

func (r *resultsPane) export(name string, table func(sidebyside.Outcome) study.Table) {
	outcome := r.outcome
	save := host.Save{Title: "Export the comparison", Name: r.host.Record().Name + "-" + name + ".csv", Extensions: []string{".csv"}}
	r.host.SaveAs(save, func(_ context.Context, w io.Writer, _ string) error { return table(outcome).WriteCSV(w) })
}

func (r *resultsPane) visit(stop int) {
	if len(r.outcome.Differences) > 0 {
		r.host.Visit(host.BeatTour("Beats on which the models differ", r.outcome.Samples()), stop)
	}
}

// show takes an empty reference to mean that the window's labels stood in for one.
func (r *resultsPane) show(outcome sidebyside.Outcome, reference string, remarks []string) {
	r.outcome, r.baseline = outcome, cmp.Or(reference, "labels")
	if reference != "" {
		r.against.SetText("Agreement with the reference " + reference)
	} else {
		r.against.SetText("There is no reference, so this is agreement with the labels in the window")
	}
	if slices.ContainsFunc(outcome.Standings, func(s sidebyside.Standing) bool { return s.SeenInTraining }) {
		remarks = append(remarks, "* This record was in the model's training set, so its figures flatter it.")
	}
	kit.SetParagraph(r.remarks, strings.Join(remarks, "\n"))
	kit.SetVisible(r.remarks, len(remarks) > 0)
	switch count := len(outcome.Differences); {
	case len(outcome.Standings) < 2:
		r.differing.Set("Tick two or more models to see where they differ", look.Muted)
	case count == 0:
		r.differing.Set("The models agree on every beat", look.Muted)
	default:
		r.differing.Set("The models differ on "+kit.Count(count, "beat")+": show them in the trace", theme.ColorNamePrimary)
	}
	r.showStandings()
	r.showDifferences()
	r.content.SetOffset(min(0.7, 0.16+0.042*float64(len(outcome.Standings)+2*len(remarks))))
}

// measure is a column of figures in which more is better.
type measure struct {
	title    string
	decimals int
	of       func(agreement.Tally) float64
}

func measures() []measure {
	all := []measure{{"Kappa", 3, agreement.Tally.Kappa}, {"Accuracy %", 2, func(t agreement.Tally) float64 { return 100 * t.Accuracy() }}}
	for _, class := range signal.Classes() {
		all = append(all,
			measure{class.String() + " Se %", 1, func(t agreement.Tally) float64 { return 100 * t.Sensitivity(class) }},
			measure{class.String() + " +P %", 1, func(t agreement.Tally) float64 { return 100 * t.Predictivity(class) }})
	}
	return all
}

func (r *resultsPane) showStandings() {
	columns := []column{{title: "Model"}, {"Beats", fyne.TextAlignTrailing}}
	for _, m := range measures() {
		columns = append(columns, column{m.title, fyne.TextAlignTrailing})
	}
	columns = append(columns, column{"Disagrees on", fyne.TextAlignTrailing}, column{})
	cells := make([][]cell, len(r.outcome.Standings))
	for i, s := range r.outcome.Standings {
		cells[i] = r.standingCells(s)
	}
	r.standings.show(columns, len(cells), func(row, column int) cell { return cells[row][column] })
}

func (r *resultsPane) standingCells(s sidebyside.Standing) []cell {
	title := labelling.Title(s.Model)
	cells := []cell{{text: title, bold: true}, {text: kit.Number(s.Beats)}}
	if s.SeenInTraining {
		cells[0].text, cells[0].ink = title+" *", theme.ColorNameWarning
	}
	for _, m := range measures() {
		value, beaten, beats := m.of(s.Tally), false, false
		for _, other := range r.outcome.Standings {
			beaten, beats = beaten || m.of(other.Tally) > value, beats || m.of(other.Tally) < value
		}
		if math.IsNaN(value) {
			cells = append(cells, cell{text: "–", ink: look.Muted})
		} else {
			cells = append(cells, cell{text: study.Decimal(value, m.decimals), bold: beats && !beaten})
		}
	}
	disagreements := cell{text: kit.Count(len(s.Disagreements), "beat")}
	if tour := host.BeatTour("Where "+title+" differs from "+r.baseline, s.Disagreements); len(tour.Stops) > 0 {
		disagreements.ink, disagreements.tapped = theme.ColorNamePrimary, func() { r.host.Visit(tour, 0) }
	}
	return append(cells, disagreements, cell{text: "Label with it", ink: theme.ColorNamePrimary, tapped: func() { labelling.Use(r.host, s.Model) }})
}

func (r *resultsPane) showDifferences() {
	columns := []column{{"Time", fyne.TextAlignTrailing}, {r.baseline, fyne.TextAlignCenter}}
	for _, s := range r.outcome.Standings {
		columns = append(columns, column{labelling.Title(s.Model), fyne.TextAlignCenter})
	}
	differences, record := r.outcome.Differences, r.host.Record()
	r.differences.show(columns, len(differences), func(row, column int) cell {
		d := differences[row]
		c, label := cell{text: "–", ink: look.Muted, tapped: func() { r.visit(row) }}, d.Baseline
		if column == 0 {
			c.text, c.ink = r.host.Display().Time(record, d.Sample, 2), theme.ColorNamePrimary
			return c
		}
		if column > 1 {
			label = d.Labels[column-2]
		}
		if class, isBeat := label.Class(); isBeat {
			c.text, c.ink, c.bold = class.String(), look.ClassColor(class), true
		}
		if label != d.Baseline {
			c.fill = look.Caution
		}
		return c
	})
}
