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
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

const (
	firstRate, lastRate = 0.5, 0.01
	lastRadius          = 0.4
	stepsPerUnit        = 500
	storedDecimals      = 4
	// mostUnits holds the table of distances between units to 200 MB.
	mostUnits = 5000
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Width and Height give the size of the grid in units; 10 each by default.
	Width, Height int
	// Steps is the number of rows shown; 500 a unit by default.
	Steps int
	Seed  uint64
}

// Model is a trained map.
type Model struct {
	stored storedModel
}

type storedModel struct {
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
		row := unit / l.Width
		return []float64{float64(unit%l.Width) + float64(row%2)/2, float64(row) * math.Sqrt(3) / 2}
	}
	distances := numeric.Matrix(l.Width*l.Height, l.Width*l.Height)
	for a := range distances {
		for b := range distances {
			distances[a][b] = numeric.SquaredDistance(place(a), place(b))
		}
	}
	return distances
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	if l.Width, l.Height = cmp.Or(l.Width, 10), cmp.Or(l.Height, 10); l.Width > mostUnits/l.Height {
		return nil, fmt.Errorf("a map has at most %d units", mostUnits)
	}
	model := &Model{stored: storedModel{Scaler: scale.Fit(data, models.ScaleStandard)}}
	rows, grid, random := model.stored.Scaler.All(data.Rows), l.gridDistances(), rand.New(rand.NewPCG(l.Seed, 0))
	model.stored.Units = numeric.Matrix(len(grid), model.stored.Scaler.Width())
	steps, firstRadius := cmp.Or(l.Steps, stepsPerUnit*len(grid)), float64(max(l.Width, l.Height))/2
	for step := range steps {
		done := float64(step) / float64(steps)
		if step%1024 == 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			models.ProgressOf(ctx)(done)
		}
		rate, radius := firstRate*math.Pow(lastRate/firstRate, done), firstRadius*math.Pow(lastRadius/firstRadius, done)
		x := rows[random.IntN(len(rows))]
		for unit, distance := range grid[model.nearest(x)] {
			// Beyond four radii the pull is too small to matter.
			if exponent := distance / (2 * radius * radius); exponent < 8 {
				pull := rate * math.Exp(-exponent)
				floats.Scale(1-pull, model.stored.Units[unit])
				floats.AddScaled(model.stored.Units[unit], pull, x)
			}
		}
	}
	for _, unit := range model.stored.Units {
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
	m.stored.Shares = numeric.Matrix(len(grid), data.Classes)
	for unit, shares := range m.stored.Shares {
		for other, distance := range grid[unit] {
			floats.AddScaled(shares, math.Exp(-distance/(2*lastRadius*lastRadius)), counts[other])
		}
		numeric.Normalise(shares)
		numeric.Round(shares, storedDecimals)
	}
}

func (m *Model) nearest(scaled []float64) int {
	best, least := 0, math.Inf(1)
	for unit, weights := range m.stored.Units {
		if distance := numeric.SquaredDistance(scaled, weights); distance < least {
			best, least = unit, distance
		}
	}
	return best
}

// Unit returns the index of the unit that best matches a row. Units are counted
// along the width of the grid, and then down.
func (m *Model) Unit(row []float64) int { return m.nearest(m.stored.Scaler.Append(nil, row)) }

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	for class, share := range m.stored.Shares[m.Unit(row)] {
		dst[class] = max(0, share)
	}
	numeric.Normalise(dst)
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if len(m.stored.Units) == 0 || len(m.stored.Shares) != len(m.stored.Units) || !numeric.AllOfLength(m.stored.Units, m.stored.Scaler.Width()) || !numeric.AllOfLength(m.stored.Shares, classes) {
		return errors.New("its map is incomplete")
	}
	return m.stored.Scaler.Check(columns)
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
