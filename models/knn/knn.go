// Package knn labels a row by the vote of its nearest neighbours, by Euclidean
// distance between scaled rows. A tied vote goes to the class of the nearest.
// [models.Scaling] says how missing and nominal values are treated; rows' weights
// play no part.
//
// The search is exact. It runs in a k-d tree along the principal axes, which
// passes over most neighbours when the columns are correlated.
package knn

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"sync"

	"ecgdesk/models"
	"ecgdesk/models/internal/cluster"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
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
	// Neighbours is the number that vote; 1 by default.
	Neighbours int
	Scaling    models.Scaling
	// Centres, if above zero and below the number of rows, replaces the rows
	// with at most this many cluster centres, each of one class, and at least
	// one a class.
	Centres int
}

// Model is the neighbours and their classes.
type Model struct {
	stored storedModel
	tree   func() *tree
}

type storedModel struct {
	K      int          `json:"k"`
	Scaler scale.Scaler `json:"scaler"`
	// Centres is set when each point ends with its cluster's spread, as one more
	// coordinate in which every row is 0.
	Centres bool `json:"centres,omitempty"`
	// Points are scaled.
	Points [][]float64 `json:"points"`
	Labels []int       `json:"labels"`
}

func newModel(stored storedModel) *Model {
	return &Model{stored, sync.OnceValue(func() *tree { return plant(stored.Points) })}
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	s := storedModel{Scaler: scale.Fit(data, l.Scaling), Labels: slices.Clone(data.Labels)}
	s.Points = s.Scaler.All(data.Rows)
	if l.Centres > 0 && l.Centres < len(data.Rows) {
		data.Weights = nil
		clusters, err := cluster.Bisect(ctx, s.Points, numeric.RowsByClass(data), l.Centres)
		if err != nil {
			return nil, err
		}
		s.Points, s.Labels, s.Centres = nil, nil, true
		for _, c := range clusters {
			point := append(slices.Clone(c.Centre), math.Sqrt(spreadShare*c.Scatter/float64(len(c.Members))))
			numeric.Round(point, centreDecimals)
			s.Points, s.Labels = append(s.Points, point), append(s.Labels, data.Labels[c.Members[0]])
		}
	}
	s.K = min(cmp.Or(l.Neighbours, 1), len(s.Points))
	return newModel(s), nil
}

// Points returns a copy of the rows or cluster centres that the model keeps, as
// they are after scaling, and the class of each.
func (m *Model) Points() (points [][]float64, labels []int) {
	width := m.stored.Scaler.Width()
	for _, point := range m.stored.Points {
		points = append(points, slices.Clone(point[:width]))
	}
	return points, slices.Clone(m.stored.Labels)
}

// Scores implements [models.Classifier]. The shares are those of the vote. A
// few further neighbours, which count for less the further they are, add under
// half a vote between them, so that even one neighbour's verdict shows doubt.
func (m *Model) Scores(row, dst []float64) {
	const advisers = 2
	query := make([]float64, len(m.stored.Points[0]))
	m.stored.Scaler.Append(query[:0], row)
	neighbours := m.tree().nearest(query, min(m.stored.K+advisers, len(m.stored.Points)))
	clear(dst)
	for _, voter := range neighbours[:m.stored.K] {
		dst[m.stored.Labels[voter.point]]++
	}
	winner := m.stored.Labels[neighbours[0].point]
	for _, voter := range neighbours[:m.stored.K] {
		if class := m.stored.Labels[voter.point]; dst[class] > dst[winner] {
			winner = class
		}
	}
	dst[winner] += 0.5
	for _, adviser := range neighbours[m.stored.K:] {
		nearness := (neighbours[0].distance + math.SmallestNonzeroFloat64) / (adviser.distance + math.SmallestNonzeroFloat64)
		dst[m.stored.Labels[adviser.point]] += 0.49 / advisers * nearness
	}
	numeric.Normalise(dst)
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	width := m.stored.Scaler.Width()
	if m.stored.Centres {
		width++
	}
	switch err := m.stored.Scaler.Check(columns); {
	case err != nil:
		return err
	case m.stored.K < 1 || m.stored.K > len(m.stored.Points) || len(m.stored.Labels) != len(m.stored.Points) || !numeric.AllOfLength(m.stored.Points, width):
		return errors.New("its neighbours are incomplete")
	case slices.Min(m.stored.Labels) < 0 || slices.Max(m.stored.Labels) >= classes:
		return errors.New("a neighbour has an unknown class")
	}
	return nil
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	var stored storedModel
	err := json.Unmarshal(text, &stored)
	*m = *newModel(stored)
	return err
}
