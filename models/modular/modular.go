// Package modular is the class-modular multilayer perceptron (Vural, MSc thesis,
// Boğaziçi University, 2010). Each class has a small network of its own, which
// tells it from all the rest on the few columns that RELIEF rates highest for
// that question. The class whose network is surest wins.
//
// A network has one hidden layer of logistic units and two outputs, and learns
// row by row at a rate of 0.3 with a momentum of 0.2, on columns scaled from 0 to
// 1. The thesis trains "until convergence"; here that is 500 epochs, the default
// of the Weka that it used. Unlike Weka's, the loss of package mlp is the
// cross-entropy, and its rate falls to zero. RELIEF takes ten neighbours, which
// gives the thesis's Table 6.4.
package modular

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/mlp"
	"ecgdesk/models/reduce"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Keep is the number of columns that each network sees; 10 by default.
	Keep int
	// Hidden is the number of hidden units in each network; 2 by default.
	Hidden int
	// Epochs is the number of passes over the rows; 500 by default.
	Epochs int
	Seed   uint64
}

// Model holds one module a class. A class that had no examples has none.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Modules []*module `json:"modules"`
}

// module tells one class from the rest.
type module struct {
	Reduction reduce.Reduction `json:"reduction"`
	Network   *mlp.Model       `json:"inner"`
}

// Network returns the learner of one module, which on all the columns and
// classes is the plain network that the thesis compares with.
func (l Learner) Network() mlp.Learner {
	return mlp.Learner{
		Hidden: []int{cmp.Or(l.Hidden, 2)}, Sigmoid: true, Rate: 0.3, Momentum: 0.2,
		Epochs: cmp.Or(l.Epochs, 500), Batch: 1, Seed: l.Seed, Scaling: models.ScaleRange,
	}
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	learner := reduce.Learner{First: reduce.Relief{Keep: cmp.Or(l.Keep, 10)}, Then: l.Network()}
	modules, sizes := make([]*module, data.Classes), make([]float64, data.Classes)
	for class, members := range numeric.RowsByClass(data) {
		sizes[class] = float64(min(1, len(members)))
	}
	err := parallel.Parts(ctx, sizes, func(ctx context.Context, class int) error {
		if sizes[class] == 0 {
			return nil
		}
		fitted, err := learner.Fit(ctx, againstRest(data, class))
		if err == nil {
			reduced := fitted.(*reduce.Model)
			modules[class] = &module{reduced.Reduction, reduced.Inner.(*mlp.Model)}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Model{storedModel{modules}}, nil
}

// againstRest labels one class 1 and the others 0.
func againstRest(data models.Dataset, class int) models.Dataset {
	labels := make([]int, len(data.Labels))
	for row, label := range data.Labels {
		if label == class {
			labels[row] = 1
		}
	}
	data.Labels, data.Classes = labels, 2
	return data
}

// Scores implements [models.Classifier]. The shares are the modules' outputs,
// scaled to sum to 1.
func (m *Model) Scores(row, dst []float64) {
	clear(dst)
	outputs := make([]float64, 2)
	for class, module := range m.stored.Modules {
		if module != nil {
			module.Network.Scores(module.Reduction.Row(row), outputs)
			dst[class] = outputs[1]
		}
	}
	numeric.Normalise(dst)
}

// Kept returns the columns that a class's network sees, best first.
func (m *Model) Kept(class int) []int {
	if m.stored.Modules[class] == nil {
		return nil
	}
	return m.stored.Modules[class].Reduction.Kept()
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if len(m.stored.Modules) != classes {
		return fmt.Errorf("it has %d modules for %d classes", len(m.stored.Modules), classes)
	}
	err := errors.New("all its modules are missing")
	for _, module := range m.stored.Modules {
		if module == nil {
			continue
		}
		if module.Network == nil {
			return errors.New("a module has no network")
		}
		if err = cmp.Or(module.Reduction.Check(columns), module.Network.Check(module.Reduction.Width(), 2)); err != nil {
			break
		}
	}
	return err
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
