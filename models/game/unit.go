package game

import (
	"math"
	"slices"
)

// Kind is a unit's transfer function. Below, s is a·x + b.
type Kind string

// The kinds of unit.
const (
	Linear      Kind = "linear"      // s
	Polynomial  Kind = "polynomial"  // Σⱼ aⱼ·Πᵢ xᵢ^pⱼᵢ + b
	Sigmoid     Kind = "sigmoid"     // 1 / (1 + exp(−s))
	Exponential Kind = "exponential" // c·exp(s) + d
	Sine        Kind = "sine"        // c·sin(s) + d
	Gaussian    Kind = "gaussian"    // c·exp(−b²·|x − a|²) + d
)

func allKinds() []Kind { return append(SimpleKinds(), Exponential, Sine, Gaussian) }

// SimpleKinds returns the three kinds that give plainer boundaries.
func SimpleKinds() []Kind { return []Kind{Linear, Polynomial, Sigmoid} }

const (
	mostInputs = 6
	mostTerms  = 6
	mostPower  = 3
)

// unit is one neuron.
type unit struct {
	Kind   Kind  `json:"kind"`
	Inputs []int `json:"inputs"`
	// Powers holds each term of a polynomial, with one power an input.
	Powers [][]int `json:"powers,omitempty"`
	// Coefficients are a, b, c and d, as far as the kind has them.
	Coefficients []float64 `json:"coefficients"`
}

func (u unit) coefficientCount() int {
	switch u.Kind {
	case Polynomial:
		return len(u.Powers) + 1
	case Linear, Sigmoid:
		return len(u.Inputs) + 1
	default:
		return len(u.Inputs) + 3
	}
}

func (u unit) valid(signals int) bool {
	within := func(values []int, end int) bool {
		return !slices.ContainsFunc(values, func(value int) bool { return value < 0 || value >= end })
	}
	for _, term := range u.Powers {
		if len(term) != len(u.Inputs) || !within(term, mostPower+1) {
			return false
		}
	}
	return slices.Contains(allKinds(), u.Kind) && len(u.Inputs) <= mostInputs && within(u.Inputs, signals) &&
		len(u.Coefficients) == u.coefficientCount()
}

// output is the unit's value, held near the targets so that an outlier cannot
// swamp the layers above.
func (u unit) output(x []float64) float64 {
	if value := u.value(x, nil); value > -1 {
		return min(value, 2)
	}
	return -1
}

// value also fills gradient, unless it is nil, with the derivatives by the coefficients.
func (u unit) value(x, gradient []float64) float64 {
	switch u.Kind {
	case Polynomial:
		return u.polynomial(x, gradient)
	case Gaussian:
		return u.gaussian(x, gradient)
	}
	n, a := len(x), u.Coefficients
	s := a[n]
	for i, input := range x {
		s += a[i] * input
	}
	value, slope := s, 1.0
	switch u.Kind {
	case Sigmoid:
		value = 1 / (1 + math.Exp(-s))
		slope = value * (1 - value)
	case Exponential:
		value = math.Exp(s)
		slope = value
	case Sine:
		value, slope = math.Sincos(s)
	}
	if len(a) > n+1 {
		if gradient != nil {
			gradient[n+1], gradient[n+2] = value, 1
		}
		value, slope = a[n+1]*value+a[n+2], a[n+1]*slope
	}
	if gradient != nil {
		for i, input := range x {
			gradient[i] = slope * input
		}
		gradient[n] = slope
	}
	return value
}

func (u unit) polynomial(x, gradient []float64) float64 {
	value := u.Coefficients[len(u.Powers)]
	for j, powers := range u.Powers {
		term := 1.0
		for i, power := range powers {
			for range power {
				term *= x[i]
			}
		}
		if value += u.Coefficients[j] * term; gradient != nil {
			gradient[j] = term
		}
	}
	if gradient != nil {
		gradient[len(u.Powers)] = 1
	}
	return value
}

func (u unit) gaussian(x, gradient []float64) float64 {
	n, a := len(x), u.Coefficients
	b, c, d := a[n], a[n+1], a[n+2]
	var squared float64
	for i, input := range x {
		squared += (input - a[i]) * (input - a[i])
	}
	bump := math.Exp(-b * b * squared)
	if gradient != nil {
		for i, input := range x {
			gradient[i] = 2 * c * bump * b * b * (input - a[i])
		}
		gradient[n], gradient[n+1], gradient[n+2] = -2*c*bump*b*squared, bump, 1
	}
	return c*bump + d
}
