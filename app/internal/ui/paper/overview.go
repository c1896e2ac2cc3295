package paper

import (
	"image"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

// OverviewHeight is the height that the overview needs, in layout units.
const OverviewHeight = 96

const (
	countLaneHeight = 13
	// rateSeconds is the shortest stretch over which the heart rate is averaged.
	rateSeconds = 6
)

// Overview draws a whole record: its heart rate, its ectopic beats, and what
// could not be read. The zero value is ready.
type Overview struct {
	Sheet
	rates []float32
}

// Draw returns the picture, which the next one overwrites. Time runs from the
// strip's left edge to the picture's right.
func (o *Overview) Draw(width, height int, record *signal.Record, scene *Scene, style Style) *image.RGBA {
	o.Prepare(width, height, style)
	o.setClock(record, scene.Clock)
	left := style.LayOut(width, height, false).Left
	duration := max(scene.View.Duration, 1e-3)
	time := timeScale{float64(left), float64(max(width-left, 1)) / duration, record.Rate}
	axis := image.Rect(0, height-o.Px(axisHeight-3), width, height)
	plot := image.Rect(left, o.Px(1), max(width, left), axis.Min.Y)

	o.Fill(o.Bounds(), style.Band)
	o.Fill(image.Rect(0, 0, width, o.Px(0.5)), style.Rule)
	o.washSpans(time, scene.Unreadable, plot, raster.Faded(style.Muted, 80))
	o.washSpans(time, scene.Flutter, plot, raster.Faded(style.Alarm, 90))
	for _, classes := range [...][]signal.Class{{signal.F, signal.V}, {signal.S}} {
		o.drawCounts(image.Rect(left, plot.Max.Y-o.Px(countLaneHeight-1), width, plot.Max.Y), time, &scene.Beats, classes)
		plot.Max.Y -= o.Px(countLaneHeight)
	}
	o.drawRate(plot, time, scene)
	o.drawAxis(axis, left, time, duration)
	return o.Image()
}

// drawCounts raises each column of a lane by its beats of some classes, up to
// the lane's busiest. A lone beat still shows.
func (o *Overview) drawCounts(lane image.Rectangle, time timeScale, row *Row, classes []signal.Class) {
	step, least := o.Px(1), o.Px(3)
	count := func(class signal.Class, x int) int {
		first, _ := slices.BinarySearch(row.byClass[class], time.sampleAt(x))
		within, _ := slices.BinarySearch(row.byClass[class][first:], time.sampleAt(x+step))
		return within
	}
	most := 1
	for _, class := range classes {
		for x := lane.Min.X; x < lane.Max.X; x += step {
			most = max(most, count(class, x))
		}
	}
	for i, class := range classes {
		o.Text(o.Small, class.String(), lane.Min.X-o.Px(float64(13+10*i)), lane.Max.Y-o.Px(2), o.Style.Classes[class])
		for x := lane.Min.X; x < lane.Max.X; x += step {
			if beats := count(class, x); beats > 0 {
				o.Fill(image.Rect(x, lane.Max.Y-max(least, lane.Dy()*beats/most), x+step, lane.Max.Y), o.Style.Classes[class])
			}
		}
	}
}

func (o *Overview) drawRate(plot image.Rectangle, time timeScale, scene *Scene) {
	o.rates = slices.Grow(o.rates[:0], plot.Dx())[:plot.Dx()]
	reach := int64(max(rateSeconds, 1/time.perSecond) / 2 * time.rate)
	least := int64(rateSeconds*time.rate) - 1
	for i := range o.rates {
		at := time.sampleAt(plot.Min.X + i)
		o.rates[i] = float32(meanRate(&scene.Labels, signal.Span{Start: at - reach, End: at + reach}, least) * time.rate * minute)
	}
	top, bottom := plot.Min.Y+o.Px(5), plot.Max.Y-o.Px(4)
	o.Text(o.Small, "/min", o.Px(6), (top+bottom)/2+o.Px(4), o.Style.Muted)
	seen := raster.RangeOf(o.rates)
	if seen.Empty() {
		return
	}
	low, high := math.Floor(float64(seen.Low)/10)*10, math.Floor(float64(seen.High)/10+1)*10
	for i, limit := range [...]float64{high, low} {
		y, text := [...]int{top, bottom}[i], strconv.Itoa(int(limit))
		o.Fill(image.Rect(plot.Min.X, y, plot.Max.X, y+o.Px(0.5)), raster.Faded(o.Style.Rule, 160))
		if bottom-top >= o.Px(16) {
			o.Text(o.Small, text, plot.Min.X-o.Px(6)-o.Small.Width(text), y+o.Px(float64(7-6*i)), o.Style.Muted)
		}
	}
	o.Clip(plot)
	scale := float64(top-bottom) / (high - low)
	at := raster.Placement{X: float64(plot.Min.X), Step: 1, Y: float64(bottom) - low*scale, Scale: scale}
	o.Line(o.rates, at, raster.Pen{Ink: o.Style.Trace, Width: o.Style.Scale})
}

// meanRate returns beats a sample over the readable intervals that touch a
// span, and NaN if they last fewer samples than least.
func meanRate(labels *Labels, span signal.Span, least int64) float64 {
	beats := labels.Beats.beats
	var count, total int64
	for i := max(labels.Beats.indexAt(span.Start), 1); i < len(beats) && beats[i-1].Sample < span.End; i++ {
		between := signal.Span{Start: beats[i-1].Sample, End: beats[i].Sample}
		if !between.Overlaps(labels.Unreadable) && !between.Overlaps(labels.Flutter) {
			count, total = count+1, total+between.End-between.Start
		}
	}
	if total < max(least, 1) {
		return math.NaN()
	}
	return float64(count) / float64(total)
}
