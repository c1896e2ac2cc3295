package compare

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/figure/chart"
	"ecgdesk/app/internal/sidebyside"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/ui/export"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/signal"
)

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
	columns = append(columns, column{"Disagrees on", fyne.TextAlignTrailing}, column{}, column{})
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
	return append(cells, disagreements,
		cell{text: "Matrix…", ink: theme.ColorNamePrimary, tapped: func() { r.exportMatrix(s) }},
		cell{text: "Label with it", ink: theme.ColorNamePrimary, tapped: func() { labelling.Use(r.host, s.Model) }})
}

// exportMatrix offers a model's confusion matrix as a figure.
func (r *resultsPane) exportMatrix(s sidebyside.Standing) {
	name, model := r.host.Record().Name, labelling.Title(s.Model)
	title := name + " · " + model + " against " + r.baseline
	if s.SeenInTraining {
		title += " (trained on this record)"
	}
	export.Show(r.host, name+"-"+model+"-confusion", chart.Confusion(title, s.Tally).Figure)
}
