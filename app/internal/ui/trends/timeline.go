package trends

import (
	"fmt"
	"image"
	"math"
	"slices"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// timeline is heart rate, events and ectopy over time.
type timeline struct {
	view *View
	*panel
	whole *kit.Text
	// zoomed is the stretch that shows, or empty for the whole record.
	zoomed signal.Span

	// The rest is as it was last drawn. The time axis counts samples.
	time    axis
	periods []holter.Period
	step    float64 // seconds in a period
	lanes   []lane
	bars    [2]image.Rectangle
}

type lane struct {
	holter.Lane
	area image.Rectangle
}

var barClasses = [2]signal.Class{signal.V, signal.S}

func newTimeline(v *View) *timeline {
	t := &timeline{view: v}
	t.whole = kit.NewLink("Whole record", func() { t.zoom(signal.Span{}) })
	t.panel = newPanel(v, "Heart rate and ectopy", "Click to see the trace. Drag to zoom.", t.whole, t.draw)
	t.surface.Tall, t.surface.OnTap = true, t.tap
	t.surface.OnSweep = func(area image.Rectangle) {
		t.zoom(signal.Span{Start: t.sample(area.Min.X), End: t.sample(area.Max.X)})
	}
	t.follow(v, t.describe)
	return t
}

func (t *timeline) sample(x int) int64 {
	return int64(min(max(t.time.value(x), t.time.low), t.time.high))
}

func (t *timeline) zoom(span signal.Span) {
	const shortest = 30
	if f := t.view.findings; span != (signal.Span{}) {
		span.End = min(f.Whole.End, max(span.End, span.Start+f.Record.SampleAt(shortest)))
		span.Start = max(0, min(span.Start, span.End-f.Record.SampleAt(shortest)))
	}
	t.zoomed = span
	kit.SetVisible(t.whole, span != signal.Span{})
	t.object.Refresh()
}

func (t *timeline) draw() {
	f, span := t.view.findings, t.zoomed
	if span == (signal.Span{}) {
		span = f.Whole.Span
	}
	area := image.Rect(t.Px(62), t.Px(6), t.Bounds().Max.X-t.Px(10), t.Bounds().Max.Y-t.Px(19))
	t.time = axis{float64(span.Start), float64(span.End), area.Min.X, area.Max.X}
	t.periods, t.step = f.Trend(span, max(1, area.Dx()/t.Px(2)))
	for _, tick := range f.Ticks(span, area.Dx()/t.Px(56)) {
		t.downLine(area, t.time.pixel(tick.Seconds*f.Record.Rate), tick.Label)
	}
	// take cuts a row off the bottom.
	rest := area
	take := func(height int) image.Rectangle {
		rest.Max.Y -= height
		return image.Rect(rest.Min.X, rest.Max.Y, rest.Max.X, rest.Max.Y+height)
	}
	const laneHeight, leastRate = 13, 50
	lanes, bar := f.Lanes(), max(t.Px(26), area.Dy()*13/100)
	// In a low window the rate and the events come before the counts.
	if clear(t.bars[:]); area.Dy()-len(barClasses)*bar-len(lanes)*t.Px(laneHeight) >= t.Px(leastRate) {
		for i, class := range slices.Backward(barClasses[:]) {
			t.bars[i] = take(bar)
			t.drawBars(t.bars[i], class)
		}
	}
	t.lanes = t.lanes[:0]
	for _, each := range slices.Backward(lanes) {
		t.lanes = append(t.lanes, lane{each, take(t.Px(laneHeight))})
		t.drawLane(t.lanes[len(t.lanes)-1])
	}
	take(t.Px(9))
	t.drawRate(rest)
	if shown := t.view.glance.span; span.Contains(shown.Start) && t.view.glance.title.Text != "" {
		x := t.time.pixel(float64(shown.Start))
		t.Fill(image.Rect(x, area.Min.Y, x+t.Px(1), area.Max.Y), raster.Faded(t.Style.Accent, 170))
	}
}

// column returns the part of an area that lies over a span, and is at least so wide.
func (t *timeline) column(area image.Rectangle, span signal.Span, least int) image.Rectangle {
	area.Min.X = t.time.pixel(float64(span.Start))
	area.Max.X = max(t.time.pixel(float64(span.End)), area.Min.X+least)
	return area
}

func (t *timeline) drawRate(area image.Rectangle) {
	low, high := holter.RateLimits(t.periods)
	rate := axis{low, high, area.Max.Y, area.Min.Y}
	step := 20 * math.Ceil((high-low)/20/max(1, float64(area.Dy()/t.Px(17))))
	for tick := low; tick <= high; tick += step {
		t.acrossLine(area, rate.pixel(tick), holter.Number(tick))
	}
	t.Text(t.Small, "/min", t.Px(4), (area.Min.Y+area.Max.Y)/2, t.Style.Muted)
	means := slices.Repeat([]float32{float32(math.NaN())}, max(0, area.Dx()+1))
	for i, period := range t.periods {
		if math.IsNaN(period.Mean) {
			continue
		}
		band := t.column(area, period.Span, 1)
		band.Min.Y, band.Max.Y = rate.pixel(max(period.Highest.Rate, period.Mean)), rate.pixel(min(period.Lowest.Rate, period.Mean))+1
		t.Fill(band, raster.Faded(t.Style.Accent, 70))
		for x := band.Min.X; x < min(band.Max.X, area.Max.X); x++ {
			means[x-area.Min.X] = float32(t.meanAt(i, (float64(x-band.Min.X)+0.5)/float64(band.Dx())-0.5))
		}
	}
	perBeat := float64(area.Dy()) / (high - low)
	t.Clip(area)
	t.Line(means, raster.Placement{X: float64(area.Min.X), Step: 1, Y: float64(area.Max.Y) + low*perBeat, Scale: -perBeat}, raster.Pen{Ink: t.Style.Trace, Width: 1.2 * t.Style.Scale})
	t.Clip(t.Bounds())
}

// meanAt joins the periods' means. The offset is from a period's middle, as a share of its length.
func (t *timeline) meanAt(period int, offset float64) float64 {
	own, next := t.periods[period].Mean, period+int(math.Copysign(1, offset))
	if next < 0 || next == len(t.periods) || math.IsNaN(t.periods[next].Mean) {
		return own
	}
	return own + math.Abs(offset)*(t.periods[next].Mean-own)
}

func (t *timeline) drawLane(each lane) {
	ink := t.Style.Muted
	if each.Urgent {
		ink = t.Style.Alarm
	}
	t.acrossLine(each.area, (each.area.Min.Y+each.area.Max.Y)/2, each.Name)
	for _, kind := range each.Kinds {
		for _, span := range t.view.findings.Spans(kind) {
			if float64(span.End) >= t.time.low && float64(span.Start) <= t.time.high {
				t.Fill(t.column(each.area.Inset(t.Px(2)), span, t.Px(2)), ink)
			}
		}
	}
}

func (t *timeline) drawBars(area image.Rectangle, class signal.Class) {
	most := 4
	for _, period := range t.periods {
		most = max(most, period.Counts[class])
	}
	count := axis{0, float64(most), area.Max.Y, area.Min.Y + t.Px(8)}
	t.acrossLine(area, area.Max.Y, "")
	t.acrossLine(area, count.to, holter.Number(most))
	t.Text(t.Small, class.String()+"/"+holter.StepName(t.step), t.Px(4), area.Max.Y-t.Px(2), t.Style.Classes[class])
	for _, period := range t.periods {
		if bar := t.column(area, period.Span, 1); period.Counts[class] > 0 {
			bar.Min.Y = min(count.pixel(float64(period.Counts[class])), area.Max.Y-t.Px(2))
			t.Fill(bar, t.Style.Classes[class])
		}
	}
}

// eventAt returns the worst event that is drawn at a place.
func (t *timeline) eventAt(at image.Point) (kind holter.Kind, index int, found bool) {
	reach := signal.Span{Start: t.sample(at.X - t.Px(3)), End: t.sample(at.X + t.Px(3))}
	for _, each := range t.lanes {
		for _, kind := range each.Kinds {
			near := func(event holter.Event) bool { return event.End >= reach.Start && event.Start <= reach.End }
			if index := slices.IndexFunc(t.view.findings.Of(kind), near); at.In(each.area) && index >= 0 {
				return kind, index, true
			}
		}
	}
	return 0, 0, false
}

func (t *timeline) describe(at image.Point) string {
	f := t.view.findings
	if kind, index, found := t.eventAt(at); found {
		return headline(f, f.Of(kind)[index])
	}
	for _, period := range t.periods {
		if period.Contains(t.sample(at.X)) {
			return fmt.Sprintf("%s, for %s · %s/min (%s to %s) · V %d · S %d", f.Time(period.Start), holter.StepName(f.Seconds(period.Span)),
				holter.Number(period.Mean), holter.Number(period.Lowest.Rate), holter.Number(period.Highest.Rate), period.Counts[signal.V], period.Counts[signal.S])
		}
	}
	return ""
}

// tap leads to an event, to the nearest beat of a bar's class, or else to that moment.
func (t *timeline) tap(at image.Point) {
	v, sample := t.view, t.sample(at.X)
	if kind, index, found := t.eventAt(at); found {
		v.visit(kind, index)
		return
	}
	for i, class := range barClasses {
		samples := v.beatsWhere(func(beat int) bool { return v.findings.Beats[beat].Class == class })
		if next, _ := slices.BinarySearch(samples, t.sample(at.X-t.Px(2))); at.In(t.bars[i]) && next < len(samples) && samples[next] <= t.sample(at.X+t.Px(4)) {
			v.host.Visit(host.BeatTour(class.String()+" beats", samples), next)
			return
		}
	}
	v.host.GoTo(host.Moment(sample))
}
