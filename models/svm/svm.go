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
	"errors"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/scale"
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
	// C is the price of a margin error. Zero means 1.
	C       float64
	Scaling scale.Kind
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
	if err := data.Check(); err != nil {
		return nil, err
	}
	if !(l.C >= 0 && l.Kernel.valid()) {
		return nil, errors.New("the SVM needs a positive C and gamma, and a degree of at most 10")
	}
	model := &Model{Scaler: scale.Fit(data, l.Scaling), Kernel: l.Kernel}
	width := model.Scaler.Width()
	model.Kernel.Gamma = cmp.Or(l.Kernel.Gamma, 1/float64(width))
	model.Explicit = model.Kernel.Degree == 1 || model.Kernel.Degree > 1 && monomialCount(width, model.Kernel.Degree) <= maxMonomials

	rows, byClass := model.Scaler.All(data.Rows), numeric.RowsByClass(data)
	var pairs [][2][]int
	for class, members := range byClass {
		if len(members) == 0 {
			continue
		}
		for _, earlier := range model.Classes {
			pairs = append(pairs, [2][]int{byClass[earlier], members})
		}
		model.Classes = append(model.Classes, class)
	}
	if len(model.Classes) == 0 {
		return nil, errors.New("no example has any weight")
	}
	model.Duels = make([]Duel, len(pairs))
	err := parallel.Each(ctx, len(pairs), func(i int) (err error) {
		p := problem{ids: slices.Concat(pairs[i][0], pairs[i][1])}
		p.signs = slices.Concat(slices.Repeat([]float64{1}, len(pairs[i][0])), slices.Repeat([]float64{-1}, len(pairs[i][1])))
		p.rows, p.costs = make([][]float64, len(p.ids)), make([]float64, len(p.ids))
		for k, id := range p.ids {
			p.rows[k], p.costs[k] = rows[id], cmp.Or(l.C, 1)*numeric.Weight(data, id)
		}
		model.Duels[i], err = model.solve(ctx, p)
		return err
	})
	if err != nil {
		return nil, err
	}
	model.keepSupportVectors(rows)
	return model, nil
}

func (m *Model) solve(ctx context.Context, p problem) (Duel, error) {
	if !m.Explicit {
		return solveDual(ctx, p, m.Kernel)
	}
	space := newSpace(len(p.rows[0]), m.Kernel)
	if size := len(space.scales); size <= maxMonomials && len(p.rows) >= rowsPerMonomial*size {
		return solvePrimal(ctx, p, space)
	}
	duel, err := solveDual(ctx, p, m.Kernel)
	return space.collapse(duel, p), err
}

// keepSupportVectors stores each support vector once, and points the duels at it.
func (m *Model) keepSupportVectors(rows [][]float64) {
	place := map[int]int{}
	for _, duel := range m.Duels {
		for i, id := range duel.Support {
			if _, known := place[id]; !known {
				place[id] = len(place)
			}
			duel.Support[i] = place[id]
		}
	}
	m.Vectors = numeric.Matrix(len(place), m.Scaler.Width())
	for id, i := range place {
		copy(m.Vectors[i], rows[id])
	}
}
