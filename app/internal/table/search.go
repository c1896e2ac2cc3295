package table

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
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
			grid.candidates = append(grid.candidates, svm.Learner{Kernel: svm.RBF(gamma), C: c, Scaling: models.ScaleRange})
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
	// Progress goes by the rows that are learned from: each sampled row by all folds but one.
	searched := float64((innerFolds - 1) * len(s.candidates) * len(sample.Rows))
	progress, searchShare := chunk.Progress(models.ProgressOf(ctx)), searched/(searched+float64(len(data.Rows)))
	accuracies := make([]float64, len(s.candidates))
	err := chunk.Each(ctx, len(s.candidates), progress.Part(0, searchShare), func(i int) (err error) {
		accuracies[i], err = crossValidate(models.WithProgress(ctx, nil), s.candidates[i], sample, folds)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.candidates[floats.MaxIdx(accuracies)].Fit(models.WithProgress(ctx, progress.Part(searchShare, 1)), data)
}

// crossValidate returns the share of the rows that are right in the fold that tests them.
func crossValidate(ctx context.Context, learner models.Learner, data models.Dataset, folds []score.Fold) (float64, error) {
	matrix := score.NewConfusion(data.Classes)
	for _, fold := range folds {
		classifier, err := learner.Fit(ctx, data.Subset(fold.Train))
		if err != nil {
			return 0, err
		}
		test := data.Subset(fold.Test)
		predicted, err := models.Predict(classifier, data.Classes, test.Rows)
		if err := cmp.Or(err, matrix.Count(test.Labels, predicted)); err != nil {
			return 0, err
		}
	}
	return matrix.Accuracy(), nil
}
