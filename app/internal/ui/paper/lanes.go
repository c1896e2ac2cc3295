package paper

import (
	"image"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/ui/raster"
)

// lineLimit is the most samples to a pixel that are still joined one by one.
const lineLimit = 6

// laneReach is the share of its lane that a signal other than ECG takes to either side.
const laneReach = 0.45

// level is how a lead sits in its lane. It changes only when the trace strays
// far, so that the picture stands still while the user pans.
type level struct {
	set bool
	// centre is the value on the lane's baseline.
	centre float64
	// reach is the value from the centre to the lane's edge, for what is not ECG.
	reach float64
}

// Baseline returns the y on which one of so many lanes rests: a heavy line of
// the grid if there is room, below the middle since R waves point up.
func (l Layout) Baseline(lane, lanes int, millimetre float64) float64 {
	height := float64(l.Paper.Dy()) / float64(lanes)
	y := (float64(lane) + 0.58) * height
	if box := 5 * millimetre; height >= 5*box {
		y = math.Round(y/box) * box
	}
	return float64(l.Paper.Min.Y) + math.Round(y) + 0.5
}

// LaneArea returns the band of one of so many lanes.
func (l Layout) LaneArea(lane, lanes int) image.Rectangle {
	top, height := l.Paper.Min.Y, l.Paper.Dy()
	return image.Rect(l.Paper.Min.X, top+lane*height/lanes, l.Paper.Max.X, top+(lane+1)*height/lanes)
}

// drawLanes gives each ECG lead a calibration pulse, or, where they would run
// into one another, draws a single one beside the names.
func (s *Strip) drawLanes(scene *Scene) {
	count, pulse := len(scene.Lanes), scene.View.Gain*s.Style.Millimetre
	crowded := count > 1 && float64(s.layout.Paper.Dy()/count) < pulse+float64(s.Px(20))
	calibrated := false
	for i, lane := range scene.Lanes {
		area, baseline := s.layout.LaneArea(i, count), s.layout.Baseline(i, count, s.Style.Millimetre)
		if !lane.IsECG {
			baseline = float64(area.Min.Y+area.Max.Y) / 2
		}
		s.drawTrace(scene, lane, area, baseline)
		s.Clip(s.layout.Paper)
		switch fits := baseline-pulse > float64(s.layout.Paper.Min.Y) || i == count-1; {
		case !lane.IsECG:
			s.drawLimits(lane, area)
		case !crowded:
			s.drawPulse(scene.View, baseline, 5)
		case fits && !calibrated:
			s.drawPulse(scene.View, baseline, 8)
			calibrated = true
		}
	}
	for i, lane := range scene.Lanes {
		y := int(s.layout.Baseline(i, count, s.Style.Millimetre)) + s.Px(4)
		if !crowded {
			y = min(y+s.Px(12), s.layout.LaneArea(i, count).Max.Y-s.Px(4))
		}
		s.tag(s.Title, lane.Title, s.Px(6), y, s.Style.Text)
	}
}

func (s *Strip) drawTrace(scene *Scene, lane Lane, area image.Rectangle, baseline float64) {
	plot := s.plot(s.layout.Paper)
	s.Clip(plot)
	rate := scene.Source.Record().Leads[lane.Lead].Rate
	first, perPixel := s.time.timeAt(plot.Min.X)*rate, rate/s.time.perSecond
	pen := raster.Pen{Ink: s.Style.Trace, Width: traceWidth * s.Style.Scale}
	var seen survey

	if perPixel <= lineLimit {
		start, count := math.Floor(first)-1, int(float64(plot.Dx())*perPixel)+4
		s.samples = slices.Grow(s.samples[:0], count)[:count]
		scene.Source.Samples(lane.Lead, int64(start), s.samples)
		for _, value := range s.samples {
			seen.add(raster.Range{Low: value, High: value})
		}
		at := s.place(scene, lane, area, baseline, seen)
		at.X, at.Step = float64(plot.Min.X)+(start-first)/perPixel+0.5, 1/perPixel
		s.Line(s.samples, at, pen)
		return
	}

	s.ranges = slices.Grow(s.ranges[:0], plot.Dx())[:plot.Dx()]
	scene.Source.Columns(lane.Lead, first, perPixel, s.ranges)
	for _, r := range s.ranges {
		seen.add(r)
	}
	at := s.place(scene, lane, area, baseline, seen)
	at.X, pen.Width = float64(plot.Min.X), s.Style.Scale
	if s.time.perSecond < 4*s.Style.Scale {
		// Beats have merged into a band, which must not bury its neighbours.
		s.Clip(s.plot(area).Inset(1))
		pen.Ink = raster.Mix(pen.Ink, s.Style.Paper, 0.25)
	}
	s.Envelope(s.ranges, at, pen)
}

