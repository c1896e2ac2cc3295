package paper

import (
	"math"
	"slices"
	"strconv"
)

// The usual paper speed and gain.
const (
	StandardSpeed = 25.0 // mm/s
	StandardGain  = 10.0 // mm/mV
)

var (
	speeds = []float64{
		0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05,
		0.1, 0.25, 0.5, 1, 2.5, 5, 10, 12.5, 25, 50, 100, 200, 400,
	}
	gains = []float64{0.25, 0.5, 1, 2.5, 5, 10, 20, 40, 80, 160}
)

// Viewport is the part of a record that shows, and its scale. Its methods
// return a changed copy that lies within the record.
type Viewport struct {
	Start    float64 // seconds, at the left edge
	Speed    float64 // mm/s
	Gain     float64 // mm/mV
	Width    float64 // mm
	Duration float64 // seconds, of the whole record
}

// Bounded brings the speed and the gain within those that the zoom and gain keys reach.
func (v Viewport) Bounded() Viewport {
	v.Speed = min(max(v.Speed, speeds[0]), speeds[len(speeds)-1])
	v.Gain = min(max(v.Gain, gains[0]), gains[len(gains)-1])
	return v
}

// Length returns how many seconds show.
func (v Viewport) Length() float64 { return v.Width / v.Speed }

// End returns the time at the right edge.
func (v Viewport) End() float64 { return v.Start + v.Length() }

// Middle returns the time halfway across.
func (v Viewport) Middle() float64 { return v.Start + v.Length()/2 }

// Within returns the nearest sample that lies in the record.
func (v Viewport) Within(sample int64, rate float64) int64 {
	return max(0, min(sample, int64(math.Round(v.Duration*rate))-1))
}

// From puts a time at the left edge.
func (v Viewport) From(seconds float64) Viewport {
	v.Start = max(0, min(seconds, v.Duration-v.Length()))
	return v
}

// Around puts a time in the middle.
func (v Viewport) Around(seconds float64) Viewport { return v.From(seconds - v.Length()/2) }

// Showing puts a stretch in the middle, or its onset in sight if it is too long for that.
func (v Viewport) Showing(from, to float64) Viewport {
	const fits, lead = 0.9, 0.2
	if to-from > fits*v.Length() {
		return v.From(from - lead*v.Length())
	}
	return v.Around((from + to) / 2)
}

// Revealing moves only if a time is out of sight or near an edge, and then
// leaves most of the room on the side to which the reader is heading.
func (v Viewport) Revealing(seconds float64) Viewport {
	const margin, lead = 0.06, 0.2
	switch place := (seconds - v.Start) / v.Length(); {
	case place < -lead || place > 1+lead:
		return v.Around(seconds)
	case place < margin:
		return v.From(seconds - (1-lead)*v.Length())
	case place > 1-margin:
		return v.From(seconds - lead*v.Length())
	}
	return v
}

// WithSpeed zooms so that the anchor time stays where it is. The slowest speed
// is the one at which the whole record just fits.
func (v Viewport) WithSpeed(speed, anchor float64) Viewport {
	place := (anchor - v.Start) / v.Length()
	v.Speed = min(max(speed, v.slowest()), speeds[len(speeds)-1])
	return v.From(anchor - place*v.Length())
}

func (v Viewport) slowest() float64 {
	if v.Duration <= 0 || v.Width <= 0 {
		return StandardSpeed
	}
	return min(v.Width/v.Duration, StandardSpeed)
}

// Zoomed takes the next faster speed, or the next slower.
func (v Viewport) Zoomed(in bool, anchor float64) Viewport {
	return v.WithSpeed(nextOf(speeds, v.Speed, in), anchor)
}

// Amplified takes the next higher gain, or the next lower.
func (v Viewport) Amplified(up bool) Viewport {
	v.Gain = nextOf(gains, v.Gain, up)
	return v
}

func nextOf(ladder []float64, value float64, up bool) float64 {
	i, exact := slices.BinarySearch(ladder, value)
	switch {
	case !up:
		i--
	case exact:
		i++
	}
	return ladder[min(max(i, 0), len(ladder)-1)]
}

// SpeedText prints the paper's speed with its unit.
func (v Viewport) SpeedText() string {
	if v.Speed < 1 {
		return Significant(v.Speed*60) + " mm/min"
	}
	return Significant(v.Speed) + " mm/s"
}

// GainText prints the gain with its unit.
func (v Viewport) GainText() string { return Significant(v.Gain) + " mm/mV" }

// Describe prints the speed and the gain.
func (v Viewport) Describe() string { return v.SpeedText() + "   " + v.GainText() }

// Significant prints three digits, and never an exponent.
func Significant(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
