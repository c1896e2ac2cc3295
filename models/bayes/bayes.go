// Package bayes is the Gaussian naive Bayes classifier:
//
//	P(class | row) ∝ P(class) · Π p(value | class)
//
// A number follows a normal distribution with its class's mean and variance. A
// category follows its class's frequencies, with one added to each count. A
// missing value, or a category that training never saw, is left out of the
// product.
//
// A column is often constant within a small class, and a variance of zero would
// let it veto that class. So, as with the counts, each class gets one imaginary
// row, with the column's variance V over all rows:
//
//	variance = (rows · the class's own variance + V) / (rows + 1)
//
// A class with no known value in a column takes the whole column's mean and variance.
package bayes

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Smoothing is the weight of the imaginary row in each variance; 1 by default.
	Smoothing float64
}

// Model holds the distribution of each column in each class.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Priors  []float64      `json:"priors"`
	Columns []distribution `json:"columns"`
}

// distribution describes a column of numbers or categories. It is empty if it cannot tell classes apart.
type distribution struct {
	// Means and Variances hold one entry a class.
	Means     []float64 `json:"means,omitempty"`
	Variances []float64 `json:"variances,omitempty"`
	// Chances holds one row a class, with one entry for each of Categories.
	Categories []float64   `json:"categories,omitempty"`
	Chances    [][]float64 `json:"chances,omitempty"`
}

// sample is the known values of one column.
type sample struct{ values, weights []float64 }

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	model := &Model{stored: storedModel{Priors: make([]float64, data.Classes), Columns: make([]distribution, data.Columns())}}
	for row, label := range data.Labels {
		model.stored.Priors[label] += numeric.Weight(data, row)
	}
	numeric.Normalise(model.stored.Priors)
	byClass := numeric.RowsByClass(data)
	for column := range model.stored.Columns {
		all, samples := known(data, slices.Concat(byClass...), column), make([]sample, data.Classes)
		for class, members := range byClass {
			samples[class] = known(data, members, column)
		}
		switch {
		case len(all.values) == 0 || slices.Min(all.values) == slices.Max(all.values):
		case numeric.Nominal(data, column):
			model.stored.Columns[column] = frequencies(all, samples)
		default:
			model.stored.Columns[column] = normals(all, samples, cmp.Or(l.Smoothing, 1))
		}
	}
	return model, nil
}

func known(data models.Dataset, rows []int, column int) sample {
	var s sample
	for _, row := range rows {
		if value := data.Rows[row][column]; numeric.Known(value) {
			s.values, s.weights = append(s.values, value), append(s.weights, numeric.Weight(data, row))
		}
	}
	return s
}

func normals(all sample, samples []sample, smoothing float64) distribution {
	overall := stat.PopVariance(all.values, all.weights)
	if !(overall > 0 && overall <= math.MaxFloat64) {
		return distribution{}
	}
	var column distribution
	for _, s := range samples {
		if len(s.values) == 0 {
			s = all
		}
		mean, variance := stat.PopMeanVariance(s.values, s.weights)
		imaginary := smoothing / (floats.Sum(s.weights) + smoothing)
		column.Means = append(column.Means, mean)
		column.Variances = append(column.Variances, (1-imaginary)*max(0, variance)+imaginary*overall)
	}
	return column
}

func frequencies(all sample, samples []sample) distribution {
	column := distribution{Categories: slices.Compact(slices.Sorted(slices.Values(all.values)))}
	for _, s := range samples {
		counts := slices.Repeat([]float64{1}, len(column.Categories))
		for i, value := range s.values {
			category, _ := slices.BinarySearch(column.Categories, value)
			counts[category] += s.weights[i]
		}
		numeric.Normalise(counts)
		column.Chances = append(column.Chances, counts)
	}
	return column
}

// Scores implements [models.Classifier]. As the columns are rarely independent,
// the shares are far surer than they should be.
func (m *Model) Scores(row, dst []float64) {
	for class, prior := range m.stored.Priors {
		dst[class] = math.Log(prior)
	}
	for i, column := range m.stored.Columns {
		value := row[i]
		if !numeric.Known(value) {
			continue
		}
		for class, mean := range column.Means {
			variance := column.Variances[class]
			dst[class] -= ((value-mean)*(value-mean)/variance + math.Log(variance)) / 2
		}
		if category, found := slices.BinarySearch(column.Categories, value); found {
			for class, chances := range column.Chances {
				dst[class] += math.Log(chances[category])
			}
		}
	}
	numeric.Softmax(dst)
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := learn.CheckColumns(len(m.stored.Columns), columns); err != nil {
		return err
	}
	fits := len(m.stored.Priors) == classes
	for _, c := range m.stored.Columns {
		fits = fits && len(c.Variances) == len(c.Means) && numeric.AllOfLength(c.Chances, len(c.Categories)) &&
			(len(c.Means) == 0 || len(c.Means) == classes && floats.Min(c.Variances) > 0) &&
			(len(c.Chances) == 0 || len(c.Chances) == classes)
	}
	if !fits {
		return errors.New("its distributions are incomplete")
	}
	return nil
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
