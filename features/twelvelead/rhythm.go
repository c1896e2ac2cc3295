package twelvelead

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/signal"
)

// Rhythm describes the beats of a stretch. No interval spans an unreadable part.
type Rhythm struct {
	// HeartRate is in beats a minute, from the mean interval.
	HeartRate float64
	// Irregularity is the median change from one interval to the next, Spread the
	// intervals' standard deviation, and Shortest and Longest the extremes, all
	// as shares of the median interval.
	Irregularity, Spread, Shortest, Longest float64
	// Pause is the longest readable time without a beat, in seconds.
	Pause float64
	// WithP is the share of the usual beats that have a P wave.
	WithP float64
	// AtrialLikeness compares the stretch before each usual QRS with the median
	// beat's: near 1 for steady P waves, and near 0 for fibrillation.
	AtrialLikeness float64
	// Ventricular counts the wide beats of an unusual shape, Early the other beats
	// that come early in an otherwise steady rhythm, and Paced those with a spike.
	Ventricular, Early, Paced int
}

func (s *strip) rhythm(e *ECG, usual []member) Rhythm {
	nan := math.NaN()
	r := Rhythm{HeartRate: nan, Irregularity: nan, Spread: nan, Shortest: nan, Longest: nan}
	before := s.intervals(e.Beats)
	intervals := slices.DeleteFunc(slices.Clone(before), math.IsNaN)
	typical := median(slices.Clone(intervals))
	if len(intervals) > 0 {
		r.HeartRate = 60 / stat.Mean(intervals, nil)
	}
	if len(intervals) >= 3 {
		var changes []float64
		for i := 1; i < len(intervals); i++ {
			changes = append(changes, math.Abs(intervals[i]-intervals[i-1]))
		}
		r.Irregularity, r.Spread = median(changes)/typical, stat.StdDev(intervals, nil)/typical
		r.Shortest, r.Longest = slices.Min(intervals)/typical, slices.Max(intervals)/typical
	}
	r.Pause, r.WithP = s.pause(e.Beats), shareWithP(e.Beats)
	r.AtrialLikeness = s.atrialLikeness(e, usual)
	const wider, wide, early = 15, 110, 0.85
	for i, beat := range e.Beats {
		width := 1000 * (beat.QRS.End - beat.QRS.Onset)
		switch {
		case beat.Paced:
			r.Paced++
		case !beat.Usual && width >= wide && (width >= e.Bounds.QRS.Length()+wider || before[i] < early*typical):
			r.Ventricular++
		case r.WithP >= 0.5 && i > 0 && before[i] < early*typical && !(before[i] >= early*before[i-1]):
			r.Early++
		}
	}
	return r
}

func (s *strip) seen(from, to float64) bool {
	span := signal.Span{Start: int64(sampleOf(from)), End: int64(sampleOf(to))}
	return !slices.ContainsFunc(s.blind, func(blind signal.Span) bool { return span.Overlaps([]signal.Span{blind}) })
}

// intervals returns the seconds before each beat, or NaN where they are unknown.
func (s *strip) intervals(beats []Beat) []float64 {
	before := make([]float64, len(beats))
	for i, beat := range beats {
		if before[i] = math.NaN(); i > 0 && s.seen(beats[i-1].Time, beat.Time) {
			before[i] = beat.Time - beats[i-1].Time
		}
	}
	return before
}

func (s *strip) pause(beats []Beat) (longest float64) {
	last := 0.0
	for _, beat := range append(slices.Clip(beats), Beat{Time: float64(len(s.leads[0])) / Rate}) {
		if s.seen(last, beat.Time) {
			longest = max(longest, beat.Time-last)
		}
		last = beat.Time
	}
	return longest
}

func shareWithP(beats []Beat) float64 {
	const room = 0.3 // seconds that a P wave needs at the start
	var with, all float64
	for _, beat := range beats {
		if beat.Usual && beat.Time > room {
			if all++; beat.P.Found() {
				with++
			}
		}
	}
	return with / all
}

// atrialLikeness does not depend on whether a P wave was found.
func (s *strip) atrialLikeness(e *ECG, usual []member) float64 {
	const reach, gap, step = 240 * perMs, 16 * perMs, 8
	outline := func(samples []float64, onset int, dst []float64) []float64 {
		for i := onset - reach; i < onset-gap-step; i += step {
			dst = append(dst, meanOf(samples, i+step, i+2*step-1)-meanOf(samples, i, i+step-1))
		}
		return dst
	}
	if len(usual) < 3 {
		return math.NaN()
	}
	onset := indexOf(e.Bounds.QRS.Onset)
	var byLead []float64
	var typical, own []float64
	for l, lead := range e.Leads {
		if lead.Median == nil {
			continue
		}
		typical = outline(lead.Median, onset, typical[:0])
		var scores []float64
		for _, m := range usual {
			own = outline(s.leads[l], m.at+onset-peakSample, own[:0])
			if score := likeness(typical, own); !math.IsNaN(score) {
				scores = append(scores, score)
			}
		}
		if len(scores) > 0 {
			byLead = append(byLead, median(scores))
		}
	}
	return median(byLead)
}
