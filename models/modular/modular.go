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
	"errors"
	"fmt"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
	"ecgdesk/models/internal/parallel"
	"ecgdesk/models/mlp"
	"ecgdesk/models/reduce"
	"ecgdesk/models/scale"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Features is the number of columns that each network sees; 10 by default.
	Features int
	// Hidden is the number of hidden units in each network; 2 by default.
	Hidden int
	// Epochs is the number of passes over the rows; 500 by default.
	Epochs int
	Seed   uint64
}

// Model holds one module a class. A class that had no examples has none.
type Model struct {
	Modules []*reduce.Model[*mlp.Model] `json:"modules"`
}

// Network returns the learner of one module, which on all the columns and
// classes is the plain network that the thesis compares with.
func (l Learner) Network() mlp.Learner {
	return mlp.Learner{
		Hidden: []int{cmp.Or(l.Hidden, 2)}, Sigmoid: true, Rate: 0.3, Momentum: 0.2,
		Epochs: cmp.Or(l.Epochs, 500), Batch: 1, Seed: l.Seed, Scaling: scale.Range,
	}
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := data.Check(); err != nil {
		return nil, err
	}
	learner := reduce.Learner[*mlp.Model]{First: reduce.Relief{Keep: cmp.Or(l.Features, 10)}, Then: l.Network()}
	model, byClass := &Model{Modules: make([]*reduce.Model[*mlp.Model], data.Classes)}, numeric.RowsByClass(data)
	err := parallel.Each(ctx, data.Classes, func(class int) error {
		if len(byClass[class]) == 0 {
			return nil
		}
		module, err := learner.Fit(ctx, againstRest(data, class))
		if err == nil {
			model.Modules[class] = module.(*reduce.Model[*mlp.Model])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return model, nil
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
	for class, module := range m.Modules {
		if module != nil {
			module.Scores(row, outputs)
			dst[class] = outputs[1]
		}
	}
	numeric.Normalise(dst)
}

// Features returns the columns that a class's network sees, best first.
func (m *Model) Features(class int) []int {
	if m.Modules[class] == nil {
		return nil
	}
	return m.Modules[class].Reduction.Kept
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if len(m.Modules) != classes {
		return fmt.Errorf("it has %d modules for %d classes", len(m.Modules), classes)
	}
	err := errors.New("all its modules are missing")
	for _, module := range m.Modules {
		if module == nil {
			continue
		}
		if err = module.Check(columns, 2); err != nil {
			break
		}
	}
	return err
}
