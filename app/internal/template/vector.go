package template

import "math"

// VectorLength is the number of samples in a [Vector]: 267 ms.
const VectorLength = 32

// Vector is a part of one lead's wave, made ready for comparing: it is centred
// on zero and fades out at both ends.
type Vector [VectorLength]float32

// taper is flat over the middle half and falls as a cosine over each quarter.
var taper, taperSum = func() (window Vector, sum float32) {
	for i := range window {
		fromEdge := (float64(min(i, VectorLength-1-i)) + 0.5) / (VectorLength / 4)
		window[i] = float32(0.5 - 0.5*math.Cos(math.Pi*min(1, fromEdge)))
		sum += window[i]
	}
	return window, sum
}()

// ramp is a straight line through the middle, and rampProbe measures how much
// of it a stretch holds.
var ramp, rampProbe = func() (line, probe Vector) {
	for i := range line {
		line[i] = float32(i) - (VectorLength-1)/2.0
		probe[i] = line[i] * taper[i]
	}
	scale(probe[:], 1/dot(&probe, &line))
	return line, probe
}()

// Cut sets v to the first samples given, less their mean.
func (v *Vector) Cut(samples []float32) {
	source := (*Vector)(samples)
	v.level(source, source.Dot(&taper)/taperSum, 0)
}

// CutLevel is [Vector.Cut] that removes the slope too, for waves that are small
// beside the baseline's wander.
func (v *Vector) CutLevel(samples []float32) {
	source := (*Vector)(samples)
	v.level(source, source.Dot(&taper)/taperSum, source.Dot(&rampProbe))
}

// Scale multiplies v by a factor.
func (v *Vector) Scale(factor float32) { scale(v[:], factor) }

// Slope returns the change of v from sample to sample.
func (v *Vector) Slope() (slope Vector) {
	for i := 1; i < VectorLength-1; i++ {
		slope[i] = (v[i+1] - v[i-1]) / 2
	}
	return slope
}

// Delayed returns v moved later by a number of samples.
func (v *Vector) Delayed(lag int) (moved Vector) {
	copy(moved[max(0, lag):], v[max(0, -lag):])
	return moved
}

// PerLead holds one number for each lead. Those of absent leads are 0.
type PerLead [MaxLeads]float32

// Dot returns the sum over leads of the products.
func (p *PerLead) Dot(q *PerLead) float32 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

// Shape is the same part of a beat on every lead.
type Shape struct {
	Leads  [MaxLeads]Vector
	Energy PerLead
}

// Add adds another shape times a factor. [Shape.Finish] must follow.
func (s *Shape) Add(other *Shape, factor float32, leads int) {
	for lead := range leads {
		AddScaled(s.Leads[lead][:], other.Leads[lead][:], factor)
	}
}

// Finish scales a sum of shapes by a factor and works out its energy.
func (s *Shape) Finish(factor float32, leads int) {
	s.Energy = PerLead{}
	for lead := range leads {
		v := &s.Leads[lead]
		if factor != 1 {
			v.Scale(factor)
		}
		s.Energy[lead] = v.Dot(v)
	}
}

// Slope returns the shape's rate of change.
func (s *Shape) Slope(leads int) (slope Shape) {
	for lead := range leads {
		slope.Leads[lead] = s.Leads[lead].Slope()
	}
	slope.Finish(1, leads)
	return slope
}

// Delayed returns the shape moved later by a number of samples.
func (s *Shape) Delayed(lag, leads int) (moved Shape) {
	for lead := range leads {
		moved.Leads[lead] = s.Leads[lead].Delayed(lag)
	}
	moved.Finish(1, leads)
	return moved
}

// Match is the weighted inner products of two shapes, from which every measure
// of their likeness follows.
type Match struct {
	Cross, Own, Other float32
}

// Tiny keeps divisions finite. It is far below the energy of any real wave,
// since a typical QRS complex has an energy of 1.
const Tiny = 1e-9

// Match compares s with another shape, weighing the leads.
func (s *Shape) Match(other *Shape, weights *PerLead, leads int) Match {
	return Match{s.Dot(other, weights, leads), weights.Dot(&s.Energy), weights.Dot(&other.Energy)}
}

// MatchLead compares s with another shape on one lead.
func (s *Shape) MatchLead(other *Shape, lead int) Match {
	return Match{s.Leads[lead].Dot(&other.Leads[lead]), s.Energy[lead], other.Energy[lead]}
}

// Residual returns the energy of the shapes' difference.
func (m Match) Residual() float32 { return m.Own + m.Other - 2*m.Cross }

// Distance returns the residual over the shapes' mean energy: 0 for equal
// shapes, 2 for unrelated ones and 4 for opposite ones.
func (m Match) Distance() float32 { return 2 * m.Residual() / (m.Own + m.Other + Tiny) }

// Correlation runs from -1 to 1, and takes no account of size.
func (m Match) Correlation() float32 { return m.Cross / (Sqrt(m.Own*m.Other) + Tiny) }

// Sqrt is the square root of a float32.
func Sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Abs is the magnitude of a float32.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
