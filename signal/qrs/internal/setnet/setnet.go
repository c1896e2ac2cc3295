// Package setnet is a small neural network that judges a set of any size: here,
// the leads of one moment.
//
// Every member x goes through one shared layer, and is weighed by attention:
//
//	h = relu(A·x)    w = softmax(b·h)    score = d·relu(C·[Σ w·h, common])
//
// The score is the log odds of a yes. It does not depend on the order of the
// members. See Ilse, Tomczak and Welling, "Attention-based Deep Multiple
// Instance Learning", ICML 2018.
package setnet

import (
	"math"
	"slices"

	"ecgdesk/signal/internal/simd"
)

// Shape gives a network's sizes.
type Shape struct {
	// Member and Common count the inputs of one member and of the whole set.
	Member, Common int
	// Pooled and Hidden count the units of the two layers, in multiples of eight.
	Pooled, Hidden int
}

// Size returns the number of weights.
func (s Shape) Size() int {
	return (s.Member+2)*s.Pooled + (s.Pooled+s.Common+2)*s.Hidden + 1
}

// Net is a trained network. It is safe for concurrent use.
type Net struct {
	Shape   Shape
	Weights []float32
}

// Input is one set.
type Input struct {
	// Members holds the inputs of one member after another. It is not empty.
	Members []float32
	Common  []float32
}

// layers are views of a network's weights, or of their gradients.
type layers struct {
	member, memberBias, attention []float32
	hidden, hiddenBias, output    []float32
	outputBias                    []float32
}

func (s Shape) split(weights []float32) layers {
	take := func(count int) []float32 {
		part := weights[:count]
		weights = weights[count:]
		return part
	}
	return layers{
		take(s.Member * s.Pooled), take(s.Pooled), take(s.Pooled),
		take((s.Pooled + s.Common) * s.Hidden), take(s.Hidden), take(s.Hidden), take(1),
	}
}

// Scorer runs a network and holds the values of its units. It serves one
// goroutine.
type Scorer struct {
	shape   Shape
	weights layers
	// member and joining are the two layers' weights, laid out for speed.
	member, joining []float32
	// units has a row of Pooled values for each member, and shares a weight.
	units, shares  []float32
	joined, hidden []float32
}

// Scorer returns a new scorer for the network.
func (n Net) Scorer() *Scorer {
	weights := n.Shape.split(n.Weights)
	s := &Scorer{
		shape: n.Shape, weights: weights, member: slices.Clone(weights.member), joining: slices.Clone(weights.hidden),
		joined: make([]float32, n.Shape.Pooled+n.Shape.Common), hidden: make([]float32, n.Shape.Hidden),
	}
	s.layOut()
	return s
}

// layOut must follow every change of the weights.
func (s *Scorer) layOut() {
	simd.Interleave(s.member, s.weights.member, s.shape.Member)
	simd.Interleave(s.joining, s.weights.hidden, len(s.joined))
}

// Score returns the log odds of a yes.
func (s *Scorer) Score(input Input) float32 {
	width, pooled := s.shape.Member, s.shape.Pooled
	count := len(input.Members) / width
	s.units = slices.Grow(s.units[:0], count*pooled)[:count*pooled]
	s.shares = s.shares[:0]
	for member := range count {
		units := s.units[member*pooled:][:pooled]
		simd.Layer(units, s.member, s.weights.memberBias, input.Members[member*width:][:width])
		s.shares = append(s.shares, dot(s.weights.attention, units))
	}
	softmax(s.shares)
	clear(s.joined[:pooled])
	for member, share := range s.shares {
		addScaled(s.joined[:pooled], share, s.units[member*pooled:])
	}
	copy(s.joined[pooled:], input.Common)
	simd.Layer(s.hidden, s.joining, s.weights.hiddenBias, s.joined)
	return s.weights.outputBias[0] + dot(s.weights.output, s.hidden)
}

func softmax(values []float32) {
	top, sum := slices.Max(values), float32(0)
	for i, value := range values {
		if values[i] = 1; value < top {
			values[i] = float32(math.Exp(float64(value - top)))
		}
		sum += values[i]
	}
	for i := range values {
		values[i] /= sum
	}
}

func dot(a, b []float32) float32 {
	var sum float32
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func addScaled(dst []float32, factor float32, src []float32) {
	src = src[:len(dst)]
	for i, x := range src {
		dst[i] += factor * x
	}
}
