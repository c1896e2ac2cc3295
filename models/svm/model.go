package svm

import (
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

// Model is a trained machine.
type Model struct {
	Scaler scale.Scaler `json:"scaler"`
	Kernel Kernel       `json:"kernel"`
	// Explicit is set when the duels weigh monomials instead of support vectors.
	Explicit bool `json:"explicit"`
	// Classes are those that had examples, in rising order.
	Classes []int `json:"classes"`
	// Duels holds the pairs of Classes in the order 0-1, 0-2, 1-2, 0-3 and so on.
	Duels []Duel `json:"duels"`
	// Vectors are the support vectors, scaled.
	Vectors [][]float64 `json:"vectors,omitempty"`
}

// Duel decides between two classes. A positive margin is a win for the first.
type Duel struct {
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

// Scores implements [ecgdesk/models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	t := tournaments.Get().(*tournament)
	t.start(m, row)
	winner := t.winner()
	clear(dst)
	for i, class := range m.Classes {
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
	t.model, t.row, t.margins, t.terms = m, m.Scaler.Append(t.row[:0], row), t.margins[:0], t.terms[:0]
	for range m.Duels {
		t.margins = append(t.margins, math.NaN())
	}
	if m.Explicit && len(m.Duels) > 0 {
		size := len(m.Duels[0].Weights)
		t.terms = slices.Grow(t.terms, size)[:size]
		expand(t.terms, t.row, m.Kernel.Degree)
	}
	if !m.Explicit {
		t.terms = slices.Grow(t.terms, len(m.Vectors))[:len(m.Vectors)]
		evaluate(m.Kernel, t.terms, t.row, m.Vectors)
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
		duel := &t.model.Duels[index]
		sum := duel.Bias
		if t.model.Explicit {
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
	classes := len(t.model.Classes)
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
	if m.Kernel.Degree != 1 {
		return nil
	}
	importance := make([]float64, len(m.Scaler))
	for _, duel := range m.Duels {
		weights := duel.Weights[1:]
		for column := range m.Scaler {
			width := m.Scaler[column : column+1].Width()
			importance[column] += floats.Dot(weights[:width], weights[:width])
			weights = weights[width:]
		}
	}
	return importance
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if err := m.Scaler.Check(columns); err != nil {
		return err
	}
	outside := func(limit int) func(int) bool { return func(i int) bool { return i < 0 || i >= limit } }
	count, width := len(m.Classes), m.Scaler.Width()
	switch {
	case !m.Kernel.valid() || m.Explicit && (m.Kernel.Degree == 0 || len(m.Vectors) > 0) || !m.Explicit && m.Kernel.Degree == 1:
		return errors.New("its kernel is not valid")
	case count == 0 || !slices.IsSorted(m.Classes) || slices.ContainsFunc(m.Classes, outside(classes)) || len(m.Duels) != count*(count-1)/2:
		return errors.New("its classes and duels do not match")
	case !numeric.AllOfLength(m.Vectors, width):
		return errors.New("a support vector has the wrong length")
	}
	for _, duel := range m.Duels {
		want := len(duel.Support)
		if m.Explicit {
			want = monomialCount(width, m.Kernel.Degree)
		}
		if len(duel.Weights) != want || slices.ContainsFunc(duel.Support, outside(len(m.Vectors))) {
			return errors.New("a duel has the wrong weights")
		}
	}
	return nil
}
