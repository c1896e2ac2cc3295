// Package som is Kohonen's self-organising map on a hexagonal grid. At each
// step one standardised row x is shown, and every unit moves towards it:
//
//	w = w + rate·exp(−d²/2r²)·(x − w)
//
// where d is the unit's distance on the grid from the unit nearest to x. The
// rate and the radius r shrink geometrically over the steps.
//
// The map itself is learned without the classes. As a classifier, a unit answers
// with the classes of the training rows that fell on and near it.
package som

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

const (
	firstRate, lastRate = 0.5, 0.01
	lastRadius          = 0.4
	stepsPerUnit        = 500
	storedDecimals      = 4
)

// Learner holds the settings.
type Learner struct {
	// Columns and Rows give the size of the grid.
	Columns, Rows int
	// Steps is the number of rows shown. Zero means 500 a unit.
	Steps int
	Seed  uint64
}

// Model is a trained map.
type Model struct {
	Scaler scale.Scaler `json:"scaler"`
	// Units holds each unit's weights, one row of the grid after another.
	Units [][]float64 `json:"units"`
	// Shares holds each unit's share of each class.
	Shares [][]float64 `json:"shares"`
}

// gridDistances returns the squared distances between units. Odd rows are
// shifted by half a unit, so that six neighbours lie at distance 1.
func (l Learner) gridDistances() [][]float64 {
	place := func(unit int) []float64 {
		row := unit / l.Columns
		return []float64{float64(unit%l.Columns) + float64(row%2)/2, float64(row) * math.Sqrt(3) / 2}
	}
	distances := numeric.Matrix(l.Columns*l.Rows, l.Columns*l.Rows)
	for a := range distances {
		for b := range distances {
			distances[a][b] = numeric.SquaredDistance(place(a), place(b))
		}
	}
	return distances
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	if l.Columns < 1 || l.Rows < 1 {
		return nil, errors.New("a map needs at least one row and one column")
	}
	model := &Model{Scaler: scale.Fit(data, scale.Standard)}
	rows, grid, random := model.Scaler.All(data.Rows), l.gridDistances(), rand.New(rand.NewPCG(l.Seed, 0))
	model.Units = numeric.Matrix(len(grid), model.Scaler.Width())
	steps, firstRadius := cmp.Or(l.Steps, stepsPerUnit*len(grid)), float64(max(l.Columns, l.Rows))/2
	for step := range steps {
		if step%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		done := float64(step) / float64(steps)
		rate, radius := firstRate*math.Pow(lastRate/firstRate, done), firstRadius*math.Pow(lastRadius/firstRadius, done)
		x := rows[random.IntN(len(rows))]
		for unit, distance := range grid[model.nearest(x)] {
			// Beyond four radii the pull is too small to matter.
			if exponent := distance / (2 * radius * radius); exponent < 8 {
				pull := rate * math.Exp(-exponent)
				floats.Scale(1-pull, model.Units[unit])
				floats.AddScaled(model.Units[unit], pull, x)
			}
		}
	}
	for _, unit := range model.Units {
		numeric.Round(unit, storedDecimals)
	}
	model.label(rows, data, grid)
	return model, nil
}

// label lets a row count a little for nearby units, so that an empty unit has an answer.
func (m *Model) label(rows [][]float64, data models.Dataset, grid [][]float64) {
	counts := numeric.Matrix(len(grid), data.Classes)
	for i, row := range rows {
		counts[m.nearest(row)][data.Labels[i]] += numeric.Weight(data, i)
	}
	m.Shares = numeric.Matrix(len(grid), data.Classes)
	for unit, shares := range m.Shares {
		for other, distance := range grid[unit] {
			floats.AddScaled(shares, math.Exp(-distance/(2*lastRadius*lastRadius)), counts[other])
		}
		numeric.Normalise(shares)
		numeric.Round(shares, storedDecimals)
	}
}

func (m *Model) nearest(scaled []float64) int {
	best, least := 0, math.Inf(1)
	for unit, weights := range m.Units {
		if distance := numeric.SquaredDistance(scaled, weights); distance < least {
			best, least = unit, distance
		}
	}
	return best
}

// Unit returns the index of the unit that best matches a row.
func (m *Model) Unit(row []float64) int { return m.nearest(m.Scaler.Append(nil, row)) }

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	for class, share := range m.Shares[m.Unit(row)] {
		dst[class] = max(0, share)
	}
	numeric.Normalise(dst)
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if len(m.Units) == 0 || len(m.Shares) != len(m.Units) || !numeric.AllOfLength(m.Units, m.Scaler.Width()) || !numeric.AllOfLength(m.Shares, classes) {
		return errors.New("its map is incomplete")
	}
	return m.Scaler.Check(columns)
}
