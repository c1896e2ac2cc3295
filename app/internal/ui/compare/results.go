package compare

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/sidebyside"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

const legend = "Se is sensitivity and +P positive predictivity. The best is bold."

// resultsPane is the models' figures above the beats on which they differ.
type resultsPane struct {
	host        host.Host
	content     *fyne.Container
	standings   *grid
	differences *differencesPane
	against     *kit.Text
	remarks     *widget.Label
	// upper is the standings' share of the height, which is no more than they need.
	upper   kit.Share
	outcome sidebyside.Outcome
	// baseline names what the models are scored against.
	baseline string
}

func newResultsPane(h host.Host) *resultsPane {
	r := &resultsPane{host: h, standings: newGrid(h), against: kit.NewHeading(""), remarks: kit.NewParagraph(""), upper: kit.Share{Fraction: 0.6}}
	r.remarks.SizeName, r.remarks.Importance = look.TableText, widget.WarningImportance
	exportStandings := kit.NewLink("Export table…", func() { r.export("models", r.outcome.Table) })
	exportBeats := kit.NewLink("Export beats…", func() {
		outcome, baseline, rate := r.outcome, r.baseline, h.Record().Rate
		r.export("differences", func() study.Table { return outcome.DifferenceTable(baseline, rate) })
	})
	r.differences = newDifferencesPane(h, exportBeats)
	standings := kit.NewTightBorder(headed(r.against, legend, exportStandings), r.remarks, nil, nil, r.standings.Grid)
	r.content = kit.NewShared(r.differences.content, standings, kit.Above, &r.upper)
	return r
}

// headed returns the line above a table: its title, how to read it, and a link.
func headed(title *kit.Text, hint string, link fyne.CanvasObject) *fyne.Container {
	caption := kit.NewCaption(hint)
	caption.Shrinks = true
	return container.NewBorder(nil, nil, title, link, caption)
}

// export calls table in the background.
func (r *resultsPane) export(name string, table func() study.Table) {
	save := host.Save{Title: "Export the comparison", Name: r.host.Record().Name + "-" + name + ".csv", Extensions: []string{".csv"}}
	r.host.SaveAs(save, func(_ context.Context, w io.Writer, _ string) error { return table().WriteCSV(w) })
}

// show takes an empty reference to mean that the window's labels stood in for one.
func (r *resultsPane) show(outcome sidebyside.Outcome, reference string, remarks []string) {
	const titleAndGap = 36 // layout units
	r.outcome, r.baseline = outcome, cmp.Or(reference, "labels")
	if reference != "" {
		r.against.SetText("Agreement with the reference " + reference)
	} else {
		r.against.SetText("Agreement with the window's labels; there is no reference")
	}
	if slices.ContainsFunc(outcome.Standings, func(s sidebyside.Standing) bool { return s.SeenInTraining }) {
		remarks = append(remarks, "* This record was in the model's training set, so its figures flatter it.")
	}
	kit.SetParagraph(r.remarks, strings.Join(remarks, "\n"))
	r.showStandings()
	r.differences.show(outcome, r.baseline)
	r.upper.Most = r.standings.full.Height + titleAndGap
	if kit.SetVisible(r.remarks, len(remarks) > 0); len(remarks) > 0 {
		r.upper.Most += r.remarks.MinSize().Height
	}
	r.content.Refresh()
}
