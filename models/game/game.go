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
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/scale"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Kinds are the kinds of unit allowed; all six by default.
	Kinds []Kind
	// Population is the number of units that evolve together; 24 by default.
	Population int
	// Generations is the number of generations a layer; 12 by default.
	Generations int
	// Layers is the most layers that are grown; 8 by default.
	Layers int
	Seed   uint64
}

// Model holds one network a class, or only the second class's if there are two.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Scaler   scale.Scaler `json:"scaler"`
	Networks []network    `json:"networks"`
}

// network is units in the order of their evaluation. The last is the output.
// An input's number counts the scaled columns first, and then the units.
type network []unit

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	if len(l.Kinds) == 0 {
		l.Kinds = allKinds()
	}
	l.Population, l.Generations, l.Layers = cmp.Or(l.Population, 24), cmp.Or(l.Generations, 12), cmp.Or(l.Layers, 8)
	switch {
	case l.Population < 2 || slices.ContainsFunc(l.Kinds, func(kind Kind) bool { return !slices.Contains(allKinds(), kind) }):
		return nil, errors.New("GAME needs a population of two, and known kinds of unit")
	case len(data.Rows) < 4:
		return nil, errors.New("GAME needs at least four examples")
	}
	random := rand.New(rand.NewPCG(l.Seed, 0))
	model := &Model{stored: storedModel{Scaler: scale.Fit(data, models.ScaleStandard)}}
	data = data.Subset(random.Perm(len(data.Rows)))
	columns := numeric.Matrix(model.stored.Scaler.Width(), len(data.Rows))
	for i, row := range model.stored.Scaler.All(data.Rows) {
		for j, value := range row {
			columns[j][i] = value
		}
	}
	count := networkCount(data.Classes)
	for done := range count {
		class := data.Classes - count + done
		targets := make([]float64, len(data.Rows))
		for i, label := range data.Labels {
			if label == class {
				targets[i] = 1
			}
		}
		g := grower{Learner: l, random: random, signals: slices.Clone(columns), targets: targets}
		network, err := g.grow(learn.Part(ctx, float64(done)/float64(count), float64(done+1)/float64(count)))
		if err != nil {
			return nil, err
		}
		model.stored.Networks = append(model.stored.Networks, network)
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
	signals := m.stored.Scaler.Append(make([]float64, 0, 64), row)
	for i, network := range m.stored.Networks {
		dst[len(dst)-len(m.stored.Networks)+i] = min(max(network.output(signals), 0), 1)
	}
	if len(dst) == 2 {
		dst[0] = 1 - dst[1]
	}
	numeric.Normalise(dst)
}

func (n network) output(signals []float64) float64 {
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
func (n network) pruned(output, columns int) network {
	var kept network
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

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if len(m.stored.Networks) != networkCount(classes) {
		return errors.New("it does not have one network a class")
	}
	for _, network := range m.stored.Networks {
		sound := len(network) > 0
		for i, unit := range network {
			sound = sound && unit.valid(m.stored.Scaler.Width()+i)
		}
		if !sound {
			return errors.New("a network's units do not fit together")
		}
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
