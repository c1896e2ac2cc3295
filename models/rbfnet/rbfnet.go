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
	"encoding/json"
	"errors"
	"math"

	"ecgdesk/models"
	"ecgdesk/models/internal/cluster"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
	"ecgdesk/models/logistic"
)

const (
	// overlap is s² over a cluster's mean squared radius, so that bumps reach their neighbours.
	overlap = 4
	// narrowest is the least s², in squared standard deviations.
	narrowest     = 0.1
	outputPenalty = 1e-5
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Bumps is the most hidden units for each class; 10 by default.
	Bumps int
}

// Model is a trained network.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Scaler scale.Scaler    `json:"scaler"`
	Bumps  []bump          `json:"bumps"`
	Output *logistic.Model `json:"output"`
}

// bump is one hidden unit.
type bump struct {
	Centre []float64 `json:"centre"`
	// Spread is s².
	Spread float64 `json:"spread"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	model := &Model{stored: storedModel{Scaler: scale.Fit(data, models.ScaleStandard)}}
	rows := model.stored.Scaler.All(data.Rows)
	for _, members := range numeric.RowsByClass(data) {
		clusters, err := cluster.Bisect(models.WithProgress(ctx, nil), rows, [][]int{members}, cmp.Or(l.Bumps, 10))
		if err != nil {
			return nil, err
		}
		for _, c := range clusters {
			model.stored.Bumps = append(model.stored.Bumps, bump{c.Centre, max(narrowest, overlap*c.Scatter/float64(len(c.Members)))})
		}
	}
	for i, row := range rows {
		rows[i] = model.hidden(row)
	}
	data.Rows, data.Nominal = rows, nil
	output, err := logistic.Learner{L2: outputPenalty, Scaling: models.ScaleNone}.Fit(ctx, data)
	if err != nil {
		return nil, err
	}
	model.stored.Output = output.(*logistic.Model)
	return model, nil
}

func (m *Model) hidden(scaled []float64) []float64 {
	heights := make([]float64, len(m.stored.Bumps))
	for i, bump := range m.stored.Bumps {
		heights[i] = math.Exp(-numeric.SquaredDistance(scaled, bump.Centre) / bump.Spread)
	}
	return heights
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	m.stored.Output.Scores(m.hidden(m.stored.Scaler.Append(nil, row)), dst)
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	sound := m.stored.Output != nil
	for _, bump := range m.stored.Bumps {
		sound = sound && len(bump.Centre) == m.stored.Scaler.Width() && bump.Spread > 0
	}
	if !sound {
		return errors.New("its units are incomplete")
	}
	return cmp.Or(m.stored.Scaler.Check(columns), m.stored.Output.Check(len(m.stored.Bumps), classes))
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
