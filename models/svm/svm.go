// Package svm is the soft-margin support vector machine of Cortes and Vapnik.
// For each pair of classes it solves
//
//	minimise ½|w|² + Σ Cᵢ·max(0, 1 − yᵢ(w·φ(xᵢ) + b))
//
// and a row goes to the class that wins the most duels, the first on a tie. These
// are LIBSVM's problem and rule, so the two agree on the same scaled features.
//
// A polynomial kernel on a few columns has a small explicit φ: 91 monomials for
// a quadratic on twelve. There w is found directly, by Newton's method on an
// augmented Lagrangian, and a duel is one dot product. Otherwise the dual is
// solved by sequential minimal optimisation, with second-order pair selection,
// a kernel cache and shrinking.
//
// Scores are not probabilities. They rank the classes by the margins with which
// the winner beat them.
package svm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/internal/scale"
)

const (
	// maxMonomials is the largest explicit space in which a Newton step is cheap.
	maxMonomials = 600
	// rowsPerMonomial is the point below which the dual is the smaller problem.
	rowsPerMonomial = 4
)

// Learner holds the settings. The zero value is an RBF machine with C = 1 on
// standardised columns. A row's weight multiplies its C.
type Learner struct {
	Kernel Kernel
	// C is the price of a margin error; 1 by default.
	C       float64
	Scaling models.Scaling
}

// problem is one duel's training set. The first class has the sign +1.
type problem struct {
	// ids are the rows' indexes in the dataset.
	ids          []int
	rows         [][]float64
	signs, costs []float64
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	kernel := l.Kernel.formula
	if !kernel.valid() || l.Kernel.polynomial && kernel.Degree == 0 {
		return nil, fmt.Errorf("an SVM's kernel needs a gamma from 0 up, and a polynomial a degree from 1 to %d", maxDegree)
	}
	scaler := scale.Fit(data, l.Scaling)
	kernel.Gamma = cmp.Or(kernel.Gamma, 1/float64(scaler.Width()))
	explicit := kernel.Degree == 1 || kernel.Degree > 1 && monomialCount(scaler.Width(), kernel.Degree) <= maxMonomials
	model := &Model{storedModel{Scaler: scaler, Kernel: kernel, Explicit: explicit}}

	data.Rows = scaler.All(data.Rows)
	byClass := numeric.RowsByClass(data)
	var pairs [][2][]int
	var sizes []float64
	for class, members := range byClass {
		if len(members) == 0 {
			continue
		}
		for _, earlier := range model.stored.Classes {
			pairs, sizes = append(pairs, [2][]int{byClass[earlier], members}), append(sizes, float64(len(byClass[earlier])+len(members)))
		}
		model.stored.Classes = append(model.stored.Classes, class)
	}
	model.stored.Duels = make([]duel, len(pairs))
	err := parallel.Parts(ctx, sizes, func(ctx context.Context, i int) (err error) {
		model.stored.Duels[i], err = model.solve(ctx, newProblem(data, pairs[i][0], pairs[i][1], cmp.Or(l.C, 1)))
		return err
	})
	if err != nil {
		return nil, err
	}
	model.keepSupportVectors(data.Rows)
	return model, nil
}

func newProblem(scaled models.Dataset, first, second []int, c float64) problem {
	p := problem{ids: slices.Concat(first, second)}
	p.signs = slices.Concat(slices.Repeat([]float64{1}, len(first)), slices.Repeat([]float64{-1}, len(second)))
	p.rows, p.costs = make([][]float64, len(p.ids)), make([]float64, len(p.ids))
	for k, id := range p.ids {
		p.rows[k], p.costs[k] = scaled.Rows[id], c*numeric.Weight(scaled, id)
	}
	return p
}

// reportGap takes a solver's gap to shrink by equal factors in equal times, on
// its way from the first value to the last.
func reportGap(ctx context.Context, gap, first, last float64) {
	models.ProgressOf(ctx)(math.Log(first/gap) / math.Log(first/last))
}

func (m *Model) solve(ctx context.Context, p problem) (duel, error) {
	if !m.stored.Explicit {
		return solveDual(ctx, p, m.stored.Kernel)
	}
	space := newSpace(len(p.rows[0]), m.stored.Kernel)
	if size := len(space.scales); size <= maxMonomials && len(p.rows) >= rowsPerMonomial*size {
		return solvePrimal(ctx, p, space)
	}
	duel, err := solveDual(ctx, p, m.stored.Kernel)
	return space.collapse(duel, p), err
}

// keepSupportVectors stores each support vector once, and points the duels at it.
func (m *Model) keepSupportVectors(rows [][]float64) {
	place := map[int]int{}
	for _, duel := range m.stored.Duels {
		for i, id := range duel.Support {
			if _, known := place[id]; !known {
				place[id] = len(place)
			}
			duel.Support[i] = place[id]
		}
	}
	m.stored.Vectors = numeric.Matrix(len(place), m.stored.Scaler.Width())
	for id, i := range place {
		copy(m.stored.Vectors[i], rows[id])
	}
}
