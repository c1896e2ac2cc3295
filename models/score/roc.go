package score

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"
)

// Curve is a receiver operating characteristic, from (0, 0) to (1, 1).
type Curve struct {
	FalsePositiveRate, TruePositiveRate []float64
}

// ROC returns the curve of scores in which a higher one means "positive". It is
// empty unless there are both positive and negative examples, and one score for
// each that is not NaN.
func ROC(scores []float64, positive []bool) Curve {
	if len(scores) != len(positive) || floats.HasNaN(scores) || !slices.Contains(positive, true) || !slices.Contains(positive, false) {
		return Curve{}
	}
	scores, positive = slices.Clone(scores), slices.Clone(positive)
	for i, score := range scores {
		// gonum's first cutoff is +Inf, which must lie above every score.
		scores[i] = min(score, math.MaxFloat64)
	}
	stat.SortWeightedLabeled(scores, positive, nil)
	truePositives, falsePositives, _ := stat.ROC(nil, scores, positive, nil)
	return Curve{falsePositives, truePositives}
}

// AUC returns the area under the curve: the chance that a positive example
// outscores a negative one, with ties counting half.
func (c Curve) AUC() float64 {
	if len(c.FalsePositiveRate) < 2 || len(c.TruePositiveRate) != len(c.FalsePositiveRate) || !slices.IsSorted(c.FalsePositiveRate) {
		return math.NaN()
	}
	return integrate.Trapezoidal(c.FalsePositiveRate, c.TruePositiveRate)
}
