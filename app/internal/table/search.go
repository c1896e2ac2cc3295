package table

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/scale"
	"ecgdesk/models/score"
	"ecgdesk/models/svm"
	"ecgdesk/signal/chunk"
)

// search is the candidate that does best in a cross-validation within the
// training rows, or the first of the best.
type search struct {
	candidates []models.Learner
	seed       uint64
}

// svmGrid holds the thesis's C = 4 and γ = 0.003, and larger values for the few
// columns that a selection leaves.
func svmGrid(seed uint64) search {
	grid := search{seed: seed}
	for _, gamma := range []float64{0.003, 0.03, 0.3, 3} {
		for _, c := range []float64{1, 4, 16, 64} {
			grid.candidates = append(grid.candidates, svm.Learner{Kernel: svm.RBF(gamma), C: c, Scaling: scale.Range})
		}
	}
	return grid
}

func (s search) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	const innerFolds, mostRows = 3, 1500
	if err := data.Check(); err != nil {
		return nil, err
	}
	// The search of a large table looks at an even sample of it.
	sample := data.Subset(score.StratifiedFolds(data.Labels, (len(data.Rows)+mostRows-1)/mostRows, s.seed)[0].Test)
	folds := score.StratifiedFolds(sample.Labels, innerFolds, s.seed)
	accuracies := make([]float64, len(s.candidates))
	err := chunk.Each(ctx, len(s.candidates), nil, func(i int) error {
		matrix := score.NewConfusion(data.Classes)
		for _, fold := range folds {
			classifier, err := s.candidates[i].Fit(ctx, sample.Subset(fold.Train))
			if err != nil {
				return err
			}
			test := sample.Subset(fold.Test)
			matrix.Count(test.Labels, models.Predict(classifier, data.Classes, test.Rows))
		}
		accuracies[i] = matrix.Accuracy()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.candidates[floats.MaxIdx(accuracies)].Fit(ctx, data)
}
