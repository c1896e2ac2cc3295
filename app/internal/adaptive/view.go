package adaptive

import "ecgdesk/app/internal/template"

const (
	// referenceGroups is how many of the largest groups may stand for normal.
	referenceGroups = 24
	// pStride is how many beats share one estimate of the sinus P wave.
	pStride = 32
)

// view is a scene in the light of beliefs about its beats: which shapes are
// normal, what the sinus rhythm is, and how its P wave looks.
type view struct {
	beliefs []belief
	// conducted is the rhythm of the atria, as far as the conducted beats show it.
	conducted rhythm
	// dominant is the group with most normal beats, and ectopic the one with most
	// ventricular beats, or -1.
	dominant, ectopic int
	// references holds the normal group of each stride.
	references []int
	votes      [][referenceGroups]float32
	// These have an entry for each pStride.
	sinusP, lateP, usualP []template.Shape
	late                  []lateView
	// earlyP is the P wave of atrial beats.
	earlyP      template.Shape
	earlyWeight float32
	// sinusInterval is the block's mean interval between normal beats.
	sinusInterval float32
	beats         []beatView
	groups        []groupView
}

type beatView struct {
	qrs, p template.Match
	// before and after are the nearest conducted beats, or -1.
	before, after int
	// The means over neighbours, which leave the beat itself out.
	sinusBefore, sinusAfter                      mean
	variation, qrsResidual, pResidual, pLikeness mean
	// Over many conducted beats: how often an interval repeats the one before, and
	// the mean square and lagged product of the changes.
	repeats, changeSquare, changeProduct mean
}

// sinus returns the interval that the neighbours lead one to expect.
func (b *beatView) sinus() float32 {
	return (b.sinusBefore.sum + b.sinusAfter.sum) / (b.sinusBefore.weight + b.sinusAfter.weight)
}

type groupView struct {
	belief                                          belief
	prematurity, early, onTime, pause, pCorrelation mean
	compensation, compensated                       mean
	// fromOtherNormal is the distance to the nearest other group of conducted
	// beats, and fromOtherEctopic to one of ventricular beats.
	fromOtherNormal, fromOtherEctopic float32
	pLagCorrelation                   float32
	// offFusionLine is near 0 for a blend of the normal shape and a ventricular one.
	offFusionLine float32
	relation      relation
}

// believe builds the view that follows from beliefs.
func (s *scene) believe(beliefs []belief) {
	v := &s.view
	v.beliefs, v.beats, v.groups = beliefs, cleared(v.beats, len(beliefs)), cleared(v.groups, len(s.groups))
	v.conducted.set(s.conductedIntervals())
	s.sumGroupBeliefs()
	s.chooseReferences()
	s.averagePWaves()
	s.compareLateBeats()
	s.linkConductedBeats()
	for i := range v.beats {
		beat := &s.Beats[i]
		v.beats[i].qrs, _ = s.Groups[v.references[i/stride]].Fit(&beat.QRS, beat.Weights, s.Leads)
		v.beats[i].p = s.beats[i].p.Match(&v.sinusP[i/pStride], s.pWeightsAt(i), s.Leads)
	}
	s.averageNeighbours()
	s.averageChanges()
	s.judgeGroups()
}

// conductedIntervals leaves out the intervals on both sides of a ventricular beat
// or an artefact, whose pause says nothing of the atria. Where one falls between
// two conducted beats and disturbs neither, it is bridged.
func (s *scene) conductedIntervals() []float32 {
	const undisturbed = 1.4
	isConducted := func(i int) bool { return s.beliefAt(i).conducted() > 0.4 }
	intervals := cleared(s.view.conducted.intervals, len(s.Beats))
	for i := range intervals {
		intervals[i] = unknown
		if !isConducted(i) {
			continue
		}
		if isConducted(i - 1) {
			intervals[i] = s.rhythm.at(i)
		} else if both := s.rhythm.at(i) + s.rhythm.at(i-1); isConducted(i-2) && both < undisturbed*s.rhythm.around[i/stride].median {
			intervals[i] = both
		}
	}
	return intervals
}

// interval returns the time since the last conducted beat where that counts, and
// otherwise since the last beat of any kind.
func (s *scene) interval(i int) float32 {
	if rr := s.view.conducted.at(i); known(rr) {
		return rr
	}
	return s.rhythm.at(i)
}

