// Package vfi5 is classification by voting feature intervals (Güvenir, Acar,
// Demiröz and Çekin, Computers in Cardiology 24, 1997).
//
// Each class's least and greatest value of a feature are end points. Every end
// point is an interval, and so is every stretch between two. Each category of a
// nominal feature is a point. Interval i of feature f gives class c the vote
//
//	count[f,i,c] / count[c],  scaled to sum to 1 over the classes
//
// and a row's score is the weighted sum of its features' votes. A missing value
// does not vote.
//
// Where the paper is silent: an interval with no training row, such as the one
// past the last end point, does not vote; and the genetic algorithm for the
// weights is the one described at [Learner].
package vfi5

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
)

// Learner holds the settings. The zero value weighs all features alike.
type Learner struct {
	// Generations, if above zero, has a genetic algorithm learn a weight from 0
	// to 1 for each feature. It keeps the best of each generation, picks parents
	// by tournament, blends them and mutates a few weights. Fitness is the
	// accuracy, slightly smoothed, of a cross-validation within the training rows.
	Generations int
	// Population is the size of a generation; 50 by default.
	Population int
	Seed       uint64
	// ColumnWeights, unless nil, gives each feature's weight, instead of Generations.
	ColumnWeights []float64
}

// Model holds every feature's intervals and votes.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Features []feature `json:"features"`
}

// feature is what one column has learned.
type feature struct {
	Nominal bool    `json:"nominal,omitempty"`
	Weight  float64 `json:"weight"`
	// Points are the end points, in rising order.
	Points []float64 `json:"points"`
	// Votes holds one vote a class for the first point, the stretch after it, the
	// second point, and so on. It is empty for an interval with no training row.
	Votes [][]float64 `json:"votes"`
}

// Interval is one value when Low equals High, and else those strictly between.
type Interval struct {
	Low, High float64
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	weights := l.ColumnWeights
	if weights != nil && (len(weights) != data.Columns() || l.Generations > 0) {
		return nil, errors.New("VFI5 takes either generations, or one weight for each column")
	}
	if l.Generations > 0 {
		var err error
		if weights, err = l.evolve(ctx, data); err != nil {
			return nil, err
		}
	}
	model := countVotes(data)
	for column, weight := range weights {
		model.stored.Features[column].Weight = weight
	}
	return model, nil
}

func countVotes(data models.Dataset) *Model {
	byClass := numeric.RowsByClass(data)
	model := &Model{stored: storedModel{Features: make([]feature, data.Columns())}}
	for column := range model.stored.Features {
		feature := &model.stored.Features[column]
		feature.Nominal, feature.Weight = numeric.Nominal(data, column), 1
		feature.findPoints(data, byClass, column)
		feature.count(data, byClass, column)
	}
	return model
}

func (f *feature) findPoints(data models.Dataset, byClass [][]int, column int) {
	var values []float64
	for _, members := range byClass {
		values = values[:0]
		for _, row := range members {
			if value := data.Rows[row][column]; numeric.Known(value) {
				values = append(values, value)
			}
		}
		if f.Nominal {
			f.Points = append(f.Points, values...)
		} else if len(values) > 0 {
			f.Points = append(f.Points, slices.Min(values), slices.Max(values))
		}
	}
	slices.Sort(f.Points)
	f.Points = slices.Clone(slices.Compact(f.Points))
}

func (f *feature) count(data models.Dataset, byClass [][]int, column int) {
	f.Votes = make([][]float64, intervalCount(len(f.Points)))
	for class, members := range byClass {
		var size float64
		for _, row := range members {
			size += numeric.Weight(data, row)
		}
		for _, row := range members {
			if i := f.find(data.Rows[row][column]); i >= 0 {
				if f.Votes[i] == nil {
					f.Votes[i] = make([]float64, len(byClass))
				}
				f.Votes[i][class] += numeric.Weight(data, row) / size
			}
		}
	}
	for _, votes := range f.Votes {
		numeric.Normalise(votes)
	}
}

func intervalCount(points int) int { return max(0, 2*points-1) }

// find returns the index into Votes of a value's interval, or -1 if it has none.
func (f *feature) find(value float64) int {
	switch next, onPoint := slices.BinarySearch(f.Points, value); {
	case onPoint:
		return 2 * next
	case f.Nominal || next == 0 || next == len(f.Points):
		return -1
	default:
		return 2*next - 1
	}
}

// votesFor is empty if the feature abstains.
func (f *feature) votesFor(value float64) []float64 {
	if i := f.find(value); i >= 0 {
		return f.Votes[i]
	}
	return nil
}

// Vote returns the interval of a column that holds a value, and its unweighted
// vote for each class. The votes are empty if the feature abstains.
func (m *Model) Vote(column int, value float64) (Interval, []float64) {
	feature := &m.stored.Features[column]
	i := feature.find(value)
	if i < 0 {
		return Interval{math.NaN(), math.NaN()}, nil
	}
	return Interval{feature.Points[i/2], feature.Points[(i+1)/2]}, slices.Clone(feature.Votes[i])
}

// ColumnWeights returns the weight of each feature's votes.
func (m *Model) ColumnWeights() []float64 {
	weights := make([]float64, len(m.stored.Features))
	for column, f := range m.stored.Features {
		weights[column] = f.Weight
	}
	return weights
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	clear(dst)
	for column := range m.stored.Features {
		if votes := m.stored.Features[column].votesFor(row[column]); len(votes) > 0 {
			floats.AddScaled(dst, m.stored.Features[column].Weight, votes)
		}
	}
	numeric.Normalise(dst)
}

// Evidence returns how far each column moves a class's score from an even
// share. The entries sum to the whole distance.
func (m *Model) Evidence(row []float64, class int) []float64 {
	evidence := make([]float64, len(m.stored.Features))
	var voting float64
	for column := range m.stored.Features {
		if votes := m.stored.Features[column].votesFor(row[column]); len(votes) > 0 {
			weight := m.stored.Features[column].Weight
			evidence[column] = weight * (votes[class] - 1/float64(len(votes)))
			voting += weight
		}
	}
	if voting > 0 {
		floats.Scale(1/voting, evidence)
	}
	return evidence
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := learn.CheckColumns(len(m.stored.Features), columns); err != nil {
		return err
	}
	unfit := func(votes []float64) bool {
		return len(votes) > 0 && (len(votes) != classes || slices.Min(votes) < 0)
	}
	for _, f := range m.stored.Features {
		if f.Weight < 0 || !slices.IsSorted(f.Points) || len(f.Votes) != intervalCount(len(f.Points)) || slices.ContainsFunc(f.Votes, unfit) {
			return errors.New("its intervals and votes do not match")
		}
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