// survey gathers the mean and the extremes of what is visible.
type survey struct {
	raster.Range
	sum   float64
	count int
}

func (s *survey) add(r raster.Range) {
	if !(r.High-r.Low >= 0) { // empty, NaN or infinite
		return
	}
	if s.count == 0 {
		s.Range = r
	}
	s.Range = s.Union(r)
	s.sum += float64(r.Low+r.High) / 2
	s.count++
}

// place settles the lead's level, and returns how its values map to y.
func (s *Strip) place(scene *Scene, lane Lane, area image.Rectangle, baseline float64, seen survey) raster.Placement {
	l := &s.levels[lane.Lead]
	scale := -scene.View.Gain * s.Style.Millimetre
	if lane.IsECG {
		paper, margin := s.layout.Paper, float64(s.Px(2))
		above, below := baseline-float64(paper.Min.Y)-margin, float64(paper.Max.Y)-margin-baseline
		l.settle(seen, float64(area.Dy())/-scale, above/-scale, below/-scale)
	} else {
		l.fit(seen)
		scale = -laneReach * float64(area.Dy()) / l.reach
	}
	return raster.Placement{Y: baseline - l.centre*scale, Scale: scale}
}

// settle centres an ECG lead on its mean, or near it if that keeps its peaks on
// the paper. The lane's height and the room about its baseline are in mV.
func (l *level) settle(seen survey, height, above, below float64) {
	if seen.count == 0 {
		return
	}
	mean, lowest, highest := seen.sum/float64(seen.count), float64(seen.High)-above, float64(seen.Low)+below
	wanted := min(max(mean, lowest), highest)
	whole := lowest <= highest && math.Abs(wanted-mean) <= 0.3*height
	if !whole {
		wanted = mean
	}
	if !l.set || math.Abs(wanted-l.centre) > 0.2*height || whole && (l.centre < lowest || l.centre > highest) {
		*l = level{set: true, centre: wanted}
	}
}

// fit chooses round limits when the values outgrow the lane or shrink in it.
func (l *level) fit(seen survey) {
	low, high := float64(seen.Low), float64(seen.High)
	fits := low >= l.centre-l.reach && high <= l.centre+l.reach && (high-low > l.reach/2 || high == low)
	if l.set && (seen.count == 0 || fits) {
		return
	}
	step := 1.0
	if high > low {
		step = math.Pow(10, math.Floor(math.Log10((high-low)/2)))
	}
	low, high = math.Ceil(low/step-1)*step, math.Floor(high/step+1)*step
	*l = level{set: seen.count > 0, centre: (low + high) / 2, reach: (high - low) / 2}
}

// drawPulse draws 1 mV for 200 ms, as far as the gutter has room for that time,
// from so many millimetres in.
func (s *Strip) drawPulse(view Viewport, baseline, indent float64) {
	mm, stroke := s.Style.Millimetre, s.Px(traceWidth)
	width := min(max(0.2*view.Speed, 2), 10) * mm
	left := int(math.Round(min(indent*mm, (GutterWidth-2)*mm-width)))
	right, bottom := left+int(math.Round(width)), int(baseline)
	top, foot := bottom-int(math.Round(view.Gain*mm)), int(1.5*mm)
	for _, part := range [...]image.Rectangle{
		image.Rect(left-foot, bottom, left, bottom), image.Rect(left, top, left, bottom), image.Rect(left, top, right, top),
		image.Rect(right, top, right, bottom), image.Rect(right, bottom, right+foot, bottom),
	} {
		part.Max = part.Max.Add(image.Pt(stroke, stroke))
		s.Fill(part, s.Style.Trace)
	}
}

// drawLimits prints the values at the top and bottom of a lane that is not ECG.
func (s *Strip) drawLimits(lane Lane, area image.Rectangle) {
	l := s.levels[lane.Lead]
	if !l.set || area.Dy() < s.Px(64) {
		return
	}
	var buffer [24]byte
	margin := area.Dy() / 20
	top := strconv.AppendFloat(buffer[:0], l.centre+l.reach, 'g', 5, 32)
	s.tag(s.Small, string(top), s.Px(6), area.Min.Y+margin+s.Px(9), s.Style.Muted)
	bottom := strconv.AppendFloat(buffer[:0], l.centre-l.reach, 'g', 5, 32)
	s.tag(s.Small, string(bottom), s.Px(6), area.Max.Y-margin, s.Style.Muted)
}

// LaneRange returns how many of its own units the lane of a signal that is not
// ECG spanned in the last frame.
func (s *Strip) LaneRange(lead int) float64 {
	if lead >= len(s.levels) {
		return 0
	}
	return s.levels[lead].reach / laneReach
}
