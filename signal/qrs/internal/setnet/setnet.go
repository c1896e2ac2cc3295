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
)

// Shape gives a network's sizes.
type Shape struct {
	// Member and Common count the inputs of one member and of the whole set.
	Member, Common int
	// Pooled and Hidden count the units of the two layers, in multiples of four.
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
	// units has a row of Pooled values for each member, and shares a weight.
	units, shares  []float32
	joined, hidden []float32
}

// Scorer returns a new scorer for the network.
func (n Net) Scorer() *Scorer {
	return &Scorer{
		shape: n.Shape, weights: n.Shape.split(n.Weights),
		joined: make([]float32, n.Shape.Pooled+n.Shape.Common), hidden: make([]float32, n.Shape.Hidden),
	}
}

// Score returns the log odds of a yes.
func (s *Scorer) Score(input Input) float32 {
	width, pooled := s.shape.Member, s.shape.Pooled
	count := len(input.Members) / width
	s.units = slices.Grow(s.units[:0], count*pooled)[:count*pooled]
	s.shares = s.shares[:0]
	for member := range count {
		units := s.units[member*pooled:][:pooled]
		dense(units, s.weights.member, s.weights.memberBias, input.Members[member*width:][:width])
		s.shares = append(s.shares, dot(s.weights.attention, units))
	}
	softmax(s.shares)
	clear(s.joined[:pooled])
	for member, share := range s.shares {
		addScaled(s.joined[:pooled], share, s.units[member*pooled:])
	}
	copy(s.joined[pooled:], input.Common)
	dense(s.hidden, s.weights.hidden, s.weights.hiddenBias, s.joined)
	return s.weights.outputBias[0] + dot(s.weights.output, s.hidden)
}

// dense works out four units at once, so that their sums do not wait on each other.
func dense(units, weights, bias, inputs []float32) {
	size := len(inputs)
	for unit := 0; unit+3 < len(units); unit += 4 {
		rows := weights[unit*size:]
		w0, w1, w2, w3 := rows[:size], rows[size:][:size], rows[2*size:][:size], rows[3*size:][:size]
		s0, s1, s2, s3 := bias[unit], bias[unit+1], bias[unit+2], bias[unit+3]
		for i, x := range inputs {
			s0 += w0[i] * x
			s1 += w1[i] * x
			s2 += w2[i] * x
			s3 += w3[i] * x
		}
		units[unit], units[unit+1], units[unit+2], units[unit+3] = relu(s0), relu(s1), relu(s2), relu(s3)
	}
}

// relu clears a negative value by its sign bit, since a branch here is a coin toss.
func relu(x float32) float32 {
	bits := math.Float32bits(x)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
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
