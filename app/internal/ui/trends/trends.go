// Package trends is the Trends view: the findings of the whole record, from
// which each click leads to the trace.
package trends

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// View is the Trends tab.
type View struct {
	host     host.Host
	examiner *holter.Examiner
	// findings is nil until there are some. It stays while newer labels are examined.
	findings *holter.Findings
	examined *review.Labels
	cancel   func()

	empty *kit.Empty
	// charts scrolls only in a low window.
	charts    *container.Scroll
	tiles     *tiles
	timeline  *timeline
	histogram *histogram
	poincare  *poincare
	glance    *glance
	events    *eventList
}

// Add adds the view and its keys.
func Add(h host.Host) *View {
	v := &View{host: h, cancel: func() {}}
	h.AddView(host.View{Name: host.Trends, Build: v.build, Update: v.update, Wide: true})
	action := func(label string, run func(), keys ...string) host.Action {
		return host.Action{Label: label, Keys: keys, View: host.Trends, Run: run, Enabled: func() bool { return v.findings != nil }}
	}
	h.AddActions(
		action("Next event", func() { v.events.step(1) }, "Down", "Space"),
		action("Previous event", func() { v.events.step(-1) }, "Up"),
		action("Next kind of event", func() { v.events.stepKind(1) }, "PageDown", "Right"),
		action("Previous kind of event", func() { v.events.stepKind(-1) }, "PageUp", "Left"),
		action("Show the event or the selected beats in Trace", func() { v.glance.open() }, "Enter"),
		action("Keep the event's strip for the report", func() { v.glance.keep() }, "K"),
		action("Select the event's ectopic beats, to relabel or delete them", func() { v.glance.selectEvent() }, "B"),
		action("Deselect the beats", func() { v.selectBeats(nil) }, "Escape"),
		action("Show the whole record's trend", func() { v.timeline.zoom(signal.Span{}) }, "Home"),
	)
	return v
}

// Offer returns the figure of what the view shows.
func (v *View) Offer(request *catalog.Request) catalog.Kind {
	if request.From, request.Length = 0, 0; v.host.CurrentView() == host.Trends && v.findings != nil && v.timeline.zoomed != (signal.Span{}) {
		request.From, request.Length = v.findings.Record.SecondsAt(v.timeline.zoomed.Start), v.findings.Seconds(v.timeline.zoomed)
	}
	return catalog.Trend
}

func (v *View) build() fyne.CanvasObject {
	v.empty, v.tiles, v.glance = kit.NewEmpty(), newTiles(v), newGlance(v)
	v.timeline, v.histogram, v.poincare, v.events = newTimeline(v), newHistogram(v), newPoincare(v), newEventList(v)
	v.charts = container.NewVScroll(container.New(arrangement{}, v.timeline.object, v.glance.object, v.histogram.object, v.poincare.object))
	body := kit.NewShared(v.charts, v.events.object, kit.Right, &kit.Share{Fraction: 0.25, Least: 240, Most: 420})
	return container.NewStack(kit.NewTightBorder(kit.Sized(0, tileHeight, v.tiles.object), nil, nil, nil, body), v.empty)
}

func (v *View) update(change host.Change) {
	record, labels := v.host.Record(), v.host.Labels()
	if change.Has(host.RecordChanged) {
		v.cancel()
		v.examiner, v.findings, v.examined = holter.NewExaminer(record), nil, nil
		v.events.chosen, v.events.opened = 0, [holter.KindCount]bool{}
		v.timeline.zoom(signal.Span{})
	}
	switch {
	case record == nil:
		v.empty.SayNoRecord()
	case !labels.Started():
		v.empty.Say("There are no labels yet", "The findings follow the analysis. If none is running, press F5, or start from an annotation file in the Analysis menu.")
	case labels != v.examined:
		v.examine(labels)
	}
	if v.findings == nil {
		return
	}
	switch {
	case change.Has(host.Shown):
		v.followTour()
	case change.Has(host.LabelsChanged) && len(v.host.Selection().Beats) > 0:
		// The edit is done, and the list goes on.
		v.selectBeats(nil)
	}
	if change.Has(host.SelectionChanged | host.DisplayChanged | host.ThemeChanged | host.Shown) {
		v.redraw()
	}
}

