// Package rbfnet is the radial basis function network: one hidden layer of
// Gaussian bumps exp(−|x − c|²/s²), and an output that weighs them.
//
// It is trained in two phases. Each class's standardised rows are clustered,
// and a cluster gives a bump its centre c and, from its spread, its width s.
// The output is then fitted by logistic regression with a slight penalty.
package rbfnet

import (
	"cmp"
	"context"
	"errors"
	"math"

	"ecgdesk/models"
	"ecgdesk/models/internal/cluster"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/logistic"
	"ecgdesk/models/scale"
)

const (
	// overlap is s² over a cluster's mean squared radius, so that bumps reach their neighbours.
	overlap = 4
	// narrowest is the least s², in squared standard deviations.
	narrowest     = 0.1
	outputPenalty = 1e-5
)

// Learner holds the settings.
type Learner struct {
	// Bumps is the most hidden units for each class. Zero means 10.
	Bumps int
}

// Model is a trained network.
type Model struct {
	Scaler scale.Scaler    `json:"scaler"`
	Bumps  []Bump          `json:"bumps"`
	Output *logistic.Model `json:"output"`
}

// Bump is one hidden unit.
type Bump struct {
	Centre []float64 `json:"centre"`
	// Spread is s².
	Spread float64 `json:"spread"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	model := &Model{Scaler: scale.Fit(data, scale.Standard)}
	rows := model.Scaler.All(data.Rows)
	for _, members := range numeric.RowsByClass(data) {
		clusters, err := cluster.Bisect(ctx, rows, [][]int{members}, cmp.Or(l.Bumps, 10))
		if err != nil {
			return nil, err
		}
		for _, c := range clusters {
			model.Bumps = append(model.Bumps, Bump{c.Centre, max(narrowest, overlap*c.Scatter/float64(len(c.Members)))})
		}
	}
	for i, row := range rows {
		rows[i] = model.hidden(row)
	}
	data.Rows, data.Nominal = rows, nil
	output, err := logistic.Learner{L2: outputPenalty, Scaling: scale.None}.Fit(ctx, data)
	if err != nil {
		return nil, err
	}
	model.Output = output.(*logistic.Model)
	return model, nil
}

func (m *Model) hidden(scaled []float64) []float64 {
	heights := make([]float64, len(m.Bumps))
	for i, bump := range m.Bumps {
		heights[i] = math.Exp(-numeric.SquaredDistance(scaled, bump.Centre) / bump.Spread)
	}
	return heights
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) { m.Output.Scores(m.hidden(m.Scaler.Append(nil, row)), dst) }

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	sound := m.Output != nil
	for _, bump := range m.Bumps {
		sound = sound && len(bump.Centre) == m.Scaler.Width() && bump.Spread > 0
	}
	if !sound {
		return errors.New("its units are incomplete")
	}
	return cmp.Or(m.Scaler.Check(columns), m.Output.Check(len(m.Bumps), classes))
}
