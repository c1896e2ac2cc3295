// Package models holds what all learners share: a [Dataset] goes into a
// [Learner], a [Classifier] comes out, and a [File] stores it. It knows nothing
// of ECG. Each learner has a package below this one.
package models

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// Dataset is a table of examples with their classes.
type Dataset struct {
	// Rows holds one example a row. NaN is a missing value.
	Rows [][]float64
	// Labels holds each row's class, from 0 to Classes-1.
	Labels  []int
	Classes int
	// Weights gives each row's importance. Nil means equal weights.
	Weights []float64
	// Nominal marks the columns whose values are categories. Nil means none.
	Nominal []bool
}

// Learner fits a classifier. Its fields are its settings, and the same
// settings and data always give the same classifier.
type Learner interface {
	Fit(ctx context.Context, data Dataset) (Classifier, error)
}

// Classifier judges rows. It holds any scaling that it needs, is safe for
// concurrent use, and survives a round trip through encoding/json.
type Classifier interface {
	// Scores fills dst, which has one entry a class, with shares that sum to
	// 1. The likeliest class has the largest.
	Scores(row, dst []float64)
}

// Predict returns the likeliest of the given number of classes for each row.
func Predict(classifier Classifier, classes int, rows [][]float64) []int {
	scores := make([]float64, classes)
	labels := make([]int, len(rows))
	for i, row := range rows {
		classifier.Scores(row, scores)
		labels[i] = floats.MaxIdx(scores)
	}
	return labels
}

// Columns returns the number of values in a row.
func (d Dataset) Columns() int {
	if len(d.Rows) == 0 {
		return 0
	}
	return len(d.Rows[0])
}

// Subset returns the given rows, which it shares with d.
func (d Dataset) Subset(rows []int) Dataset {
	subset := Dataset{Rows: make([][]float64, len(rows)), Labels: make([]int, len(rows)), Classes: d.Classes, Nominal: d.Nominal}
	if d.Weights != nil {
		subset.Weights = make([]float64, len(rows))
	}
	for i, row := range rows {
		subset.Rows[i], subset.Labels[i] = d.Rows[row], d.Labels[row]
		if d.Weights != nil {
			subset.Weights[i] = d.Weights[row]
		}
	}
	return subset
}

// Check returns an error if the dataset is empty or its parts do not fit together.
func (d Dataset) Check() error {
	switch {
	case d.Columns() == 0:
		return errors.New("there are no examples to learn from")
	case len(d.Labels) != len(d.Rows):
		return fmt.Errorf("there are %d rows but %d labels", len(d.Rows), len(d.Labels))
	case d.Weights != nil && len(d.Weights) != len(d.Rows):
		return fmt.Errorf("there are %d rows but %d weights", len(d.Rows), len(d.Weights))
	case d.Nominal != nil && len(d.Nominal) != d.Columns():
		return fmt.Errorf("there are %d columns but %d nominal flags", d.Columns(), len(d.Nominal))
	}
	for i, row := range d.Rows {
		if len(row) != d.Columns() {
			return fmt.Errorf("row %d has %d values, and the first has %d", i+1, len(row), d.Columns())
		}
		if d.Labels[i] < 0 || d.Labels[i] >= d.Classes {
			return fmt.Errorf("row %d has class %d, outside 0 to %d", i+1, d.Labels[i], d.Classes-1)
		}
	}
	return nil
}
