package adaptive

import (
	"math"
	"slices"

	"ecgdesk/app/internal/template"
)

// stride is how many beats share one estimate of slowly changing context.
const stride = 8

var unknown = float32(math.NaN())

func abs(x float32) float32  { return template.Abs(x) }
func sqrt(x float32) float32 { return template.Sqrt(x) }

const tiny = template.Tiny

func known(x float32) bool { return !math.IsNaN(float64(x)) }

// rhythm is what a series of intervals says.
type rhythm struct {
	// intervals holds the seconds from the beat before, or NaN where that is
	// unknown or does not count.
	intervals []float32
	// around has one entry a stride.
	around []surroundings
	// entries and exits describe the fast run that a beat is in, seen from its
	// start and from its end.
	entries, exits []runEdge
	// slow is the block's upper quartile of intervals.
	slow float32
}

// surroundings sums up some 32 intervals.
type surroundings struct {
	short, median, long float32
	// step is the median change from one interval to the next, and calmStep its
	// lower quartile. Both are shares of the median interval.
	step, calmStep float32
	// patternStep is the least median change over one, two or three beats. It is
	// small in bigeminy and trigeminy, and large only in fibrillation.
	patternStep float32
}

// runEdge tells of a run of short intervals that began, or ends, abruptly.
type runEdge struct {
	// level is the interval outside the run, and 0 for a beat that is in none.
	level float32
	// jump is the interval at the run's edge over the one outside it.
	jump  float32
	beats float32
}

// at returns an interval, or NaN beyond the block.
func (r *rhythm) at(beat int) float32 {
	if uint(beat) >= uint(len(r.intervals)) {
		return unknown
	}
	return r.intervals[beat]
}

// set studies a new series in the memory of the last.
func (r *rhythm) set(intervals []float32) {
	r.intervals, r.around = intervals, r.around[:0]
	for first := 0; first < len(intervals); first += stride {
		r.around = append(r.around, r.survey(first+stride/2))
	}
	var all sample
	for i := 0; i < len(intervals); i += len(intervals)/len(all.values) + 1 {
		all.add(intervals[i])
	}
	r.slow = all.sorted().quantile(0.75)
	r.entries, r.exits = cleared(r.entries, len(intervals)), cleared(r.exits, len(intervals))
	findRuns(r.entries, intervals)
	slices.Reverse(intervals)
	findRuns(r.exits, intervals)
	slices.Reverse(intervals)
	slices.Reverse(r.exits)
}

func (r *rhythm) survey(middle int) surroundings {
	const span = 32
	first := max(0, min(middle-span/2, len(r.intervals)-span))
	var levels sample
	var steps [3]sample
	for i := first; i < first+span; i++ {
		levels.add(r.at(i))
		for lag := range steps {
			steps[lag].add(abs(r.at(i) - r.at(i-lag-1)))
		}
	}
	if levels.sorted().count < min(4, len(r.intervals)/3) {
		levels.count = 0
	}
	s := surroundings{short: levels.quantile(0.15), median: levels.quantile(0.5), long: levels.quantile(0.88)}
	s.step, s.calmStep = steps[0].sorted().quantile(0.5)/s.median, steps[0].quantile(0.25)/s.median
	s.patternStep = s.step
	if s.step > 0.03 {
		s.patternStep = min(s.step, steps[1].sorted().quantile(0.5)/s.median, steps[2].sorted().quantile(0.5)/s.median)
	}
	return s
}

