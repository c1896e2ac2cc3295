// Package closeup draws a few seconds of the trace with their labels, for the
// views that show a place without leading away to Trace.
package closeup

import (
	"image"
	"slices"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

// Place is what a close-up shows.
type Place struct {
	// Span lies in the middle, or shows from its onset if it is too long.
	Span  signal.Span
	Leads []int
	// Selected are the beats to highlight, in order.
	Selected []int64
	// Gain is in mm/mV. It is lowered until a lane holds Swing millivolts.
	Gain, Swing float64
	// Unreadable and Flutter are shaded.
	Unreadable, Flutter []signal.Span
	Clock               bool
}

// Drawing reuses one image. The zero value is ready.
type Drawing struct {
	strip paper.Strip
	scene paper.Scene
}

// Draw shows a place of the window's record through its filters, at the standard speed.
func (d *Drawing) Draw(h host.Host, place Place, width, height int, style paper.Style) image.Image {
	record, display, scene := h.Filtered(), h.Display(), &d.scene
	if record == nil || record.Source == nil || len(place.Leads) == 0 || slices.Max(place.Leads) >= len(record.Leads) {
		return image.Transparent
	}
	if scene.Source == nil || scene.Source.Record() != record {
		if scene.Source != nil {
			scene.Source.Close()
		}
		scene.Source = envelope.New(record, nil)
	}
	scene.View, scene.Lanes = place.viewport(record, width, height, style), scene.Lanes[:0]
	for _, lead := range place.Leads {
		scene.Lanes = append(scene.Lanes, paper.NewLane(record, lead, slices.Contains(display.Filters.Inverted, lead)))
	}
	scene.Selected, scene.Unreadable, scene.Flutter, scene.Clock = place.Selected, place.Unreadable, place.Flutter, place.Clock
	scene.Caption = scene.View.Describe() + "   " + display.Describe(h.Record())

	// The beats beyond the edges give the first and the last interval.
	const beyond = 10 // seconds
	scene.Beats.Reset("Label")
	for _, beat := range h.Labels().Within(signal.Span{Start: record.SampleAt(scene.View.Start - beyond), End: record.SampleAt(scene.View.End() + beyond)}) {
		scene.Beats.Add(wording.Label(beat))
	}
	return d.strip.Draw(width, height, scene, style)
}

func (p Place) viewport(record *signal.Record, width, height int, style paper.Style) paper.Viewport {
	const leastGain = 2.5
	view := paper.Viewport{
		Speed: paper.StandardSpeed, Gain: p.Gain, Duration: record.Seconds(),
		Width: max(float64(width)/style.Millimetre-paper.GutterWidth, 1),
	}
	lane := float64(style.LayOut(width, height, false).Paper.Dy()) / style.Millimetre / float64(len(p.Leads))
	for view.Gain > leastGain && view.Gain*p.Swing > lane {
		view = view.Amplified(false)
	}
	from, to := record.SecondsAt(p.Span.Start), record.SecondsAt(p.Span.End)
	if to-from > 0.9*view.Length() {
		return view.From(from - 0.2*view.Length())
	}
	return view.Around((from + to) / 2)
}
