package adaptive

import (
	"math"

	"ecgdesk/signal"
)

// The learner's classes. A paced beat counts as one of the patient's regular
// beats here, and is told apart afterwards.
const (
	regular     = int(signal.N)
	atrial      = int(signal.S)
	ventricular = int(signal.V)
	fusion      = int(signal.F)
	artefact    = int(signal.Q)
	classCount  = signal.ClassCount
)

// belief is a beat's probability of each class.
type belief [classCount]float32

// conducted is the probability that a beat came down the normal pathway.
func (b *belief) conducted() float32 { return b[regular] + b[atrial] }

func (b *belief) likeliest() int {
	best := 0
	for class := range b {
		if b[class] > b[best] {
			best = class
		}
	}
	return best
}

// likeliestNormal guesses which group is the patient's normal beat: a common one
// that is narrow, does not come early and has a steady P wave. Size alone fails in
// bigeminy and runs.
func (s *scene) likeliestNormal() int {
	log := func(x float32) float64 { return math.Log(float64(x) + tiny) }
	best, bestScore := 0, math.Inf(-1)
	for g := range s.groups {
		count, group := s.Groups[g].Count, &s.groups[g]
		if count*30 < s.Groups[0].Count || count < min(2, s.Groups[0].Count) {
			break
		}
		score := log(float32(count)) + 8*log(min(1.03, group.overNext.or(1))) + 4*log(min(1.3, group.overMedian.or(1))) -
			2*log(group.outline.Period) - 2*log(group.outline.Breadth) + float64(group.pCoherence.or(0))
		if score > bestScore {
			best, bestScore = g, score
		}
	}
	return best
}

// firstGuess gives the beliefs from which the first stage starts: beats like the
// likeliest normal group are conducted, and atrial if they are early.
func (s *scene) firstGuess() []belief {
	normal := &s.Groups[s.likeliestNormal()]
	likeness := make([]float32, len(s.Groups))
	for g := range s.Groups {
		match, _ := normal.Fit(&s.Groups[g].QRS, s.Groups[g].Weights, s.Leads)
		likeness[g] = clamp((match.Correlation()-0.78)/0.14, 0, 1)
	}
	beliefs := make([]belief, len(s.Beats))
	for i := range beliefs {
		var early float32
		if rr := s.rhythm.at(i); known(rr) && !s.keepsTimeInBlock(i) {
			ratio := rr / s.rhythm.around[i/stride].median
			if after := s.rhythm.at(i + 1); known(after) {
				ratio = min(ratio, 2.05*rr/(rr+after))
			}
			if s.rhythm.around[i/stride].patternStep < 0.06 { // as in bigeminy, where the median misleads
				if beside := min(s.rhythm.at(i-1), s.rhythm.at(i+1)); known(beside) {
					ratio = min(ratio, 1.03*rr/beside)
				}
			}
			if entry := s.rhythm.entries[i]; entry.level > 0 {
				ratio = min(ratio, rr/entry.level)
			}
			if known(ratio) {
				early = clamp((0.92-ratio)/0.12, 0, 1)
			}
		}
		like := likeness[s.Beats[i].Group]
		beliefs[i] = belief{regular: like * (1 - early), atrial: like * early, ventricular: 1 - like}
	}
	return beliefs
}