// findRuns marks the intervals that follow an abrupt shortening, for as long as
// they stay short. Sinus rhythm speeds up gradually, and ectopic rhythms at once.
func findRuns(edges []runEdge, intervals []float32) {
	const abrupt, twoStep, recovered, slowed, samePace = 0.84, 0.76, 0.9, 1.3, 0.08
	var run runEdge
	var pace, recent float32 // means of the run's intervals, and of those outside runs
	earlier, previous, unknowns := unknown, unknown, 0
	for i, interval := range intervals {
		if !known(interval) {
			unknowns++
			continue
		}
		// A few ventricular beats do not end a run, nor do many if it keeps its pace. A
		// tachycardia may also start with aberrant beats, which pass for ventricular.
		keepsPace := run.beats >= 8 && abs(interval-pace) < samePace*pace
		startedBroad := unknowns < 48 && interval < min(0.5, 0.65*recent)
		if unknowns > 8 && !keepsPace && !startedBroad {
			run, recent = runEdge{}, 0
		}
		switch {
		case run.level > 0 && interval < recovered*run.level && interval < slowed*pace:
			run.beats++
			pace += (interval - pace) / 4
		case interval < abrupt*previous && interval < abrupt*recent:
			run, pace = runEdge{level: min(previous, recent), jump: interval / previous, beats: 1}, interval
		case interval < twoStep*min(earlier, recent) && interval < previous && previous < earlier:
			run, pace = runEdge{level: min(earlier, recent), jump: interval / earlier, beats: 1}, interval
		case recent == 0:
			recent = interval
		default:
			// One pause must not make all that follows look fast.
			run, recent = runEdge{}, recent+(min(interval, 1.3*recent)-recent)/4
		}
		edges[i], earlier, previous, unknowns = run, previous, interval, 0
	}
}

// describe adds the columns that set a beat's interval, and the next, against the rhythm.
func (r *rhythm) describe(i int, rr, next float32, row *row) {
	before, around := r.at(i-1), &r.around[i/stride]
	row.add("rr", rr)
	row.add("rr/next", rr/next)
	row.add("rr/before", rr/before)
	row.add("rr/before2", rr/r.at(i-2))
	row.add("rr/next2", rr/r.at(i+2))
	row.add("rr/shortest before", rr/min(before, r.at(i-2), r.at(i-3)))
	row.add("rr/longest near", rr/max(before, r.at(i-2), next, r.at(i+2)))
	row.add("next/before", next/before)
	row.add("rr/median", rr/around.median)
	row.add("rr/long", rr/around.long)
	row.add("rr/short", rr/around.short)
	row.add("rr/slow", rr/r.slow)
	row.add("next/median", next/around.median)
	row.add("step", around.step)
	row.add("calm step", around.calmStep)
	row.add("pattern step", around.patternStep)
	step := around.median * (min(around.calmStep, 0.6*around.patternStep) + 0.01)
	row.add("shortening in steps", (before-rr)/step)
	row.add("lengthening in steps", (next-rr)/step)
	row.add("usual interval", r.usual(i, rr))
	row.add("usual next interval", r.usual(i+1, next))
	entry, exit := r.entries[i], r.exits[i]
	row.add("run entry", inRun(entry, rr/entry.level))
	row.add("run exit", inRun(exit, rr/exit.level))
	row.add("run jump", max(inRun(entry, entry.jump), inRun(exit, exit.jump)))
}

// usual returns the share of nearby intervals that are about as long as this one.
// Sinus beats and those of one focus recur; those of fibrillation do not.
func (r *rhythm) usual(beat int, rr float32) float32 {
	const reach, same = 16, 0.04
	if !known(rr) {
		return unknown
	}
	like, all := 0, 0
	for _, other := range r.intervals[max(0, beat-reach):min(len(r.intervals), beat+reach+1)] {
		like += tally(abs(other-rr) < same*rr)
		all += tally(other > 0)
	}
	return float32(max(0, like-1)) / float32(all)
}

// tally takes no branch, which irregular intervals would defeat.
func tally(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func inRun(edge runEdge, ratio float32) float32 {
	if edge.level == 0 {
		return 1
	}
	return ratio
}

// sample collects a few values that are not negative, to take quantiles. It
// keeps their bits, which sort the same way and faster.
type sample struct {
	values [96]uint32
	count  int
}

func (s *sample) add(value float32) {
	if known(value) && s.count < len(s.values) {
		s.values[s.count] = math.Float32bits(abs(value))
		s.count++
	}
}

// sorted is an insertion sort without branches, which random values would defeat.
func (s *sample) sorted() *sample {
	values := s.values[:s.count]
	for i, value := range values {
		for j, other := range values[:i] {
			values[j], value = min(other, value), max(other, value)
		}
		values[i] = value
	}
	return s
}

func (s *sample) quantile(share float32) float32 {
	if s.count == 0 {
		return unknown
	}
	return math.Float32frombits(s.values[int(share*float32(s.count))])
}
