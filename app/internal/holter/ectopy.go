package holter

import (
	"math"

	"ecgdesk/signal"
)

const (
	shortestRun = 3
	// fewestRepeats of an ectopic beat make bigeminy or trigeminy.
	fewestRepeats = 3
)

// ectopy names the events that one class of beats makes.
type ectopy struct {
	class                                          signal.Class
	tachycardia, run, couplet, bigeminy, trigeminy Kind
}

func (f *Findings) findEctopy() {
	for _, kinds := range []ectopy{
		{signal.V, VT, VRun, VCouplet, VBigeminy, VTrigeminy},
		{signal.S, SVT, SRun, SCouplet, SBigeminy, STrigeminy},
	} {
		singles := f.findRuns(kinds)
		f.findPattern(kinds.bigeminy, singles, 2)
		f.findPattern(kinds.trigeminy, singles, 3)
	}
}

// follows reports whether a beat comes after the one before with no break or pause.
func (f *Findings) follows(beat int) bool {
	return !math.IsNaN(f.RR[beat]) && !f.longAsPause(f.between(beat-1, beat))
}

// isEctopic does not believe a model's S beats within AF, where an early beat is not ectopic.
func (f *Findings) isEctopic(i int, class signal.Class) bool {
	beat := f.Beats[i]
	return beat.Class == class && (class != signal.S || beat.Origin.ByPerson() ||
		!signal.Span{Start: beat.Sample, End: beat.Sample + 1}.Overlaps(f.fibrillation))
}

// findRuns adds couplets and runs, and returns the ectopic beats that stand alone.
func (f *Findings) findRuns(kinds ectopy) (singles []int) {
	for first := 0; first < len(f.Beats); first++ {
		if !f.isEctopic(first, kinds.class) {
			continue
		}
		last := first
		for last+1 < len(f.Beats) && f.isEctopic(last+1, kinds.class) && f.follows(last+1) {
			last++
		}
		switch last - first + 1 {
		case 1:
			singles = append(singles, first)
		case 2:
			f.Events = append(f.Events, f.beatEvent(kinds.couplet, first, last))
		default:
			f.Events = append(f.Events, f.runEvent(kinds, first, last))
		}
		first = last
	}
	return singles
}

// runEvent calls a run a tachycardia if any part of it is one, so that a slow
// rhythm before or after cannot hide it.
func (f *Findings) runEvent(kinds ectopy, first, last int) Event {
	event, reach := f.beatEvent(kinds.run, first, last), int(f.Thresholds.TachyBeats)-1
	if event.Beats > reach && event.Rate > f.Thresholds.TachyRate {
		event.Kind, event.FastBeats, event.FastRate = kinds.tachycardia, event.Beats, event.Rate
		return event
	}
	start := first
	for i := first; i+reach <= last; i++ {
		if f.meanRate(i, i+reach) <= f.Thresholds.TachyRate {
			start = i + 1
		} else if beats, rate := i+reach-start+1, f.meanRate(start, i+reach); beats > event.FastBeats && rate > f.Thresholds.TachyRate {
			event.Kind, event.FastBeats, event.FastRate = kinds.tachycardia, beats, rate
		}
	}
	return event
}

// findPattern adds the stretches in which every period-th beat is one of the singles.
func (f *Findings) findPattern(kind Kind, singles []int, period int) {
	repeats := func(from, to int) bool {
		for beat := from + 1; beat <= to && to-from == period; beat++ {
			if math.IsNaN(f.RR[beat]) || beat < to && f.Beats[beat].Class != signal.N && f.Beats[beat].Class != signal.Q {
				return false
			}
		}
		return to-from == period
	}
	for first := 0; first < len(singles); first++ {
		last := first
		for last+1 < len(singles) && repeats(singles[last], singles[last+1]) {
			last++
		}
		if last-first+1 >= fewestRepeats {
			f.Events = append(f.Events, f.beatEvent(kind, singles[first], singles[last]))
		}
		first = last
	}
}
