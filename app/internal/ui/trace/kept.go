package trace

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

// The lengths of a kept strip, in seconds: one line of the report, and at most a page.
const (
	usualStrip   = 10
	longestStrip = 60
)

func (v *view) addKeptStrips() {
	keep := v.own(host.ToolsMenu, "Keep this strip for the report…", v.askCaption, "P")
	drop := v.own(host.ToolsMenu, "Drop the kept strip that shows", v.dropStrip, "Shift+P")
	visit := v.own(host.ToolsMenu, "Go through the kept strips", v.visitStrips, "O")
	keep.Enabled = func() bool { return v.host.Labels().Started() }
	drop.Enabled, visit.Enabled = keep.Enabled, keep.Enabled
	v.host.AddActions(keep, drop, visit)
}

func (v *view) takeKeptStrips(labels *review.Labels) {
	v.scene.Kept = v.scene.Kept[:0]
	for _, strip := range holter.KeptStrips(labels) {
		v.scene.Kept = append(v.scene.Kept, paper.Kept{Span: strip.Span, Caption: strings.TrimSuffix("Kept: "+strip.Caption, ": ")})
	}
}

// stripToKeep is the selected stretch, or else a line's worth of what shows.
func (v *view) stripToKeep() signal.Span {
	record, span := v.host.Record(), v.visible()
	if selection := v.host.Selection(); selection.HasRange() {
		span = selection.Range
	} else if length := record.SampleAt(usualStrip); span.End-span.Start > length {
		span.Start = min(max(v.cursor()-length/2, span.Start), span.End-length)
		span.End = span.Start + length
	}
	span.End = min(span.End, span.Start+record.SampleAt(longestStrip))
	return span
}

func (v *view) askCaption() {
	h, span := v.host, v.stripToKeep()
	entry := kit.NewEntry("", "A caption, such as: dizzy spell, sinus pause")
	extent := paper.Significant(h.Record().SecondsAt(span.End-span.Start)) + " s from " + h.Display().Time(h.Record(), span.Start, 0)
	h.ShowDialog(host.Dialog{
		Title: "Keep a strip for the report", Content: container.NewVBox(kit.NewText(extent), entry),
		Size: fyne.NewSize(480, 0), Focus: entry, Confirm: "Keep",
		OnConfirm: func() error {
			v.setStrips(append(holter.KeptStrips(h.Labels()), holter.Strip{Span: span, Caption: strings.TrimSpace(entry.Text)}), "Kept "+extent)
			return nil
		},
	})
}

func (v *view) setStrips(strips []holter.Strip, description string) {
	editing.Apply(v.host, func(r *review.Review) error { return holter.SetKeptStrips(r, strips, description) })
}

func (v *view) dropStrip() {
	strips := holter.KeptStrips(v.host.Labels())
	i := slices.IndexFunc(strips, func(strip holter.Strip) bool { return strip.Span.Contains(v.cursor()) })
	if i < 0 {
		i = slices.IndexFunc(strips, func(strip holter.Strip) bool { return strip.Span.Overlaps([]signal.Span{v.visible()}) })
	}
	if i < 0 {
		v.host.Say("No kept strip shows. O goes through them.")
		return
	}
	v.setStrips(slices.Delete(strips, i, i+1), "Dropped a kept strip")
}

func (v *view) visitStrips() {
	tour := host.Tour{Title: "Kept strips"}
	for _, strip := range holter.KeptStrips(v.host.Labels()) {
		tour.Stops = append(tour.Stops, strip.Span)
	}
	if v.host.Visit(tour, 0); len(tour.Stops) == 0 {
		v.host.Say("No strip has been kept. P keeps the one that shows.")
	}
}
