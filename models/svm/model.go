package svm

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

// Model is a trained machine.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Scaler scale.Scaler `json:"scaler"`
	Kernel formula      `json:"kernel"`
	// Explicit is set when the duels weigh monomials instead of support vectors.
	Explicit bool `json:"explicit"`
	// Classes are those that had examples, in rising order.
	Classes []int `json:"classes"`
	// Duels holds the pairs of Classes in the order 0-1, 0-2, 1-2, 0-3 and so on.
	Duels []duel `json:"duels"`
	// Vectors are the support vectors, scaled.
	Vectors [][]float64 `json:"vectors,omitempty"`
}

// duel decides between two classes. A positive margin is a win for the first.
type duel struct {
	// Support points into the model's Vectors, with one entry a weight.
	Support []int     `json:"support,omitempty"`
	Weights []float64 `json:"weights"`
	Bias    float64   `json:"bias"`
}

// tournament judges one row, and holds each duel only when it is asked for.
type tournament struct {
	model *Model
	row   []float64
	// terms are the row's monomials, or its kernel value with each support vector.
	terms []float64
	// margins holds NaN for a duel that has not been held.
	margins []float64
}

var tournaments = sync.Pool{New: func() any { return new(tournament) }}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	t := tournaments.Get().(*tournament)
	t.start(m, row)
	winner := t.winner()
	clear(dst)
	for i, class := range m.stored.Classes {
		dst[class] = 1
		if i != winner {
			// A rival's odds fall smoothly from even to about 1 in 10 at the margin.
			const leastLead = 1e-9
			lead := t.margin(winner, i)
			if !(lead > leastLead) {
				lead = leastLead
			}
			root := 1 + lead*(1.3+0.85*lead)
			dst[class] = 1 / (root * root)
		}
	}
	numeric.Normalise(dst)
	t.model = nil
	tournaments.Put(t)
}

func (t *tournament) start(m *Model, row []float64) {
	t.model, t.row, t.margins, t.terms = m, m.stored.Scaler.Append(t.row[:0], row), t.margins[:0], t.terms[:0]
	for range m.stored.Duels {
		t.margins = append(t.margins, math.NaN())
	}
	if m.stored.Explicit && len(m.stored.Duels) > 0 {
		size := len(m.stored.Duels[0].Weights)
		t.terms = slices.Grow(t.terms, size)[:size]
		expand(t.terms, t.row, m.stored.Kernel.Degree)
	}
	if !m.stored.Explicit {
		t.terms = slices.Grow(t.terms, len(m.stored.Vectors))[:len(m.stored.Vectors)]
		evaluate(m.stored.Kernel, t.terms, t.row, m.stored.Vectors)
	}
}

// margin returns the lead of class a over class b, as indexes into Classes.
func (t *tournament) margin(a, b int) float64 {
	sign := 1.0
	if a > b {
		a, b, sign = b, a, -1
	}
	index := b*(b-1)/2 + a
	if math.IsNaN(t.margins[index]) {
		duel := &t.model.stored.Duels[index]
		sum := duel.Bias
		if t.model.stored.Explicit {
			sum += floats.Dot(duel.Weights, t.terms)
		}
		for i, vector := range duel.Support {
			sum += duel.Weights[i] * t.terms[vector]
		}
		t.margins[index] = sum
	}
	return sign * t.margins[index]
}

// winner returns the class with the most wins. An unbeaten class ends the
// count, so the usual row needs only that class's duels.
func (t *tournament) winner() int {
	classes := len(t.model.stored.Classes)
	best, mostWins := 0, -1
	for a := 0; a < classes && mostWins < classes-1; a++ {
		wins := 0
		for b := range classes {
			if a != b && t.margin(a, b) > 0 {
				wins++
			}
		}
		if wins > mostWins {
			best, mostWins = a, wins
		}
	}
	return best
}

// Importance returns each column's squared weight, summed over the duels: the
// ranking that recursive feature elimination uses. It is nil unless the kernel
// is linear.
func (m *Model) Importance() []float64 {
	if m.stored.Kernel.Degree != 1 {
		return nil
	}
	importance := make([]float64, len(m.stored.Scaler))
	for _, duel := range m.stored.Duels {
		weights := duel.Weights[1:]
		for column := range m.stored.Scaler {
			width := m.stored.Scaler[column : column+1].Width()
			importance[column] += floats.Dot(weights[:width], weights[:width])
			weights = weights[width:]
		}
	}
	return importance
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := m.stored.Scaler.Check(columns); err != nil {
		return err
	}
	outside := func(limit int) func(int) bool { return func(i int) bool { return i < 0 || i >= limit } }
	count, width := len(m.stored.Classes), m.stored.Scaler.Width()
	switch {
	case !m.stored.Kernel.valid() || m.stored.Explicit && (m.stored.Kernel.Degree == 0 || len(m.stored.Vectors) > 0) || !m.stored.Explicit && m.stored.Kernel.Degree == 1:
		return errors.New("its kernel is not valid")
	case count == 0 || !slices.IsSorted(m.stored.Classes) || slices.ContainsFunc(m.stored.Classes, outside(classes)) || len(m.stored.Duels) != count*(count-1)/2:
		return errors.New("its classes and duels do not match")
	case !numeric.AllOfLength(m.stored.Vectors, width):
		return errors.New("a support vector has the wrong length")
	}
	for _, duel := range m.stored.Duels {
		want := len(duel.Support)
		if m.stored.Explicit {
			want = monomialCount(width, m.stored.Kernel.Degree)
		}
		if len(duel.Weights) != want || slices.ContainsFunc(duel.Support, outside(len(m.stored.Vectors))) {
			return errors.New("a duel has the wrong weights")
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
