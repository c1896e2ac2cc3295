package svm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/numeric"
)

const maxDegree = 10

// Kernel is a measure of likeness between two scaled rows. Its zero value is
// RBF(0). A gamma of 0 stands for one over the number of scaled columns.
type Kernel struct {
	polynomial bool
	formula    formula
}

// Linear returns the kernel whose machine is a plane.
func Linear() Kernel { return Polynomial(1, 1) }

// Polynomial returns the kernel (1 + γ x·y)^degree, for a degree from 1 to 10.
func Polynomial(degree int, gamma float64) Kernel { return Kernel{true, formula{degree, gamma}} }

// RBF returns the kernel exp(−γ|x−y|²).
func RBF(gamma float64) Kernel { return Kernel{formula: formula{Gamma: gamma}} }

// formula is (1 + γ x·y)^Degree, or exp(−γ|x−y|²) when Degree is 0.
type formula struct {
	Degree int     `json:"degree"`
	Gamma  float64 `json:"gamma"`
}

func (k formula) valid() bool {
	return k.Gamma >= 0 && numeric.Known(k.Gamma) && k.Degree >= 0 && k.Degree <= maxDegree
}

func (k formula) at(x, y []float64) float64 {
	var value [1]float64
	evaluate(k, value[:], x, [][]float64{y})
	return value[0]
}

// evaluate fills dst with the kernel between x and each row.
func evaluate[Value float32 | float64](k formula, dst []Value, x []float64, rows [][]float64) {
	if k.Degree == 0 {
		gaussians(k.Gamma, dst, x, rows)
		return
	}
	for i, row := range rows {
		base, value := 1+k.Gamma*floats.Dot(x, row), 1.0
		for range k.Degree {
			value *= base
		}
		dst[i] = Value(value)
	}
}

// monomialCount returns the size of the explicit space, or a huge number.
func monomialCount(columns, degree int) int {
	count := 1
	for d := 1; d <= degree && count < 1<<30; d++ {
		count = count * (columns + d) / d
	}
	return count
}

// expand fills dst with 1, then the columns of x, then their products of each
// higher degree.
func expand(dst, x []float64, degree int) {
	dst[0] = 1
	copy(dst[1:], x)
	previous, next := 1, 1+len(x)
	for d := 2; d <= degree; d++ {
		// Column j multiplies the monomials of one degree less in columns 0 to j,
		// which are a prefix of their block.
		block, count := next, 1
		for j, value := range x {
			out := dst[next:][:count]
			for i, factor := range dst[previous:][:count] {
				out[i] = factor * value
			}
			next += count
			if d == 2 {
				count++ // The same as below, without the division.
			} else {
				count = count * (j + d) / (j + 1)
			}
		}
		previous = block
	}
}

// space is a polynomial kernel's feature map: φ(x) is expand(x) times scales.
type space struct {
	degree int
	scales []float64
}

func newSpace(columns int, kernel formula) space {
	// A term knows its squared scale, its last column, and that column's power.
	type term struct {
		weight      float64
		last, power int
	}
	s, block := space{kernel.Degree, []float64{1}}, []term{{weight: 1}}
	for d := 1; d <= kernel.Degree; d++ {
		var next []term
		for column := range columns {
			for _, parent := range block {
				if parent.last > column {
					break
				}
				power := 1
				if parent.last == column {
					power += parent.power
				}
				weight := parent.weight * kernel.Gamma * float64(kernel.Degree-d+1) / float64(power)
				next, s.scales = append(next, term{weight, column, power}), append(s.scales, math.Sqrt(weight))
			}
		}
		block = next
	}
	return s
}

// duel returns the duel with weights w in φ's terms, of which the first is the bias.
func (s space) duel(w []float64) duel {
	weights := floats.MulTo(make([]float64, len(w)), w, s.scales)
	weights[0] = 0
	return duel{Weights: weights, Bias: w[0]}
}

// collapse turns a duel over support vectors into one over monomials.
func (s space) collapse(dual duel, p problem) duel {
	coefficient := map[int]float64{}
	for i, id := range dual.Support {
		coefficient[id] = dual.Weights[i]
	}
	w, monomials := make([]float64, len(s.scales)), make([]float64, len(s.scales))
	for i, id := range p.ids {
		expand(monomials, p.rows[i], s.degree)
		floats.AddScaled(w, coefficient[id], monomials)
	}
	floats.Mul(w, s.scales)
	w[0] += dual.Bias
	return s.duel(w)
}
