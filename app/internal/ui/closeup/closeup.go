// Package closeup draws a few seconds of the trace with their labels, for the
// views that show a place without leading away to Trace.
package closeup

import (
	"image"
	"math"
	"slices"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

const (
	// leastLane is the least height of a lead, in mm.
	leastLane = 17
	// leastGain is half the standard, in mm/mV. Below it P waves are lost.
	leastGain = 5
	// UsualSwing holds most beats, in mV.
	UsualSwing = 2.8
)

// Place is what a close-up shows.
type Place struct {
	// Span lies in the middle, or shows from its onset if it is too long.
	Span signal.Span
	// Leads show as far as there is room, the first always.
	Leads []int
	// Selected are the beats to highlight, in order.
	Selected []int64
	// Gain is in mm/mV. It is lowered, though not to an unreadable one, until a lane holds Swing millivolts.
	Gain, Swing float64
	// Unreadable and Flutter are shaded.
	Unreadable, Flutter []signal.Span
	Clock               bool
}

// At returns the place of a beat, with the window's leads, gain, clock and
// stretches. The labels' own mark of the beat may lie a little to one side.
func At(h host.Host, sample int64) Place {
	const mostLeads, reach = 3, 0.15 // seconds
	labels, leads := h.Labels(), h.Display().Leads
	place := Place{
		Span: host.Moment(sample), Leads: leads[:min(len(leads), mostLeads)], Gain: h.Viewport().Gain, Swing: UsualSwing,
		Unreadable: labels.Unreadable, Flutter: labels.Flutter, Clock: h.Display().Clock,
	}
	if i, found := labels.Nearest(sample); found && math.Abs(h.Record().SecondsAt(labels.Beats[i].Sample-sample)) <= reach {
		place.Selected = []int64{labels.Beats[i].Sample}
	}
	return place
}

// Style returns the paper as the ruler has calibrated it.
func Style(h host.Host, scale float64) paper.Style {
	style := look.Paper(scale)
	style.Millimetre = look.RuledMillimetre(h.Settings()) * scale
	return style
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
	paperHeight := float64(style.LayOut(width, height, false).Paper.Dy()) / style.Millimetre
	place.Leads = place.Leads[:min(len(place.Leads), max(1, int(paperHeight/leastLane)))]
	scene.View, scene.Lanes = place.viewport(record, float64(width)/style.Millimetre, paperHeight), scene.Lanes[:0]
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

// viewport fits the place to a paper whose sides are in mm.
func (p Place) viewport(record *signal.Record, width, height float64) paper.Viewport {
	view := paper.Viewport{Speed: paper.StandardSpeed, Gain: p.Gain, Duration: record.Seconds(), Width: max(width-paper.GutterWidth, 1)}
	for view.Gain > leastGain && view.Gain*p.Swing > height/float64(len(p.Leads)) {
		view = view.Amplified(false)
	}
	from, to := record.SecondsAt(p.Span.Start), record.SecondsAt(p.Span.End)
	if to-from > 0.9*view.Length() {
		return view.From(from - 0.2*view.Length())
	}
	return view.Around((from + to) / 2)
}
