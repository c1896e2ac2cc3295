package score

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ANOVA is the one-way analysis of variance of values between the classes that
// labels gives them. It returns F, and the chance of one as large if all
// classes had the same mean. Missing values (NaN) are left out.
func ANOVA(values []float64, labels []int) (f, p float64) {
	if len(values) != len(labels) {
		return math.NaN(), math.NaN()
	}
	var present []float64
	byClass := map[int][]float64{}
	for i, value := range values {
		if !math.IsNaN(value) {
			byClass[labels[i]], present = append(byClass[labels[i]], value), append(present, value)
		}
	}
	grandMean, classes := stat.Mean(present, nil), float64(len(byClass))
	var between, within float64
	for _, label := range slices.Sorted(maps.Keys(byClass)) {
		members := byClass[label]
		mean := stat.Mean(members, nil)
		between += float64(len(members)) * (mean - grandMean) * (mean - grandMean)
		for _, value := range members {
			within += (value - mean) * (value - mean)
		}
	}
	freeBetween, freeWithin := classes-1, float64(len(present))-classes
	if freeBetween < 1 || freeWithin < 1 || between+within == 0 || math.IsNaN(between+within) {
		return math.NaN(), math.NaN()
	}
	f = (between / freeBetween) / (within / freeWithin)
	// The upper tail is taken directly, since 1 - CDF rounds small values to 0.
	return f, mathext.RegIncBeta(freeWithin/2, freeBetween/2, within/(within+between))
}

// PairedT is Student's test of whether a and b, such as two learners' accuracies
// on the same folds, differ in mean. It returns t, positive when a is higher,
// and the two-sided p. Series that are equal throughout give 0 and 1.
func PairedT(a, b []float64) (t, p float64) {
	if len(a) < 2 || len(a) != len(b) || floats.HasNaN(a) || floats.HasNaN(b) {
		return math.NaN(), math.NaN()
	}
	if floats.Equal(a, b) {
		return 0, 1
	}
	mean, deviation := stat.MeanStdDev(floats.SubTo(make([]float64, len(a)), a, b), nil)
	t = mean / stat.StdErr(deviation, float64(len(a)))
	if math.IsInf(t, 0) {
		return t, 0
	}
	return t, 2 * distuv.StudentsT{Sigma: 1, Nu: float64(len(a) - 1)}.Survival(math.Abs(t))
}
