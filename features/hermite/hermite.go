// Package hermite describes a beat by the coefficients of Hermite functions,
//
//	x(t) ≈ Σ cₙ·φₙ(t),  φₙ(t) = Hₙ(t/σ)·exp(−t²/2σ²) / √(σ·2ⁿ·n!·√π)
//
// after Ghomi, "Automatic Classification of Morphological Heart Arrhythmias",
// which fits 25 functions to 203 samples at 360 Hz.
//
// Where the paper is silent: the window is centred on the R peak; the width σ is
// one setting for all beats; and the coefficients are the least-squares fit,
// with a slight ridge because a window cuts wide functions short.
package hermite

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The paper's window around a beat, and its number of functions.
const (
	Rate = 360
	// Before is the number of samples that precede the R peak.
	Before    = 101
	Samples   = 203
	Functions = 25
)

// ridge is added to each function's squared length, which is 1 unless the window cuts it.
const ridge = 1e-4

// Basis is a set of Hermite functions on the window.
type Basis struct {
	functions [][]float64
	// solver holds the row that turns a window into each coefficient.
	solver *mat.Dense
}

// NewBasis returns the first count functions, of a width σ in samples.
func NewBasis(count int, width float64) (*Basis, error) {
	if count < 1 || count > Samples || !(width >= 1 && width <= Samples) {
		return nil, fmt.Errorf("a Hermite basis needs a count and a width from 1 to %d, not %d and %g", Samples, count, width)
	}
	table := mat.NewDense(count, Samples, nil)
	for i := range Samples {
		t := float64(i-Before) / width
		previous, value := 0.0, math.Exp(-t*t/2)/math.Sqrt(width*math.SqrtPi)
		for n := range count {
			table.Set(n, i, value)
			order := float64(n)
			previous, value = value, math.Sqrt(2/(order+1))*t*value-math.Sqrt(order/(order+1))*previous
		}
	}
	basis := &Basis{solver: new(mat.Dense)}
	var gram mat.Dense
	gram.Mul(table, table.T())
	for n := range count {
		gram.Set(n, n, gram.At(n, n)+ridge)
		basis.functions = append(basis.functions, table.RawRowView(n))
	}
	if err := basis.solver.Solve(&gram, table); err != nil {
		return nil, fmt.Errorf("a Hermite basis of width %g cannot be fitted: %w", width, err)
	}
	return basis, nil
}

// Function returns the samples of φₙ.
func (b *Basis) Function(n int) []float64 { return slices.Clone(b.functions[n]) }

// Append appends the coefficients of a window to dst. They are NaN if any sample
// is. It panics unless the window has [Samples] samples.
func (b *Basis) Append(dst, window []float64) []float64 {
	for n := range b.functions {
		dst = append(dst, floats.Dot(b.solver.RawRowView(n), window))
	}
	return dst
}

// Curve returns the window that coefficients stand for. There may be fewer of
// them than functions, but not more.
func (b *Basis) Curve(coefficients []float64) []float64 {
	curve := make([]float64, Samples)
	for n, coefficient := range coefficients {
		floats.AddScaled(curve, coefficient, b.functions[n])
	}
	return curve
}
