package trace

import (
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

// longestStrip is about a page of the report, in seconds.
const longestStrip = 60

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

// stripToKeep is the selected stretch, or else a line of the report around the cursor.
func (v *view) stripToKeep() signal.Span {
	record, selection := v.host.Record(), v.host.Selection()
	if span := selection.Range; selection.HasRange() {
		return signal.Span{Start: span.Start, End: min(span.End, span.Start+record.SampleAt(longestStrip))}
	}
	length, end := record.SampleAt(editing.LineSeconds), record.SampleAt(v.host.Viewport().Duration)
	start := max(0, min(v.cursor()-length/2, end-length))
	return signal.Span{Start: start, End: min(start+length, end)}
}

func (v *view) askCaption() {
	h, strip := v.host, holter.Strip{Span: v.stripToKeep()}
	entry := kit.NewEntry("", "A caption, such as: dizzy spell, sinus pause")
	h.ShowDialog(host.Dialog{
		Title: "Keep a strip for the report", Content: container.NewVBox(kit.NewText(editing.DescribeStrip(h, strip)), entry),
		Size: fyne.NewSize(480, 0), Focus: entry, Confirm: "Keep",
		OnConfirm: func() error {
			strip.Caption = strings.TrimSpace(entry.Text)
			editing.KeepStrip(h, strip)
			return nil
		},
	})
}

// dropStrip drops the strip under the cursor, or else the first that shows.
func (v *view) dropStrip() {
	underCursor := func(strip holter.Strip) bool { return strip.Span.Contains(v.cursor()) }
	shows := func(strip holter.Strip) bool { return strip.Span.Overlaps([]signal.Span{v.visible()}) }
	if !editing.DropStrip(v.host, underCursor) && !editing.DropStrip(v.host, shows) {
		v.host.Say("No kept strip shows. O goes through them.")
	}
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