func (s *scene) sumGroupBeliefs() {
	v := &s.view
	for i := range v.beliefs {
		for class, share := range v.beliefs[i] {
			v.groups[s.Beats[i].Group].belief[class] += share
		}
	}
	v.dominant, v.ectopic = 0, -1
	mostNormal, mostEctopic := float32(0), float32(1.5)
	for g := range v.groups {
		sums := &v.groups[g].belief
		if normal := normalWeight(sums); normal > mostNormal && g < referenceGroups {
			v.dominant, mostNormal = g, normal
		}
		if sums[ventricular] > mostEctopic {
			v.ectopic, mostEctopic = g, sums[ventricular]
		}
		for class := range sums {
			sums[class] /= float32(s.Groups[g].Count)
		}
	}
}

func normalWeight(b *belief) float32 { return b[regular] + 0.3*b[atrial] }

// chooseReferences follows the normal shape as it drifts or switches: each stride
// takes the group that has most normal beats around it.
func (s *scene) chooseReferences() {
	const decay, prior = 0.75, 0.5
	v := &s.view
	v.votes = cleared(v.votes, len(s.rhythm.around))
	votes := v.votes
	for i := range s.Beats {
		if g := s.Beats[i].Group; g < referenceGroups && s.Groups[g].Count > 2 {
			votes[i/stride][g] += normalWeight(&v.beliefs[i]) * v.groups[g].belief.conducted()
		}
	}
	spread(len(votes), func(to, from int) {
		for g := range referenceGroups {
			votes[to][g] = (1-decay)*votes[to][g] + decay*votes[from][g] + tiny
		}
	})
	v.references = cleared(v.references, len(votes))
	for i := range votes {
		best := v.dominant
		votes[i][best] += prior
		for g, vote := range votes[i] {
			if vote > votes[i][best] {
				best = g
			}
		}
		v.references[i] = best
	}
}

// spread smooths a series by blending each entry with its neighbour, forwards
// and then backwards.
func spread(count int, blend func(to, from int)) {
	for i := 1; i < count; i++ {
		blend(i, i-1)
	}
	for i := count - 2; i >= 0; i-- {
		blend(i, i+1)
	}
}

func (s *scene) linkConductedBeats() {
	v := &s.view
	before, after := -1, -1
	for i := range v.beats {
		j := len(v.beats) - 1 - i
		v.beats[i].before, v.beats[j].after = before, after
		if v.beliefs[i].conducted() > 0.7 {
			before = i
		}
		if v.beliefs[j].conducted() > 0.7 {
			after = j
		}
	}
}

func (s *scene) judgeGroups() {
	v := &s.view
	for i := range v.beats {
		group, sinus := &v.groups[s.Beats[i].Group], v.beats[i].sinus()
		if ratio := s.rhythm.at(i) / sinus; known(ratio) {
			group.prematurity.add(clamp(ratio, 0.4, 1.4))
			group.onTime.add(oneIf(abs(ratio-1) < 0.04+v.beats[i].variation.or(0)))
			group.early.add(oneIf(ratio < 0.88))
		}
		group.pause.add(clamp(s.rhythm.at(i+1)/sinus, 0.4, 1.8))
		if both := (s.rhythm.at(i) + s.rhythm.at(i+1)) / sinus; known(both) {
			group.compensation.add(clamp(both, 1, 2.4))
			group.compensated.add(clamp(1.5-10*min(abs(both-2), abs(both-1.05)), 0, 1))
		}
		group.pCorrelation.add(v.beats[i].p.Correlation())
	}
	for g := range v.groups {
		group, shape := &v.groups[g], &s.Groups[g]
		group.relation.reference, group.fromOtherNormal, group.fromOtherEctopic = -1, unknown, unknown
		group.offFusionLine = 1
		group.pLagCorrelation, _ = s.bestLag(&s.groups[g].p, &s.groups[v.dominant].p, &s.pWeights, 8)
		for other := range min(len(v.groups), referenceGroups) {
			if other == g || s.Groups[other].Count < 3 {
				continue
			}
			nearest := &group.fromOtherNormal
			if v.groups[other].belief.conducted() < 0.5 {
				nearest = &group.fromOtherEctopic
				along, aside := s.onLine(&shape.QRS, &s.Groups[v.dominant].QRS, &s.Groups[other].QRS, &shape.Weights)
				if along > 0.08 && along < 0.8 && aside < group.offFusionLine {
					group.offFusionLine = aside
				}
			}
			if match, _ := s.Groups[other].Fit(&shape.QRS, shape.Weights, s.Leads); !(match.Distance() >= *nearest) {
				*nearest = match.Distance()
			}
		}
	}
}
