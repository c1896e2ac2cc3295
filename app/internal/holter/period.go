package holter

import (
	"math"
	"sort"
	"time"

	"ecgdesk/signal"
)

// rateWindow is the seconds over which the lowest and highest rates are
// measured. They fit on one strip, where the reader can count the beats.
const rateWindow = 6

// Reading is a heart rate and the beats that it was measured over. The rate is
// NaN if there is none.
type Reading struct {
	signal.Span
	Rate float64
}

// Period sums up a part of the record.
type Period struct {
	signal.Span
	Counts [signal.ClassCount]int
	// Mean is the heart rate over all measured intervals, or NaN.
	Mean            float64
	Lowest, Highest Reading
	// Events counts those that start within the period.
	Events                       [KindCount]int
	AFSeconds, UnreadableSeconds float64
}

// Beats returns the number of beats of all classes.
func (p Period) Beats() (beats int) {
	for _, count := range p.Counts {
		beats += count
	}
	return beats
}

// Burden returns a class's share of the beats, or NaN.
func (p Period) Burden(class signal.Class) float64 {
	return float64(p.Counts[class]) / float64(p.Beats())
}

// summarise sums up a span. An interval belongs where it ends, and a reading where its middle lies.
func (f *Findings) summarise(span signal.Span) Period {
	period := Period{Span: span}
	var intervals, seconds float64
	for i, end := f.firstBeatFrom(span.Start), f.firstBeatFrom(span.End); i < end; i++ {
		if period.Counts[f.Beats[i].Class]++; !math.IsNaN(f.RR[i]) {
			intervals, seconds = intervals+1, seconds+f.RR[i]
		}
	}
	period.Mean = 60 * intervals / seconds
	readings := f.rates[f.firstReadingFrom(span.Start):f.firstReadingFrom(span.End)]
	period.Lowest, period.Highest = Reading{span, period.Mean}, Reading{span, period.Mean}
	for i, reading := range readings {
		if i == 0 || reading.Rate < period.Lowest.Rate {
			period.Lowest = reading
		}
		if i == 0 || reading.Rate > period.Highest.Rate {
			period.Highest = reading
		}
	}
	for kind, spans := range f.spans {
		startsBefore := func(sample int64) int {
			return sort.Search(len(spans), func(i int) bool { return spans[i].Start >= sample })
		}
		period.Events[kind] = startsBefore(span.End) - startsBefore(span.Start)
	}
	period.AFSeconds = f.Record.SecondsAt(signal.TotalLength(without(within(f.fibrillation, span), f.breaks)))
	period.UnreadableSeconds = f.Record.SecondsAt(signal.TotalLength(within(f.Unreadable, span)))
	return period
}

func (f *Findings) firstBeatFrom(sample int64) int {
	return sort.Search(len(f.Beats), func(i int) bool { return f.Beats[i].Sample >= sample })
}

func (f *Findings) firstReadingFrom(sample int64) int {
	return sort.Search(len(f.rates), func(i int) bool { return (f.rates[i].Start+f.rates[i].End)/2 >= sample })
}

// rateAt returns the heart rate around a moment, or 0.
func (f *Findings) rateAt(sample int64) float64 {
	next := f.firstReadingFrom(sample)
	for _, i := range [...]int{next, next - 1} {
		if i >= 0 && i < len(f.rates) && f.rates[i].Contains(sample) {
			return f.rates[i].Rate
		}
	}
	return 0
}

// AFBurden returns the share of readable time that is AF.
func (f *Findings) AFBurden() float64 {
	return f.Whole.AFSeconds / (f.Seconds(f.Whole.Span) - f.Whole.UnreadableSeconds)
}

// clockOffset returns the seconds from midnight to the record's start, or 0 if it has no clock.
func (f *Findings) clockOffset() float64 {
	if !f.Record.HasClock {
		return 0
	}
	return f.Record.Start.Sub(f.Record.Start.Truncate(24 * time.Hour)).Seconds()
}

// Periods cuts a span at round times, by the clock if the record has one.
func (f *Findings) Periods(span signal.Span, seconds float64) []Period {
	var periods []Period
	offset := f.clockOffset()
	step := math.Floor((f.Record.SecondsAt(span.Start) + offset) / seconds)
	for from := span.Start; from < span.End; {
		step++
		if to := min(span.End, f.Record.SampleAt(step*seconds-offset)); to > from {
			periods, from = append(periods, f.part(signal.Span{Start: from, End: to})), to
		}
	}
	return periods
}

// part sums up a span so that its rates lie within the whole record's. A few
// beats between two breaks, or a very short span, could pass both extremes.
func (f *Findings) part(span signal.Span) Period {
	period := f.summarise(span)
	if len(f.rates) == 0 || math.IsNaN(period.Mean) {
		return period
	}
	if next := f.firstReadingFrom(span.Start); next == f.firstReadingFrom(span.End) {
		period.Lowest = f.readingAcross(span, next)
		period.Highest = period.Lowest
	}
	period.Mean = min(max(period.Mean, period.Lowest.Rate), period.Highest.Rate)
	return period
}

// readingAcross returns a reading that reaches into a span from the next one or the one before.
func (f *Findings) readingAcross(span signal.Span, next int) Reading {
	for _, i := range [...]int{next, next - 1} {
		if i >= 0 && i < len(f.rates) && f.rates[i].Start < span.End && f.rates[i].End > span.Start {
			return f.rates[i]
		}
	}
	return Reading{span, math.NaN()}
}

// Hours returns the rows of the hourly table.
func (f *Findings) Hours() []Period { return f.Periods(f.Whole.Span, 3600) }

// roundStep returns the shortest round number of seconds that cuts a length into at most so many parts.
func roundStep(seconds float64, parts int) float64 {
	const minute, hour, day = 60, 3600, 86400
	for _, step := range [...]float64{1, 2, 5, 10, 20, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour} {
		if seconds <= step*float64(parts) {
			return step
		}
	}
	return day * math.Ceil(seconds/day/float64(parts))
}

// Trend returns at most about so many periods over a span, and their length in seconds.
func (f *Findings) Trend(span signal.Span, parts int) ([]Period, float64) {
	const shortest = 5
	step := max(shortest, roundStep(f.Seconds(span), parts))
	return f.Periods(span, step), step
}
