package holter

import (
	"math"
	"strings"

	"ecgdesk/app/internal/timetext"
	"ecgdesk/signal"
)

// Histogram counts RR intervals by the class of the beat that ends them.
type Histogram struct {
	// Bin i holds the intervals from Start + i·Width seconds on. The last also holds all longer ones.
	Start, Width float64
	Counts       [][signal.ClassCount]int
}

// Bin returns the bin of an interval.
func (h Histogram) Bin(seconds float64) int {
	return int(min(max((seconds-h.Start)/h.Width, 0), float64(len(h.Counts)-1)))
}

// IntervalLimit returns the round number of seconds at which a plot of RR intervals ends.
func (f *Findings) IntervalLimit() float64 {
	const least, most = 1.2, 3
	return min(max(math.Ceil(5*f.Seconds(f.LongestRR)+0.2)/5, least), most)
}

// Histogram has bins of about 20 ms. Each spans a whole number of samples, or
// the counts would form a comb.
func (f *Findings) Histogram() Histogram {
	h := Histogram{Start: 0.5 / f.Record.Rate, Width: max(1, math.Round(0.02*f.Record.Rate)) / f.Record.Rate}
	h.Counts = make([][signal.ClassCount]int, max(1, int((f.IntervalLimit()-h.Start)/h.Width)))
	for i, seconds := range f.RR {
		if !math.IsNaN(seconds) {
			h.Counts[h.Bin(seconds)][f.Beats[i].Class]++
		}
	}
	return h
}

// Pairs yields each beat's index with the intervals before and after it, which
// place the beat in a Poincaré plot.
func (f *Findings) Pairs(yield func(beat int, intervals [2]float64) bool) {
	for i := 1; i+1 < len(f.RR); i++ {
		if !math.IsNaN(f.RR[i]+f.RR[i+1]) && !yield(i, [2]float64{f.RR[i], f.RR[i+1]}) {
			return
		}
	}
}

// Tick is a round time on an axis.
type Tick struct {
	Seconds float64
	Label   string
}

// Ticks returns at most about so many round times within a span.
func (f *Findings) Ticks(span signal.Span, count int) []Tick {
	const day = 86400
	var ticks []Tick
	step, offset := roundStep(f.Seconds(span), max(1, count)), f.clockOffset()
	for at := step * math.Ceil((f.Record.SecondsAt(span.Start)+offset)/step); at-offset <= f.Record.SecondsAt(span.End); at += step {
		label := timetext.Clock(f.Record, at-offset, 0)
		switch {
		case f.Record.HasClock && math.Mod(at, day) == 0 && f.Seconds(f.Whole.Span) > day:
			label = "day " + Number(1+at/day)
		case f.Record.HasClock && step >= 60:
			label = strings.TrimSuffix(label, ":00")
		case step >= 3600:
			label = Number(at/3600) + " h"
		}
		ticks = append(ticks, Tick{at - offset, label})
	}
	return ticks
}

// RateLimits returns round rates between which all of a trend lies.
func RateLimits(trend []Period) (low, high float64) {
	low, high = 40, 120
	for _, period := range trend {
		if !math.IsNaN(period.Lowest.Rate + period.Mean) {
			low, high = min(low, period.Lowest.Rate, period.Mean), max(high, period.Highest.Rate, period.Mean)
		}
	}
	return 20 * math.Floor(low/20), min(20*math.Ceil(high/20), 400)
}

// StepName names the length of a trend's periods.
func StepName(seconds float64) string {
	switch {
	case seconds < 60:
		return Number(seconds) + " s"
	case seconds < 3600:
		return Number(seconds/60) + " min"
	default:
		return Number(seconds/3600) + " h"
	}
}
