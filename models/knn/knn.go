// Package knn labels a row by the vote of its nearest neighbours, by Euclidean
// distance between scaled rows. A tied vote goes to the class of the nearest.
// Missing and nominal values are treated as in package scale; rows' weights play
// no part.
//
// The search is exact. It runs in a k-d tree along the principal axes, which
// passes over most neighbours when the columns are correlated.
package knn

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"ecgdesk/models"
	"ecgdesk/models/internal/cluster"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

const (
	// centreDecimals keeps a stored centre to a hundredth of a scaled unit.
	centreDecimals = 2
	// spreadShare of a cluster's variance is added to its squared distance. A mean
	// lies nearer to a stranger than its members do, so without this the wide
	// clusters of rare classes win rows that their members would not.
	spreadShare = 0.25
)

// Learner holds the settings. The zero value is the one nearest neighbour on
// standardised columns.
type Learner struct {
	// K is the number of neighbours that vote. Zero means 1.
	K       int
	Scaling scale.Kind
	// Centres, if above zero and below the number of rows, replaces the rows
	// with at most this many cluster centres, each of one class.
	Centres int
}

// Model is the neighbours and their classes.
type Model struct {
	K      int          `json:"k"`
	Scaler scale.Scaler `json:"scaler"`
	// Centres is set when each point ends with its cluster's spread, as one more
	// coordinate in which every row is 0.
	Centres bool `json:"centres,omitempty"`
	// Points are scaled.
	Points [][]float64 `json:"points"`
	Labels []int       `json:"labels"`

	planted sync.Once
	tree    *tree
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := errors.Join(data.Check(), ctx.Err()); err != nil {
		return nil, err
	}
	model := &Model{Scaler: scale.Fit(data, l.Scaling), Labels: slices.Clone(data.Labels)}
	model.Points = model.Scaler.All(data.Rows)
	if l.Centres > 0 && l.Centres < len(data.Rows) {
		data.Weights = nil
		clusters, err := cluster.Bisect(ctx, model.Points, numeric.RowsByClass(data), l.Centres)
		if err != nil {
			return nil, err
		}
		model.Points, model.Labels, model.Centres = nil, nil, true
		for _, c := range clusters {
			point := append(slices.Clone(c.Centre), math.Sqrt(spreadShare*c.Scatter/float64(len(c.Members))))
			numeric.Round(point, centreDecimals)
			model.Points, model.Labels = append(model.Points, point), append(model.Labels, data.Labels[c.Members[0]])
		}
	}
	model.K = min(max(1, l.K), len(model.Points))
	return model, nil
}

// Scores implements [models.Classifier]. The shares are those of the vote. A
// few further neighbours, which count for less the further they are, add under
// half a vote between them, so that even one neighbour's verdict shows doubt.
func (m *Model) Scores(row, dst []float64) {
	const advisers = 2
	m.planted.Do(func() { m.tree = plant(m.Points) })
	query := make([]float64, len(m.Points[0]))
	m.Scaler.Append(query[:0], row)
	neighbours := m.tree.nearest(query, min(m.K+advisers, len(m.Points)))
	clear(dst)
	for _, voter := range neighbours[:m.K] {
		dst[m.Labels[voter.point]]++
	}
	winner := m.Labels[neighbours[0].point]
	for _, voter := range neighbours[:m.K] {
		if class := m.Labels[voter.point]; dst[class] > dst[winner] {
			winner = class
		}
	}
	dst[winner] += 0.5
	for _, adviser := range neighbours[m.K:] {
		nearness := (neighbours[0].distance + math.SmallestNonzeroFloat64) / (adviser.distance + math.SmallestNonzeroFloat64)
		dst[m.Labels[adviser.point]] += 0.49 / advisers * nearness
	}
	numeric.Normalise(dst)
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	width := m.Scaler.Width()
	if m.Centres {
		width++
	}
	switch err := m.Scaler.Check(columns); {
	case err != nil:
		return err
	case m.K < 1 || m.K > len(m.Points) || len(m.Labels) != len(m.Points) || !numeric.AllOfLength(m.Points, width):
		return errors.New("its neighbours are incomplete")
	case slices.Min(m.Labels) < 0 || slices.Max(m.Labels) >= classes:
		return errors.New("a neighbour has an unknown class")
	}
	return nil
}
