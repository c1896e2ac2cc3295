package reduce

import (
	"context"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/svm"
	"ecgdesk/models/tree"
)

// TreeSelection keeps the columns whose tests gain the most information in a
// pruned C4.5 tree. It keeps fewer than asked if the tree uses fewer, but at
// least one.
type TreeSelection struct {
	// Keep is the number of columns to keep.
	Keep int
}

// Reduce implements [Reducer].
func (s TreeSelection) Reduce(ctx context.Context, data models.Dataset) (Reduction, error) {
	if s.Keep < 1 {
		return Reduction{}, errKeepNone
	}
	classifier, err := tree.Learner{}.Fit(ctx, data)
	if err != nil {
		return Reduction{}, err
	}
	gains := classifier.(*tree.Model).Importance()
	used := len(slices.DeleteFunc(slices.Clone(gains), func(gain float64) bool { return gain <= 0 }))
	return Best(gains, min(s.Keep, max(1, used))), nil
}

// RFE is recursive feature elimination (Guyon, Weston, Barnhill and Vapnik,
// Machine Learning 46, 2002). It trains a linear SVM with C = 1 on columns scaled
// from 0 to 1, drops the column whose squared weight is least, and repeats. With
// several classes, the squares are summed over the pairs of classes. While 40 or
// more columns are to go, it drops a twentieth of them at once.
type RFE struct {
	// Keep is the number of columns to keep.
	Keep int
}

// Reduce implements [Reducer].
func (r RFE) Reduce(ctx context.Context, data models.Dataset) (Reduction, error) {
	if r.Keep < 1 {
		return Reduction{}, errKeepNone
	}
	if err := learn.Check(ctx, r, data); err != nil {
		return Reduction{}, err
	}
	const dropOneIn = 20
	machine, left := svm.Learner{Kernel: svm.Linear(), Scaling: models.ScaleRange}, Best(make([]float64, data.Columns()), data.Columns())
	for {
		classifier, err := machine.Fit(models.WithProgress(ctx, nil), left.Apply(data))
		if err != nil {
			return Reduction{}, err
		}
		surplus := max(0, left.Width()-r.Keep)
		ranked := Best(classifier.(*svm.Model).Importance(), left.Width()-min(surplus, max(1, surplus/dropOneIn))).Kept()
		for i, place := range ranked {
			ranked[i] = left.stored.Kept[place]
		}
		if left.stored.Kept = ranked; surplus == 0 {
			return left, nil
		}
		models.ProgressOf(ctx)(1 - float64(surplus)/float64(data.Columns()))
	}
}
