package template

import "math"

// slopeReach is how far from a beat's mark its slopes are looked for: 200 ms.
const slopeReach = 24

// slopeLevels holds each lead's typical slope energy in and beside a QRS complex.
type slopeLevels struct{ within, beside PerLead }

func (r *Reader) slopeEnergy(lead, beat, offset int) (energy float32) {
	window := (*[18]float32)(r.traces[lead][int(r.places[beat])+offset-8:])
	for i := range len(window) - 2 {
		energy += (window[i+2] - window[i]) * (window[i+2] - window[i])
	}
	return energy
}

func (r *Reader) slopeLevels() (levels slopeLevels) {
	for lead := range r.set.Leads {
		levels.within[lead] = r.typical(func(beat int) float32 { return r.slopeEnergy(lead, beat, 0) })
		levels.beside[lead] = min(levels.within[lead], r.typical(func(beat int) float32 { return r.slopeEnergy(lead, beat, -slopeReach) }))
	}
	return levels
}

// slopeWeights makes the leads' QRS slopes count alike, except that a lead counts
// for less where its complexes hardly stand out from what lies beside them.
func (r *Reader) slopeWeights(beat int, levels *slopeLevels) (weights PerLead) {
	for lead := range r.set.Leads {
		var burst float32
		if before, usual := r.slopeEnergy(lead, beat, -slopeReach), 4*levels.beside[lead]; before > usual {
			burst = max(0, min(before, r.slopeEnergy(lead, beat, slopeReach))-usual)
		}
		weights[lead] = 1 / (levels.within[lead] + 10*levels.beside[lead] + 30*burst)
	}
	return weights
}

// centreOfSlopes returns the middle of the QRS complex near a place. Marks lie on
// whichever peak a person or detector chose; this is the same for like beats.
func (r *Reader) centreOfSlopes(place float64, weights PerLead) float64 {
	const radius, steps, furthest = 14, 3, 10
	var energy [2*slopeReach + 1]float32
	first := int(place) - slopeReach
	for lead := range r.set.Leads {
		addSlopeEnergy(energy[:], r.traces[lead][first-1:], weights[lead])
	}
	centre := float32(place - float64(first))
	for range steps {
		var mass, moment float32
		from := max(0, int(centre)-radius+1)
		offset := float32(from) - centre
		for _, e := range energy[from:min(len(energy), int(centre)+radius+1)] {
			weighted := e * (radius*radius - offset*offset)
			mass += weighted
			moment += weighted * offset
			offset++
		}
		if !(mass > 0 && mass < math.MaxFloat32/radius) {
			break
		}
		centre = max(slopeReach-furthest, min(slopeReach+furthest, centre+moment/mass))
	}
	return float64(first) + float64(centre)
}

// weighLeads sets each beat's noise and weights. A beat's noise is judged by how
// well its neighbours repeat, so that an odd beat does not pass for a noisy one.
func (r *Reader) weighLeads() {
	// floor is the noise below which one lead is no better than another.
	const floor = 0.02
	beats := r.set.Beats
	r.scratch = resize(r.scratch, len(beats))
	for lead := range r.set.Leads {
		residuals := r.scratch
		nearestResiduals(beats, lead, residuals)
		for i := range beats {
			var noises, energies [5]float32
			for k := range noises {
				j := max(0, min(len(beats)-1, i+k-2))
				noises[k], energies[k] = residuals[j], beats[j].QRS.Energy[lead]
			}
			beats[i].Noise[lead] = median5(noises)
			beats[i].Weights[lead] = min(1, median5(energies))/(beats[i].Noise[lead]+floor) + Tiny
		}
	}
	for i := range beats {
		weights := &beats[i].Weights
		total := weights[0] + weights[1] + weights[2]
		for lead := range weights {
			weights[lead] /= total
		}
	}
}

// nearestResiduals finds how much each beat differs, on one lead, from the most
// like of the two beats on either side.
func nearestResiduals(beats []Beat, lead int, residuals []float32) {
	for i := range beats {
		own := &beats[i].QRS
		residuals[i] = own.Energy[lead]
		for j := max(0, i-2); j < i; j++ {
			residual := Abs(own.MatchLead(&beats[j].QRS, lead).Residual())
			residuals[i], residuals[j] = min(residuals[i], residual), min(residuals[j], residual)
		}
	}
}

// median5 compares the numbers' bits, which for those that are not negative are
// in the same order and need no branches.
func median5(v [5]float32) float32 {
	a, b, c, d, e := math.Float32bits(v[0]), math.Float32bits(v[1]), math.Float32bits(v[2]), math.Float32bits(v[3]), math.Float32bits(v[4])
	low, high := max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
	return math.Float32frombits(max(min(low, high), min(max(low, high), e)))
}
