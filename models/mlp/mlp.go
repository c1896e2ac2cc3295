// Package mlp is a fully connected network with a softmax output, trained by
// back-propagation of the cross-entropy. After each small batch,
//
//	v = momentum·v − rate·(gradient + decay·w),  w = w + v
//
// Biases do not decay. The rate falls in a straight line to zero over the
// training, and the starting weights follow Glorot and Bengio's uniform rule.
package mlp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

// storedDecimals is far finer than the noise of training.
const storedDecimals = 6

// Learner holds the settings.
type Learner struct {
	// Hidden gives the size of each hidden layer.
	Hidden []int
	// Sigmoid makes the hidden units logistic instead of tanh.
	Sigmoid bool
	// Rate is the first learning rate. Zero means 0.03.
	Rate     float64
	Momentum float64
	// Decay is the weight decay.
	Decay float64
	// Epochs is the number of passes over the rows. Zero means 100.
	Epochs int
	// MostSteps, if above zero, ends the training of a large table early.
	MostSteps int
	// Batch is the number of rows in a step. Zero means 32.
	Batch   int
	Seed    uint64
	Scaling scale.Kind
}

// Model is a trained network.
type Model struct {
	Scaler  scale.Scaler `json:"scaler"`
	Sigmoid bool         `json:"sigmoid"`
	// Layers holds one row for each unit: its weights, and then its bias.
	Layers [][][]float64 `json:"layers"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(l.Hidden, func(units int) bool { return units < 1 }) || l.Batch < 0 {
		return nil, errors.New("each layer and each batch of a network needs a size of at least 1")
	}
	random := rand.New(rand.NewPCG(l.Seed, 0))
	model := &Model{Scaler: scale.Fit(data, l.Scaling), Sigmoid: l.Sigmoid}
	model.initialise(slices.Concat([]int{model.Scaler.Width()}, l.Hidden, []int{data.Classes}), random)
	rows, pass, velocity := model.Scaler.All(data.Rows), newPass(model), zerosLike(model.Layers)

	batch := min(cmp.Or(l.Batch, 32), len(rows))
	steps := cmp.Or(l.Epochs, 100) * ((len(rows) + batch - 1) / batch)
	if l.MostSteps > 0 {
		steps = min(steps, l.MostSteps)
	}
	var waiting []int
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
		l.update(pass, velocity, cmp.Or(l.Rate, 0.03)*(1-float64(step)/float64(steps)))
	}
	for _, unit := range slices.Concat(model.Layers...) {
		if numeric.Round(unit, storedDecimals); !(floats.Norm(unit, 1) < math.MaxFloat64) {
			return nil, errors.New("the network's training diverged; lower its learning rate")
		}
	}
	return model, nil
}

// update takes one step, and clears the gradient.
func (l Learner) update(p *pass, velocity [][][]float64, rate float64) {
	for i, layer := range p.model.Layers {
		for j, weights := range layer {
			gradient, speed, bias := p.gradient[i][j], velocity[i][j], len(weights)-1
			floats.AddScaled(gradient[:bias], l.Decay, weights[:bias])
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
		m.Layers = append(m.Layers, layer)
	}
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	outputs := m.newOutputs()
	m.forward(m.Scaler.Append(nil, row), outputs)
	copy(dst, outputs[len(outputs)-1])
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if err := m.Scaler.Check(columns); err != nil {
		return err
	}
	inputs := m.Scaler.Width()
	for _, layer := range m.Layers {
		if !numeric.AllOfLength(layer, inputs+1) {
			return errors.New("its layers do not fit together")
		}
		inputs = len(layer)
	}
	if len(m.Layers) == 0 || inputs != classes {
		return errors.New("its last layer does not have one unit a class")
	}
	return nil
}
