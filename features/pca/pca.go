// Package pca is principal component analysis: rows are centred and projected
// on the eigenvectors of their covariance matrix, largest eigenvalue first.
// Columns are not scaled, and must have no missing values.
//
// An eigenvector's sign is free, so each is given the one that makes its
// largest entry positive.
package pca

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Projection maps a row to its principal components.
type Projection struct {
	Mean []float64 `json:"mean"`
	// Axes holds one unit vector a component.
	Axes [][]float64 `json:"axes"`
	// Shares holds each component's part of the whole variance.
	Shares []float64 `json:"shares"`
}

// Fit returns every component of the rows, which must have one length.
func Fit(rows [][]float64) (Projection, error) {
	if len(rows) < 2 || len(rows[0]) == 0 {
		return Projection{}, errors.New("principal components need at least two rows and one column")
	}
	columns := len(rows[0])
	table, p := mat.NewDense(len(rows), columns, nil), Projection{Mean: make([]float64, columns)}
	for i, row := range rows {
		if len(row) != columns {
			return Projection{}, fmt.Errorf("row %d has %d values, and the first has %d", i+1, len(row), columns)
		}
		table.SetRow(i, row)
		floats.AddScaled(p.Mean, 1/float64(len(rows)), row)
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, table, nil)
	total := mat.Trace(&covariance)
	var eigen mat.EigenSym
	if !(total < math.MaxFloat64) || !eigen.Factorize(&covariance, true) {
		return Projection{}, errors.New("principal components cannot be found where values are missing or infinite")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i := columns - 1; i >= 0; i-- {
		axis := mat.Col(nil, i, &vectors)
		if floats.Max(axis) < -floats.Min(axis) {
			floats.Scale(-1, axis)
		}
		p.Axes = append(p.Axes, axis)
		p.Shares = append(p.Shares, max(0, eigen.RawValues()[i])/max(total, math.SmallestNonzeroFloat64))
	}
	return p, nil
}

// First keeps at most count components.
func (p Projection) First(count int) Projection {
	count = min(max(0, count), len(p.Axes))
	return Projection{p.Mean, p.Axes[:count], p.Shares[:count]}
}

// Explaining keeps the fewest components that hold the given share of the variance.
func (p Projection) Explaining(share float64) Projection {
	// Shares that should add up exactly may fall short by their rounding.
	const rounding = 1e-12
	count := 0
	for ; count < len(p.Shares) && share > rounding; count++ {
		share -= p.Shares[count]
	}
	return p.First(count)
}

// Append appends the components of row to dst. It passes over any further
// columns, and panics if there are too few.
func (p Projection) Append(dst, row []float64) []float64 {
	row = slices.Clip(row)[:len(p.Mean)]
	for _, axis := range p.Axes {
		var sum float64
		for i, weight := range axis[:len(row)] {
			sum += weight * (row[i] - p.Mean[i])
		}
		dst = append(dst, sum)
	}
	return dst
}

// Check returns an error unless the projection is for rows of the given length.
func (p Projection) Check(columns int) error {
	fits := len(p.Mean) == columns && len(p.Shares) == len(p.Axes)
	for _, axis := range p.Axes {
		fits = fits && len(axis) == columns
	}
	if !fits {
		return errors.New("its principal components are incomplete")
	}
	return nil
}
