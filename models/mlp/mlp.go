// Package mlp is a fully connected network with a softmax output, trained by
// back-propagation of the cross-entropy. After each small batch,
//
//	v = momentum·v − rate·(gradient + L2·w),  w = w + v
//
// The rate falls in a straight line to zero over the training, and the
// starting weights follow Glorot and Bengio's uniform rule.
package mlp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

// storedDecimals is far finer than the noise of training.
const storedDecimals = 6

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Hidden gives the size of each hidden layer. By default there is none.
	Hidden []int
	// Sigmoid makes the hidden units logistic instead of tanh.
	Sigmoid bool
	// Rate is the first learning rate; 0.03 by default.
	Rate float64
	// Momentum is the share of each step that carries into the next, below 1.
	Momentum float64
	// L2 is the penalty on the squared weights, or weight decay. The biases have none.
	L2 float64
	// Epochs is the number of passes over the rows; 100 by default.
	Epochs int
	// MostSteps, if above zero, ends the training of a large table early.
	MostSteps int
	// Batch is the number of rows in a step; 32 by default.
	Batch   int
	Seed    uint64
	Scaling models.Scaling
}

// Model is a trained network.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Scaler  scale.Scaler `json:"scaler"`
	Sigmoid bool         `json:"sigmoid"`
	// Layers holds one row for each unit: its weights, and then its bias.
	Layers [][][]float64 `json:"layers"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	if slices.Contains(l.Hidden, 0) || l.Momentum >= 1 {
		return nil, errors.New("a network needs at least one unit in each layer, and a momentum below 1")
	}
	random := rand.New(rand.NewPCG(l.Seed, 0))
	model := &Model{stored: storedModel{Scaler: scale.Fit(data, l.Scaling), Sigmoid: l.Sigmoid}}
	model.initialise(slices.Concat([]int{model.stored.Scaler.Width()}, l.Hidden, []int{data.Classes}), random)
	rows, pass, velocity := model.stored.Scaler.All(data.Rows), newPass(model), zerosLike(model.stored.Layers)

	batch := min(cmp.Or(l.Batch, 32), len(rows))
	steps := cmp.Or(l.Epochs, 100) * ((len(rows) + batch - 1) / batch)
	if l.MostSteps > 0 {
		steps = min(steps, l.MostSteps)
	}
	var waiting []int
	report := models.ProgressOf(ctx)
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(waiting) == 0 {
			waiting = random.Perm(len(rows))
		}
		count := min(batch, len(waiting))
		for _, row := range waiting[:count] {
			pass.addGradient(rows[row], data.Labels[row], numeric.Weight(data, row)/float64(batch))
		}
		waiting = waiting[count:]
		done := float64(step) / float64(steps)
		l.update(pass, velocity, cmp.Or(l.Rate, 0.03)*(1-done))
		report(done)
	}
	for _, unit := range slices.Concat(model.stored.Layers...) {
		if numeric.Round(unit, storedDecimals); !(floats.Norm(unit, 1) < math.MaxFloat64) {
			return nil, errors.New("the network's training diverged; lower its learning rate")
		}
	}
	return model, nil
}

// update takes one step, and clears the gradient.
func (l Learner) update(p *pass, velocity [][][]float64, rate float64) {
	for i, layer := range p.model.stored.Layers {
		for j, weights := range layer {
			gradient, speed, bias := p.gradient[i][j], velocity[i][j], len(weights)-1
			floats.AddScaled(gradient[:bias], l.L2, weights[:bias])
			floats.Scale(l.Momentum, speed)
			floats.AddScaled(speed, -rate, gradient)
			floats.Add(weights, speed)
			clear(gradient)
		}
	}
}

func (m *Model) initialise(sizes []int, random *rand.Rand) {
	for i, units := range sizes[1:] {
		layer, limit := numeric.Matrix(units, sizes[i]+1), math.Sqrt(6/float64(sizes[i]+units))
		for _, weights := range layer {
			for j := range sizes[i] {
				weights[j] = limit * (2*random.Float64() - 1)
			}
		}
		m.stored.Layers = append(m.stored.Layers, layer)
	}
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	outputs := m.newOutputs()
	m.forward(m.stored.Scaler.Append(nil, row), outputs)
	copy(dst, outputs[len(outputs)-1])
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := m.stored.Scaler.Check(columns); err != nil {
		return err
	}
	inputs := m.stored.Scaler.Width()
	for _, layer := range m.stored.Layers {
		if !numeric.AllOfLength(layer, inputs+1) {
			return errors.New("its layers do not fit together")
		}
		inputs = len(layer)
	}
	if len(m.stored.Layers) == 0 || inputs != classes {
		return errors.New("its last layer does not have one unit a class")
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
