package boost

import (
	"math"
	"slices"
)

const (
	// binCount includes bin 0, which holds the missing values.
	binCount = 64
	// quantileRows is how many rows are enough to place the bins.
	quantileRows = 8000
)

// binned is a table whose values are replaced by their bins.
type binned struct {
	// edges holds each column's rising thresholds. A value's bin is one more
	// than the number of them that it exceeds.
	edges [][]float32
	bins  []uint8
}

func (b *binned) columns() int { return len(b.edges) }

func (b *binned) row(row int) []uint8 { return b.bins[row*len(b.edges):][:len(b.edges)] }

func binTable(rows [][]float64, trends []Trend) binned {
	table := binned{edges: make([][]float32, len(rows[0])), bins: make([]uint8, len(rows)*len(rows[0]))}
	padded := make([][binCount]float32, table.columns())
	var used []int
	for column := range table.edges {
		if trendOf(trends, column) == Unused {
			continue
		}
		used = append(used, column)
		table.edges[column] = quantileEdges(rows, column)
		for i := copy(padded[column][:], table.edges[column]); i < binCount; i++ {
			padded[column][i] = float32(math.Inf(1))
		}
	}
	for i, row := range rows {
		bins := table.row(i)
		for _, column := range used {
			if value := row[column]; !math.IsNaN(value) {
				bins[column] = uint8(1 + edgesBelow(&padded[column], float32(value)))
			}
		}
	}
	return table
}

// edgesBelow is a binary search without branches, which would be mispredicted.
func edgesBelow(edges *[binCount]float32, value float32) int {
	count := 0
	for step := binCount / 2; step > 0; step /= 2 {
		count += step * oneIf(value > edges[(count+step-1)%binCount])
	}
	return count
}

func quantileEdges(rows [][]float64, column int) []float32 {
	var values []float32
	for i := 0; i < len(rows); i += 1 + len(rows)/quantileRows {
		if value := float32(rows[i][column]); math.Abs(float64(value)) <= math.MaxFloat32 {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	var edges []float32
	next := 0 // the place in values from which the next edge may be set
	for i := 1; i < len(values) && len(edges) < binCount-2; i++ {
		if i >= next && values[i] > values[i-1] {
			edges = append(edges, between(values[i-1], values[i]))
			next = i + (len(values)-i)/(binCount-1-len(edges))
		}
	}
	return edges
}

// between returns a threshold that high exceeds and low does not.
func between(low, high float32) float32 {
	if middle := low/2 + high/2; middle >= low && middle < high {
		return middle
	}
	return low
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
