// Package models holds what all learners share: a [Dataset] goes into a
// [Learner], a [Classifier] comes out, and a [File] stores it. It knows nothing
// of ECG.
//
// Each learner has a package below this one, and all have one shape: a Learner
// whose fields are its settings and whose zero value is ready to use, and the
// Model that its Fit returns. Package [ecgdesk/models/reduce] chooses columns
// for any of them, and [ecgdesk/models/score] measures them.
package models

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Dataset is a table of examples with their classes.
type Dataset struct {
	// Rows holds one example a row. NaN is a missing value.
	Rows [][]float64
	// Labels holds each row's class, from 0 to Classes-1.
	Labels  []int
	Classes int
	// Weights gives each row's importance, from 0 up. Nil means equal weights.
	Weights []float64
	// Nominal marks the columns whose values are categories. Nil means none.
	Nominal []bool
}

// Learner fits a classifier. Its fields are its settings, and the same
// settings and data always give the same classifier. Fit returns an error for
// data that fails [Dataset.Check], for a setting out of range, and when ctx ends.
type Learner interface {
	Fit(ctx context.Context, data Dataset) (Classifier, error)
}

// Classifier judges rows. It holds any scaling that it needs, is safe for
// concurrent use, and is stored by json.Marshal and read back by [Decode].
type Classifier interface {
	// Scores fills dst, which has one entry a class, with shares that sum to
	// 1. The likeliest class has the largest. For speed it checks nothing: the
	// two lengths must be ones that Check accepts.
	Scores(row, dst []float64)
	// Check returns an error unless the classifier is whole, and scores rows
	// of so many columns into so many classes.
	Check(columns, classes int) error
}

// Scaling is how a learner that compares columns brings them to one scale. With
// any of them, a missing or infinite number becomes its column's mean. A nominal
// column becomes one indicator a category, so that two categories lie 1 apart,
// and a missing category becomes the commonest.
type Scaling int

// The ways of scaling.
const (
	// ScaleStandard gives each column a mean of 0 and a standard deviation of 1.
	ScaleStandard Scaling = iota
	// ScaleRange maps each column's least and greatest values to 0 and 1.
	ScaleRange
	// ScaleNone keeps the values, for columns that share a unit.
	ScaleNone
)

// Predict returns the likeliest of the given number of classes for each row, or
// an error if the classifier is not made for such rows and classes.
func Predict(classifier Classifier, classes int, rows [][]float64) ([]int, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	if err := checkLengths(rows); err != nil {
		return nil, err
	}
	if err := classifier.Check(len(rows[0]), classes); err != nil {
		return nil, fmt.Errorf("the classifier cannot sort these rows into %d classes: %w", classes, err)
	}
	scores, labels := make([]float64, classes), make([]int, len(rows))
	for i, row := range rows {
		classifier.Scores(row, scores)
		labels[i] = floats.MaxIdx(scores)
	}
	return labels, nil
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

// Check returns an error if the dataset is empty, its parts do not fit together,
// or its weights cannot be used.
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
	for i, label := range d.Labels {
		if label < 0 || label >= d.Classes {
			return fmt.Errorf("row %d has class %d, outside 0 to %d", i+1, label, d.Classes-1)
		}
	}
	return cmp.Or(checkLengths(d.Rows), checkWeights(d.Weights))
}

func checkLengths(rows [][]float64) error {
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return fmt.Errorf("row %d has %d values, and the first has %d", i+1, len(row), len(rows[0]))
		}
	}
	return nil
}

func checkWeights(weights []float64) error {
	for i, weight := range weights {
		if !(weight >= 0 && weight <= math.MaxFloat64) {
			return fmt.Errorf("row %d has the weight %g, which is not a number from 0 up", i+1, weight)
		}
	}
	if len(weights) > 0 && floats.Max(weights) == 0 {
		return errors.New("no row has any weight")
	}
	return nil
}
