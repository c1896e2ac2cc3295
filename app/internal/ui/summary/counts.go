package summary

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

// origins are those of the labels that a person has had a hand in.
var origins = []struct {
	review.Origin
	word string
}{{review.Corrected, "corrected"}, {review.Confirmed, "reviewed"}, {review.Carried, "carried"}}

// counts is the models to choose from, and a row for each class.
type counts struct {
	host    host.Host
	content *fyne.Container
	models  []*kit.Text
	total   *kit.Text
	// heads and cells are for the beats, and then either their share or Se, +P and Sp.
	heads               [4]*kit.Text
	cells               [signal.ClassCount][4]*kit.Text
	unreadable, flutter *kit.Text
	// judged holds a link for each of the origins.
	judged *fyne.Container
}

func newCounts(h host.Host) *counts {
	c := &counts{
		host: h, total: kit.NewCell("", ""),
		judged: container.NewHBox(), unreadable: kit.NewCell("", theme.ColorNameWarning), flutter: kit.NewCell("", theme.ColorNameError),
	}
	c.total.Bold, c.flutter.Bold = true, true
	switcher := container.NewHBox()
	for _, model := range analysis.Featured() {
		link := kit.NewLink(model, func() { labelling.Use(h, model) })
		link.SizeName = look.TableText
		c.models = append(c.models, link)
		switcher.Add(link)
	}
	table := columns{136, 56, 41, 41, 41}
	head := table.row(c.total)
	for i := range c.heads {
		c.heads[i] = kit.NewNumberCell("", look.Muted)
		head.Add(c.heads[i])
	}
	c.content = kit.NewColumn(switcher, kit.Sized(0, 3, kit.NewColumn()), head)
	for _, class := range signal.Classes() {
		c.content.Add(c.classRow(table, class))
	}
	for _, origin := range origins {
		link := kit.NewNumberCell("", theme.ColorNamePrimary)
		link.OnTapped = func() {
			visitBeats(h, "Beats "+wording.Origin(origin.Origin), func(beat review.Beat) bool { return beat.Origin == origin.Origin })
		}
		c.judged.Add(link)
	}
	c.unreadable.OnTapped = func() { h.Visit(host.Tour{Title: "Unreadable stretches", Stops: h.Labels().Unreadable}, 0) }
	c.flutter.OnTapped = func() { h.Visit(host.Tour{Title: "Possible VT or VF", Stops: h.Labels().Flutter}, 0) }
	c.content.Objects = append(c.content.Objects, c.flutter, c.unreadable, c.judged)
	return c
}

func (c *counts) classRow(table columns, class signal.Class) fyne.CanvasObject {
	visit := func() {
		visitBeats(c.host, class.String()+" beats", func(beat review.Beat) bool { return beat.Class == class })
	}
	letter, name := kit.NewCell(class.String(), look.ClassColor(class)), kit.NewCell(class.Name(), "")
	letter.Bold, letter.Shrinks, letter.OnTapped, name.OnTapped = true, false, visit, visit
	row := table.row(columns{13, 115}.row(letter, name))
	for i := range c.cells[class] {
		c.cells[class][i] = kit.NewNumberCell("", "")
		row.Add(c.cells[class][i])
	}
	c.cells[class][0].OnTapped, c.cells[class][0].Bold = visit, true
	return row
}

func visitBeats(h host.Host, title string, matches func(review.Beat) bool) {
	var samples []int64
	for _, beat := range h.Labels().Beats {
		if matches(beat) {
			samples = append(samples, beat.Sample)
		}
	}
	visit(h, title, samples)
}

func visit(h host.Host, title string, samples []int64) {
	if len(samples) == 0 {
		h.Say(title + ": there are none.")
		return
	}
	h.Visit(host.BeatTour(title, samples), 0)
}

func (c *counts) show() {
	labels := c.host.Labels()
	for _, link := range c.models {
		link.SetChosen(link.Text == labels.Source.Model)
	}
	switch {
	case labels.Started():
		c.total.SetText(kit.Count(len(labels.Beats), "beat"))
	case labelling.Busy(c.host):
		c.total.SetText("Analysing…")
	default:
		c.total.SetText("No labels")
	}
	comparison := comparisonOf(c.host)
	heads := [...]string{"Beats", "%", "", ""}
	if comparison != nil {
		heads = [...]string{"Beats", "Se %", "+P %", "Sp %"}
	}
	for i, text := range heads {
		c.heads[i].SetText(text)
	}
	for _, class := range signal.Classes() {
		for i, text := range figures(labels, comparison, class) {
			c.cells[class][i].SetText(text)
		}
	}
	c.showStretches(labels)
	c.showOrigins(labels)
}

func figures(labels *review.Labels, comparison *review.Comparison, class signal.Class) [4]string {
	count := labels.Counts[class]
	switch {
	case !labels.Started():
		return [...]string{"–", "", "", ""}
	case comparison == nil:
		return [...]string{kit.Number(count), percent(float64(count) / float64(len(labels.Beats))), "", ""}
	}
	tally := &comparison.Tally
	return [...]string{kit.Number(count), percent(tally.Sensitivity(class)), percent(tally.Predictivity(class)), percent(tally.Specificity(class))}
}

func percent(share float64) string {
	return strings.Replace(agreement.Share(share).Percent(1), "-", "–", 1)
}

func (c *counts) showStretches(labels *review.Labels) {
	stretches := func(text *kit.Text, title string, spans []signal.Span) {
		var samples int64
		for _, span := range spans {
			samples += span.End - span.Start
		}
		if kit.SetVisible(text, len(spans) > 0); len(spans) > 0 {
			text.SetText(title + ": " + holter.Duration(c.host.Record().SecondsAt(samples)) + " in " + kit.Count(len(spans), "place"))
		}
	}
	stretches(c.flutter, "Possible VT or VF", labels.Flutter)
	stretches(c.unreadable, "Unreadable", labels.Unreadable)
}

func (c *counts) showOrigins(labels *review.Labels) {
	some := false
	for i, origin := range origins {
		link, count := c.judged.Objects[i].(*kit.Text), labels.Origins[origin.Origin]
		link.SetText(kit.Number(count) + " " + origin.word)
		kit.SetVisible(link, count > 0)
		some = some || count > 0
	}
	kit.SetVisible(c.judged, some)
	kit.Relayout(c.judged)
}
