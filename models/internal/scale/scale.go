// Package scale turns a table's rows into vectors that distances and dot
// products can work on. A learner fits a [Scaler] to its training rows and keeps
// it in its model. [models.Scaling] describes the result.
package scale

import (
	"maps"
	"math"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
)

// farthest bounds a scaled value, so that its powers stay finite.
const farthest = 1e12

// Scaler holds one entry for each column of the table.
type Scaler []Column

// Column says how one column is scaled.
type Column struct {
	// Fill stands in for a missing value.
	Fill   float64 `json:"fill"`
	Offset float64 `json:"offset"`
	Factor float64 `json:"factor"`
	// Categories lists the values of a nominal column.
	Categories []float64 `json:"categories,omitempty"`
}

// Fit learns the scaling of each column.
func Fit(data models.Dataset, kind models.Scaling) Scaler {
	scaler := make(Scaler, data.Columns())
	known := make([]float64, 0, len(data.Rows))
	for column := range scaler {
		known = known[:0]
		for _, row := range data.Rows {
			if numeric.Known(row[column]) {
				known = append(known, row[column])
			}
		}
		switch {
		case len(known) == 0:
		case numeric.Nominal(data, column):
			scaler[column] = nominalColumn(known)
		default:
			scaler[column] = numericColumn(known, kind)
		}
	}
	return scaler
}

func nominalColumn(values []float64) Column {
	counts := map[float64]int{}
	for _, value := range values {
		counts[value]++
	}
	categories := slices.Sorted(maps.Keys(counts))
	commonest := slices.MaxFunc(categories, func(a, b float64) int { return counts[a] - counts[b] })
	return Column{Fill: commonest, Factor: 1 / math.Sqrt2, Categories: categories}
}

func numericColumn(values []float64, kind models.Scaling) Column {
	var mean, variance float64
	for _, value := range values {
		mean += value
	}
	mean /= float64(len(values))
	for _, value := range values {
		variance += (value - mean) * (value - mean) / float64(len(values))
	}
	least, greatest := slices.Min(values), slices.Max(values)
	switch {
	case kind == models.ScaleNone:
		return Column{Fill: mean, Factor: 1}
	case least == greatest || variance == 0:
		return Column{Fill: mean, Offset: mean}
	case kind == models.ScaleRange:
		return Column{Fill: mean, Offset: least, Factor: 1 / (greatest - least)}
	default:
		return Column{Fill: mean, Offset: mean, Factor: 1 / math.Sqrt(variance)}
	}
}

// Width returns the length of a scaled row.
func (s Scaler) Width() int {
	width := 0
	for i := range s {
		width += max(1, len(s[i].Categories))
	}
	return width
}

// Append appends the scaled form of row to dst. It ignores any further columns.
func (s Scaler) Append(dst, row []float64) []float64 {
	for i := range s {
		column, value := &s[i], row[i]
		if !numeric.Known(value) {
			value = column.Fill
		}
		if len(column.Categories) == 0 {
			if value = (value - column.Offset) * column.Factor; !(math.Abs(value) <= farthest) {
				value = math.Copysign(farthest, value)
			}
			dst = append(dst, value)
		}
		for _, category := range column.Categories {
			if value == category {
				dst = append(dst, column.Factor)
			} else {
				dst = append(dst, 0)
			}
		}
	}
	return dst
}

// All returns the scaled form of every row.
func (s Scaler) All(rows [][]float64) [][]float64 {
	scaled := numeric.Matrix(len(rows), s.Width())
	for i, row := range rows {
		s.Append(scaled[i][:0], row)
	}
	return scaled
}

// Check returns an error unless the scaler is for rows of the given length.
func (s Scaler) Check(columns int) error { return learn.CheckColumns(len(s), columns) }
