// Package numeric holds the small sums that several learners share. Each adds
// in a fixed order, so that training repeats exactly.
package numeric

import (
	"math"
	"slices"

	"ecgdesk/models"
)

// SquaredDistance returns |a−b|².
func SquaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	i := 1
	for ; i < len(a); i += 2 {
		d, e := a[i-1]-b[i-1], a[i]-b[i]
		even += d * d
		odd += e * e
	}
	if i == len(a) {
		d := a[i-1] - b[i-1]
		even += d * d
	}
	return even + odd
}

// Softmax turns logits into shares, in place.
func Softmax(values []float64) {
	top := math.Inf(-1)
	for _, value := range values {
		top = max(top, value)
	}
	for i, value := range values {
		values[i] = math.Exp(value - top)
	}
	Normalise(values)
}

// Normalise scales values to sum to 1, or makes them equal if it cannot.
func Normalise(values []float64) {
	var sum float64
	for _, value := range values {
		sum += value
	}
	for i := range values {
		if sum > 0 && sum <= math.MaxFloat64 {
			values[i] /= sum
		} else {
			values[i] = 1 / float64(len(values))
		}
	}
}

// Weight returns the importance of one row.
func Weight(data models.Dataset, row int) float64 {
	if data.Weights == nil {
		return 1
	}
	return data.Weights[row]
}

// Known reports whether a value is neither missing nor infinite.
func Known(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

// Nominal reports whether a column's values are categories.
func Nominal(data models.Dataset, column int) bool {
	return data.Nominal != nil && data.Nominal[column]
}

// Distinct returns a column's known values, each once and in rising order.
func Distinct(data models.Dataset, column int) []float64 {
	var values []float64
	for _, row := range data.Rows {
		if Known(row[column]) {
			values = append(values, row[column])
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// RowsByClass lists each class's rows, leaving out those of no weight.
func RowsByClass(data models.Dataset) [][]int {
	rows := make([][]int, data.Classes)
	for row, label := range data.Labels {
		if Weight(data, row) > 0 {
			rows[label] = append(rows[label], row)
		}
	}
	return rows
}

// Matrix returns rows that lie in one block of memory.
func Matrix(rows, columns int) [][]float64 {
	block, matrix := make([]float64, rows*columns), make([][]float64, rows)
	for i := range matrix {
		matrix[i] = block[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return matrix
}

// AllOfLength reports whether every row has the given length.
func AllOfLength(rows [][]float64, length int) bool {
	for _, row := range rows {
		if len(row) != length {
			return false
		}
	}
	return true
}

// Round keeps the given number of decimals, which makes a stored model smaller.
func Round(values []float64, decimals int) {
	scale := math.Pow10(decimals)
	for i, value := range values {
		values[i] = math.Round(value*scale)/scale + 0 // Adding zero drops the sign of −0.
	}
}
