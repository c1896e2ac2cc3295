package adaptive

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
