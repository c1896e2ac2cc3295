// Package game is the Group of Adaptive Models Evolution, a descendant of the
// group method of data handling: a feed-forward network that is grown a layer
// at a time from units of several kinds.
//
// For each layer a genetic algorithm evolves the units' kinds, their connections
// to the inputs and to any earlier unit, and a polynomial's powers. A unit's
// coefficients are fitted to the target, 1 for the class and 0 for the rest, on
// one part of the rows; its fitness is its error on a second. The units that do
// best on a third part are frozen as the layer. Growth ends when a layer gains
// too little, and the best unit is the output.
//
// Our choices: the parts are a half and two quarters; coefficients are fitted by
// Levenberg and Marquardt's method; children compete with their more similar
// parent (deterministic crowding), which keeps a layer diverse; a unit of layer
// n has at most n+1 inputs; and an output is held between −1 and 2. More than
// two classes get one network each. Rows' weights play no part.
package game

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/scale"
)

// Learner holds the settings.
type Learner struct {
	// Kinds are the kinds of unit allowed. Nil means all six.
	Kinds []Kind
	// Population is the number of units that evolve together. Zero means 24.
	Population int
	// Generations is the number of generations a layer. Zero means 12.
	Generations int
	// Layers is the most layers that are grown. Zero means 8.
	Layers int
	Seed   uint64
}

// Model holds one network a class, or only the second class's if there are two.
type Model struct {
	Scaler   scale.Scaler `json:"scaler"`
	Networks []Network    `json:"networks"`
}

// Network is units in the order of their evaluation. The last is the output.
// An input's number counts the scaled columns first, and then the units.
type Network []Unit

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	if len(l.Kinds) == 0 {
		l.Kinds = AllKinds()
	}
	l.Population, l.Generations, l.Layers = cmp.Or(l.Population, 24), cmp.Or(l.Generations, 12), cmp.Or(l.Layers, 8)
	switch {
	case l.Population < 2 || l.Layers < 1 || slices.ContainsFunc(l.Kinds, func(kind Kind) bool { return !slices.Contains(AllKinds(), kind) }):
		return nil, errors.New("GAME needs a layer, a population of two, and known kinds of unit")
	case len(data.Rows) < 4:
		return nil, errors.New("GAME needs at least four examples")
	}
	random := rand.New(rand.NewPCG(l.Seed, 0))
	model := &Model{Scaler: scale.Fit(data, scale.Standard)}
	data = data.Subset(random.Perm(len(data.Rows)))
	columns := numeric.Matrix(model.Scaler.Width(), len(data.Rows))
	for i, row := range model.Scaler.All(data.Rows) {
		for j, value := range row {
			columns[j][i] = value
		}
	}
	for class := data.Classes - networkCount(data.Classes); class < data.Classes; class++ {
		targets := make([]float64, len(data.Rows))
		for i, label := range data.Labels {
			if label == class {
				targets[i] = 1
			}
		}
		network, err := (&grower{Learner: l, random: random, signals: slices.Clone(columns), targets: targets}).grow(ctx)
		if err != nil {
			return nil, err
		}
		model.Networks = append(model.Networks, network)
	}
	return model, nil
}

func networkCount(classes int) int {
	if classes == 2 {
		return 1
	}
	return classes
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	signals := m.Scaler.Append(make([]float64, 0, 64), row)
	for i, network := range m.Networks {
		dst[len(dst)-len(m.Networks)+i] = min(max(network.output(signals), 0), 1)
	}
	if len(dst) == 2 {
		dst[0] = 1 - dst[1]
	}
	numeric.Normalise(dst)
}

func (n Network) output(signals []float64) float64 {
	var inputs [mostInputs]float64
	for _, unit := range n {
		for i, source := range unit.Inputs {
			inputs[i] = signals[source]
		}
		signals = append(signals, unit.output(inputs[:len(unit.Inputs)]))
	}
	return signals[len(signals)-1]
}

// pruned keeps the unit at an index and those that feed it.
func (n Network) pruned(output, columns int) Network {
	var kept Network
	place := map[int]int{}
	var keep func(signal int) int
	keep = func(signal int) int {
		if signal < columns {
			return signal
		}
		if _, done := place[signal]; !done {
			unit := n[signal-columns]
			unit.Inputs = slices.Clone(unit.Inputs)
			for i, source := range unit.Inputs {
				unit.Inputs[i] = keep(source)
			}
			place[signal], kept = columns+len(kept), append(kept, unit)
		}
		return place[signal]
	}
	keep(columns + output)
	return kept
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if len(m.Networks) != networkCount(classes) {
		return errors.New("it does not have one network a class")
	}
	for _, network := range m.Networks {
		sound := len(network) > 0
		for i, unit := range network {
			sound = sound && unit.valid(m.Scaler.Width()+i)
		}
		if !sound {
			return errors.New("a network's units do not fit together")
		}
	}
	return m.Scaler.Check(columns)
}