func (v *View) examine(labels *review.Labels) {
	if v.cancel(); v.findings == nil {
		v.empty.Say("Looking through the beats…", "")
	}
	var findings *holter.Findings
	examiner := v.examiner
	v.examined, v.cancel = labels, v.host.Go(host.Job{
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			if findings, err = examiner.Examine(ctx, labels, holter.StoredThresholds(labels)); err != nil {
				return err
			}
			return findings.CheckBeats()
		},
		Done: func() { v.take(findings) },
		Failed: func(err error) {
			v.findings = nil
			v.empty.Say("The rhythm could not be analysed", kit.Sentence(err.Error()))
		},
	})
}

func (v *View) take(findings *holter.Findings) {
	chosen, _ := v.events.event()
	v.findings = findings
	v.empty.Clear()
	v.tiles.take(findings)
	v.events.take(findings, chosen)
	v.redraw()
}

func (v *View) redraw() {
	v.glance.follow()
	for _, each := range []*panel{v.timeline.panel, v.histogram.panel, v.poincare.panel} {
		each.surface.Redraw()
		each.say("")
	}
}

// visit leads to one event, with the others of its kind a key away.
func (v *View) visit(kind holter.Kind, stop int) {
	tour := host.Tour{Title: kind.String()}
	for _, event := range v.findings.Of(kind) {
		tour.Stops = append(tour.Stops, event.Span)
	}
	if len(tour.Stops) > 0 {
		v.events.choose(kind, stop)
		v.host.Visit(tour, stop)
	}
}

// followTour takes up the list where the reader left the tour.
func (v *View) followTour() {
	tour, stop := v.host.Tour()
	for kind := range holter.KindCount {
		if events := v.findings.Of(kind); tour.Title == kind.String() && stop < len(events) && events[stop].Span == tour.Stops[stop] {
			v.events.choose(kind, stop)
		}
	}
}

// beatsWhere returns the samples of the beats, by index, that pass a test.
func (v *View) beatsWhere(passes func(beat int) bool) (samples []int64) {
	for i, beat := range v.findings.Beats {
		if passes(i) {
			samples = append(samples, beat.Sample)
		}
	}
	return samples
}

func (v *View) visitBeats(title string, samples []int64) {
	if len(samples) > 0 {
		v.host.Visit(host.BeatTour(title, samples), 0)
	}
}

func (v *View) selectBeats(samples []int64) {
	if v.host.Select(host.Several(samples)); len(samples) > 0 {
		v.host.Say(fmt.Sprintf("%s selected. N, S, V, F or Q relabels them, Delete deletes them, and Enter shows them in Trace.", kit.Count(len(samples), "beat")))
	}
}

// selected reports, by index, which beats are selected. It is nil if none are.
func (v *View) selected() []bool {
	samples := v.host.Selection().Beats
	if len(samples) == 0 {
		return nil
	}
	chosen := make([]bool, len(v.findings.Beats))
	for i, beat := range v.findings.Beats {
		for len(samples) > 0 && samples[0] < beat.Sample {
			samples = samples[1:]
		}
		chosen[i] = len(samples) > 0 && samples[0] == beat.Sample
	}
	return chosen
}

// arrangement puts the trend above the strip, and the two plots of intervals beside them.
type arrangement struct{}

func (arrangement) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(440, 290) }

func (arrangement) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	whole := func(value float32) float32 { return float32(int(value)) }
	const leastStrip, leastSide = 156, 190
	top := whole(min(0.58*size.Height, size.Height-leastStrip))
	side := whole(min(0.28*size.Width, max(0.56*size.Height, leastSide)))
	left := size.Width - side
	// The Poincaré plot is square, beneath its title.
	square := min(side+12, whole(0.58*size.Height))
	timeline, glance, histogram, poincare := objects[0], objects[1], objects[2], objects[3]
	kit.Place(timeline, 0, 0, left, top)
	kit.Place(glance, 0, top, left, size.Height-top)
	kit.Place(histogram, left, 0, side, size.Height-square)
	kit.Place(poincare, left, size.Height-square, side, square)
}
