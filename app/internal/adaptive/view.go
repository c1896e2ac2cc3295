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
	// sinusP and late have an entry for each pStride.
	sinusP []template.Shape
	late   []lateView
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
	v.conducted = newRhythm(s.conductedIntervals())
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
	intervals := make([]float32, len(s.Beats))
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
	votes := make([][referenceGroups]float32, len(s.rhythm.around))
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

func (s *scene) averagePWaves() {
	v := &s.view
	v.sinusP = s.localPWaves(0.7, func(i int) float32 { return s.sinusShare(i)*s.sinusShare(i) + 1e-4 })
	v.earlyP, v.earlyWeight = template.Shape{}, 0
	for i := range s.beats {
		if weight := s.earlyWeight(i); weight > 0 {
			v.earlyP.Add(&s.beats[i].p, weight, s.Leads)
			v.earlyWeight += weight
		}
	}
	v.earlyP.Finish(1/(v.earlyWeight+tiny), s.Leads)
}

func (s *scene) earlyWeight(i int) float32 {
	if share := s.view.beliefs[i][atrial]; share > 0.3 {
		return share * s.pCalm(i)
	}
	return 0
}

// pCalm is below 1 for a P wave so large that it must be noise.
func (s *scene) pCalm(i int) float32 {
	return 1 / (1 + s.pWeights.Dot(s.beats[i].p.Energy)/400)
}

// localPWaves returns a weighted mean of the P waves around each pStride. It
// reaches as far as it must to find some with weight.
func (s *scene) localPWaves(decay float32, weight func(beat int) float32) []template.Shape {
	means := make([]template.Shape, (len(s.beats)+pStride-1)/pStride)
	totals := make([]float32, len(means))
	for i := range s.beats {
		if w := weight(i); w > 0.01 || (w > 0 && i%pStride == 0) {
			w *= s.pCalm(i)
			means[i/pStride].Add(&s.beats[i].p, w, s.Leads)
			totals[i/pStride] += w
		}
	}
	spread(len(means), func(to, from int) {
		// Little weight is carried further than much, which bridges long ectopic runs.
		carry := decay
		if totals[from] < 4 {
			carry = 0.97
		}
		means[to].Add(&means[from], carry, s.Leads)
		totals[to] += carry * totals[from]
	})
	for i := range means {
		means[i].Finish(1/(totals[i]+tiny), s.Leads)
	}
	return means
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

// fading is a mean that forgets a value as later ones bring weight.
type fading struct{ mean }

func (f *fading) push(value, weight, rate float32) {
	if known(value) {
		keep := 1 - rate*weight
		f.sum, f.weight = f.sum*keep+value*weight, f.weight*keep+weight
	}
}

func (m *mean) join(other mean) { m.sum, m.weight = m.sum+other.sum, m.weight+other.weight }

// sinusShare is the belief that a beat is normal, unless it lies deep in a fast run
// that began abruptly. Such a run must not become its own yardstick.
func (s *scene) sinusShare(i int) float32 {
	if entry := s.view.conducted.entries[i]; entry.beats > 3 && s.view.conducted.at(i) < 0.75*entry.level {
		return 0
	}
	return s.view.beliefs[i][regular]
}

// sinusWeight says how far a beat's interval is one between two normal beats.
// Where there are none, as in bigeminy, the interval before a normal beat serves.
func (s *scene) sinusWeight(i int) float32 {
	if i < 1 || i >= len(s.Beats) {
		return 0
	}
	beliefs := s.view.beliefs
	return s.sinusShare(i)*(0.04*beliefs[i-1].conducted()+0.01+0.95*beliefs[i-1][regular]) + 1e-4
}

// averageNeighbours runs fading means towards each beat from both sides.
func (s *scene) averageNeighbours() {
	const near, middle, far = 0.35, 0.15, 0.06
	v := &s.view
	var all mean
	for _, direction := range [...]int{1, -1} {
		var sinus, variation, qrsResidual, pResidual, pLikeness fading
		for i := (len(v.beats) - 1) * (1 - direction) / 2; i >= 0 && i < len(v.beats); i += direction {
			beat, belief, rr := &v.beats[i], &v.beliefs[i], s.rhythm.at(i)
			if direction > 0 {
				beat.sinusBefore = sinus.mean
			} else {
				beat.sinusAfter = sinus.mean
			}
			beat.variation.join(variation.mean)
			beat.qrsResidual.join(qrsResidual.mean)
			beat.pResidual.join(pResidual.mean)
			beat.pLikeness.join(pLikeness.mean)

			weight, before := s.sinusWeight(i), s.rhythm.at(i-1)
			all.weigh(min(rr, 3), weight)
			sinus.push(min(rr, 3), weight, near)
			variation.push(clamp(abs(rr-before)/(rr+before)*2, 0, 0.3), weight*s.sinusWeight(i-1), far)
			qrsResidual.push(clamp(beat.qrs.Distance(), 0, 1), belief.conducted(), middle)
			pResidual.push(sqrt(abs(beat.p.Residual())), belief[regular], middle)
			pLikeness.push(beat.p.Correlation(), belief[regular], middle)
		}
	}
	v.sinusInterval = all.value()
}

// averageChanges tells fibrillation from frequent early beats. In fibrillation few
// intervals repeat, and each is independent of the last.
func (s *scene) averageChanges() {
	const rate, same = 0.025, 0.035
	v := &s.view
	for _, direction := range [...]int{1, -1} {
		var repeats, squares, products fading
		for i := (len(v.beats) - 1) * (1 - direction) / 2; i >= 0 && i < len(v.beats); i += direction {
			if i >= 2 {
				weight := v.beliefs[i].conducted() * v.beliefs[i-1].conducted() * v.beliefs[i-2].conducted()
				rr, before, median := s.rhythm.at(i), s.rhythm.at(i-1), s.rhythm.around[i/stride].median
				a, b := clamp(rr/median-1, -0.6, 0.6), clamp(before/median-1, -0.6, 0.6)
				change := abs(rr - before)
				if alternating := 1.5 * abs(rr-s.rhythm.at(i-2)); alternating < change {
					change = alternating
				}
				repeats.push(clamp(2-change/(same*rr)*1.5, 0, 1), weight, rate)
				squares.push((a*a+b*b)/2+1e-5, weight, rate)
				products.push(a*b, weight, rate)
			}
			v.beats[i].repeats.join(repeats.mean)
			v.beats[i].changeSquare.join(squares.mean)
			v.beats[i].changeProduct.join(products.mean)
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
		group.pLagCorrelation, _ = s.bestLag(&s.groups[g].p, &s.groups[v.dominant].p, s.pWeights, 8)
		for other := range min(len(v.groups), referenceGroups) {
			if other == g || s.Groups[other].Count < 3 {
				continue
			}
			nearest := &group.fromOtherNormal
			if v.groups[other].belief.conducted() < 0.5 {
				nearest = &group.fromOtherEctopic
				along, aside := s.onLine(&shape.QRS, &s.Groups[v.dominant].QRS, &s.Groups[other].QRS, shape.Weights)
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
