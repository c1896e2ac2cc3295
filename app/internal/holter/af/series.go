package af

import (
	"math"

	"ecgdesk/signal"
)

const (
	// The intervals that count, in seconds.
	shortestInterval, longestInterval = 0.2, 4
	// longestBreak is how many seconds without such an interval a series outlasts.
	longestBreak = 30
	// fewestIntervals are needed to judge a series at all.
	fewestIntervals = 12
	// stepLength is the number of intervals that are judged together.
	stepLength = 4
)

// windows are the steps, before and after the one judged, over which measures are averaged.
var windows = [...]struct{ before, after int }{{1, 1}, {4, 4}, {12, 12}, {5, 0}, {0, 5}}

// Columns is the length of a step's description.
const Columns = len(windows) * measureCount

type interval struct {
	span signal.Span
	// log is the logarithm of its length in seconds.
	log float64
	// early is set if it ends in an S beat.
	early bool
}

// Series is a run of intervals between supraventricular beats.
type Series struct {
	intervals []interval
	// sums holds the measures' totals before each step.
	sums []measures
}

// Split returns the series that the beats form.
func Split(beats []signal.Beat, gaps []signal.Span, rate float64) []Series {
	var all []Series
	var run []interval
	finish := func() {
		if len(run) >= fewestIntervals {
			all = append(all, newSeries(run))
		}
		run = nil
	}
	for i := 1; i < len(beats); i++ {
		from, to := beats[i-1], beats[i]
		span := signal.Span{Start: from.Sample, End: to.Sample}
		seconds := float64(span.End-span.Start) / rate
		if from.Class > signal.S || to.Class > signal.S || seconds < shortestInterval || seconds > longestInterval || span.Overlaps(gaps) {
			continue
		}
		if len(run) > 0 && float64(span.Start-run[len(run)-1].span.End) > longestBreak*rate {
			finish()
		}
		run = append(run, interval{span, math.Log(seconds), to.Class == signal.S})
	}
	finish()
	return all
}

func newSeries(intervals []interval) Series {
	series := Series{intervals, make([]measures, (len(intervals)+stepLength-1)/stepLength+1)}
	var total measures
	for i := range intervals {
		for j, value := range measure(intervals, i) {
			total[j] += value
		}
		series.sums[i/stepLength+1] = total
	}
	return series
}

// Steps returns the number of steps that are judged.
func (s Series) Steps() int { return len(s.sums) - 1 }

// Span returns the samples of a step.
func (s Series) Span(step int) signal.Span {
	last := min((step+1)*stepLength, len(s.intervals)) - 1
	return signal.Span{Start: s.intervals[step*stepLength].span.Start, End: s.intervals[last].span.End}
}

// Describe fills a row of [Columns] values for a step, and returns it.
func (s Series) Describe(step int, row []float64) []float64 {
	for w, window := range windows {
		// At either end a window slides inwards and keeps its length.
		length := min(window.before+window.after+1, s.Steps())
		first := min(max(step-window.before, 0), s.Steps()-length)
		count := float64(min((first+length)*stepLength, len(s.intervals)) - first*stepLength)
		means := row[w*measureCount:][:measureCount]
		for j := range means {
			means[j] = (s.sums[first+length][j] - s.sums[first][j]) / count
		}
	}
	return row
}
