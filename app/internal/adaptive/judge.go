package adaptive

import (
	"math"
	"slices"
)

// judge returns a stage's beliefs about the chosen beats, and the present ones
// about the rest.
func (s *scene) judge(stage *stage, chosen func(*belief) bool) []belief {
	beliefs := slices.Clone(s.view.beliefs)
	h := &s.hearing
	decide := func() {
		for k, belief := range stage.believe(h) {
			i := h.beats[k]
			beliefs[i] = belief
			s.temper(i, &beliefs[i])
		}
		h.beats = h.beats[:0]
	}
	for i := range beliefs {
		switch {
		case !chosen(&beliefs[i]):
		case s.isPlain(i):
			beliefs[i] = plainBelief
		default:
			if s.describe(i, h.admit(i, s.isOdd(i))); len(h.beats) == hearingBeats {
				decide()
			}
		}
	}
	decide()
	return beliefs
}

// finalBeliefs blends the second stage's beliefs with the first's. The second sees
// more, but can talk itself into the first's mistakes.
func (s *scene) finalBeliefs(second *stage) []belief {
	const first = 0.4
	beliefs := s.judge(second, inDoubt)
	for i := range beliefs {
		for class, share := range s.view.beliefs[i] {
			beliefs[i][class] += first * (share - beliefs[i][class])
		}
	}
	return beliefs
}

// plainBelief is that of a plain beat, which the second stage looks at again.
var plainBelief = belief{regular: 0.998, atrial: 0.0015, ventricular: 0.0004, fusion: 0.0001}

// isPlain reports whether a beat is on time and of the normal shape, by every
// measure. Most beats are, and the trees need not be asked about them.
func (s *scene) isPlain(i int) bool {
	view, rr, rhythm := &s.view.beats[i], s.interval(i), &s.view.conducted
	if late := &s.view.late[i/pStride]; late.usurped > 0.1 && rr < 0.85*late.interval {
		return false
	}
	if s.groups[s.Beats[i].Group].outline.Duration() > 0.14 && rr < 0.5 { // a broad-complex tachycardia
		return false
	}
	// The negated comparisons let an unknown level pass.
	return s.view.beliefs[i][regular] > 0.9 && view.qrs.Distance() < 0.1 && rr > 0.94*view.sinus() &&
		!(rr < 0.8*rhythm.slow) && !(rr < 0.8*rhythm.around[i/stride].long) && rhythm.entries[i].beats < 2
}

// fibrillation runs from 0 to 1, where intervals follow no pattern and no P wave
// is steady.
func (s *scene) fibrillation(i int) float32 {
	irregular := clamp((s.view.conducted.around[i/stride].patternStep-0.07)/0.05, 0, 1)
	if both := irregular * clamp((0.55-s.view.beats[i].pLikeness.value())/0.25, 0, 1); known(both) {
		return both
	}
	return 0
}

// temper applies what the trees learn only in part, for want of examples or
// because the databases differ on it.
func (s *scene) temper(i int, b *belief) {
	const kept = 0.15
	// An early beat is not atrial where the atria fibrillate, and a beat with no
	// interval cannot be called early.
	if doubt := max(s.fibrillation(i), oneIf(!known(s.interval(i)))); doubt > 0 {
		b.discount(atrial, float32(math.Pow(kept, float64(doubt))))
	}
	if s.keepsTimeInBlock(i) || s.isSinusBetweenPauses(i) {
		b.discount(atrial, kept)
	}
	if s.isCutOff(i) {
		for _, class := range [...]int{ventricular, fusion, artefact} {
			b.discount(class, 2*kept)
		}
	}
}

// discount moves all but a share of the belief in a class to the regular one.
func (b *belief) discount(class int, kept float32) {
	b[regular] += b[class] * (1 - kept)
	b[class] *= kept
}

// isCutOff reports whether the record starts or ends within a beat's QRS complex.
func (s *scene) isCutOff(i int) bool {
	const halfComplex = 0.06
	return s.Beats[i].Seconds < halfComplex || s.Beats[i].Seconds > s.record.Seconds()-halfComplex
}

// isOdd reports whether a mark could be an artefact, since it fits no common shape well.
func (s *scene) isOdd(i int) bool {
	return s.Groups[s.Beats[i].Group].Count < 10 || s.Beats[i].Distance > 0.08
}

func everyBeat(*belief) bool { return true }

// inDoubt spares the second stage the beats that it would not change.
func inDoubt(b *belief) bool { return *b == plainBelief || b[b.likeliest()] < 0.99 }
