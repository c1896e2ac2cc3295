package summary

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/signal"
)

// sides is the matrix's size: the classes, and no beat for whatever reason.
const sides = signal.ClassCount + 1

// agreementSection is kappa, accuracy and the confusion matrix.
type agreementSection struct {
	host                      host.Host
	content, figures, matrix  *fyne.Container
	kappa, accuracy, detected *kit.Text
	flattered, absent, advice *kit.Text
	// findings shows the way to a reader who has no reference, and so no use for this section.
	findings *kit.Text
	cells    [sides][sides]*kit.Text
	// widths is the layout of every row of the matrix.
	widths columns
}

func comparisonOf(h host.Host) *review.Comparison {
	if h.Review() == nil {
		return nil
	}
	return h.Review().Comparison()
}

func newAgreement(h host.Host) *agreementSection {
	a := &agreementSection{
		host: h, kappa: kit.NewHeading(""), accuracy: kit.NewHeading(""), detected: kit.NewCell("", look.Muted),
		flattered: kit.NewCell("This record was in the model's training set.", theme.ColorNameWarning),
		absent:    kit.NewCell("", ""), advice: kit.NewCell("", look.Muted),
	}
	a.flattered.Fill, a.accuracy.Align = look.Caution, fyne.TextAlignTrailing
	a.kappa.SizeName, a.accuracy.SizeName = theme.SizeNameSubHeadingText, theme.SizeNameSubHeadingText
	a.figures = columns{4, 5}.row(a.kappa, a.accuracy)

	table := slices.Repeat(columns{1}, 1+sides)
	a.widths = table
	corner := kit.NewCaption("Ref. \\ label")
	head := table.row(corner)
	a.matrix = kit.NewColumn(head)
	for reference := range agreement.Label(sides) {
		column := sideTitle(reference, "missed")
		column.Align = fyne.TextAlignTrailing
		head.Add(column)
		row := table.row(sideTitle(reference, "extra"))
		for test := range agreement.Label(sides) {
			a.cells[reference][test] = kit.NewNumberCell("", "")
			a.cells[reference][test].OnTapped = func() { a.visit(reference, test) }
			row.Add(a.cells[reference][test])
		}
		a.matrix.Add(row)
	}
	a.findings = kit.NewCell("See the findings in Trends", theme.ColorNamePrimary)
	a.findings.OnTapped = func() { h.ShowView(host.Trends) }
	a.content = kit.NewColumn(a.figures, a.flattered, a.detected, a.matrix, a.findings, a.absent, a.advice)
	return a
}

func sideTitle(label agreement.Label, none string) *kit.Text {
	title := kit.NewCell(none, look.Muted)
	if class, isBeat := label.Class(); isBeat {
		title.Text, title.Color, title.Bold = class.String(), look.ClassColor(class), true
	}
	title.Shrinks = false
	return title
}

func (a *agreementSection) show() {
	comparison := comparisonOf(a.host)
	for _, object := range []fyne.CanvasObject{a.figures, a.detected, a.matrix} {
		kit.SetVisible(object, comparison != nil)
	}
	kit.SetVisible(a.absent, comparison == nil)
	kit.SetVisible(a.advice, comparison == nil)
	kit.SetVisible(a.findings, comparison == nil && a.host.Labels().Started())
	kit.SetVisible(a.flattered, a.host.Labels().Source.SeenInTraining)
	if comparison == nil {
		why, advice := a.whyAbsent()
		a.absent.SetText(why)
		a.advice.SetText(advice)
		return
	}
	tally := &comparison.Tally
	a.kappa.SetText("Kappa " + agreement.Share(tally.Kappa()).Decimal(3))
	a.accuracy.SetText("Accuracy " + agreement.Share(tally.Accuracy()).Percent(2) + "%")
	a.detected.SetText("QRS Se " + agreement.Share(tally.QRSSensitivity()).Percent(2) + "%, +P " +
		agreement.Share(tally.QRSPredictivity()).Percent(2) + "%, against " + labelling.Title(comparison.Reference.Annotator))
	var counts [sides][sides]int
	for reference, row := range tally {
		for test, count := range row {
			counts[min(reference, sides-1)][min(test, sides-1)] += count
		}
	}
	for reference, row := range counts {
		for test, count := range row {
			showCount(a.cells[reference][test], count, reference == test)
		}
	}
	a.fitColumns()
}

// fitColumns shares the width by what each column holds, so that a week's counts do not collide.
func (a *agreementSection) fitColumns() {
	const narrowest = 30
	before := slices.Clone(a.widths)
	for column := range a.widths {
		a.widths[column] = narrowest
		for _, row := range a.matrix.Objects {
			a.widths[column] = max(a.widths[column], row.(*fyne.Container).Objects[column].MinSize().Width)
		}
	}
	if !slices.Equal(before, a.widths) {
		for _, row := range a.matrix.Objects {
			kit.Relayout(row.(*fyne.Container))
		}
	}
}

func showCount(text *kit.Text, count int, agrees bool) {
	switch {
	case count == 0:
		text.Set("·", theme.ColorNameDisabled)
	case agrees:
		text.Set(kit.Number(count), "")
	default:
		text.Set(kit.Number(count), theme.ColorNameError)
	}
}

func (a *agreementSection) whyAbsent() (why, advice string) {
	switch {
	case a.host.Review() == nil:
		return "Agreement with a reference", "shows here when a record has one."
	case labelling.Busy(a.host) && !a.host.Labels().Started():
		return "Agreement with a reference", "follows the analysis."
	case !a.host.Labels().Started():
		return "The record has not been analysed.", "Choose a model above, or press F5."
	}
	return "There is no reference to compare with.", "Choose one under Analysis, Compare with."
}

func (a *agreementSection) visit(reference, test agreement.Label) {
	comparison := comparisonOf(a.host)
	if comparison == nil {
		return
	}
	var samples []int64
	for _, pair := range comparison.Pairs {
		if min(pair.Reference, agreement.NoBeat) == reference && min(pair.Test, agreement.NoBeat) == test {
			samples = append(samples, pair.TestSample)
		}
	}
	title := "Reference " + reference.String() + " beats labelled " + test.String()
	switch {
	case reference == agreement.NoBeat && test == agreement.NoBeat:
		return
	case reference == agreement.NoBeat:
		title = "Extra beats labelled " + test.String()
	case test == agreement.NoBeat:
		title = "Missed " + reference.String() + " beats"
	}
	visit(a.host, title, samples)
}
