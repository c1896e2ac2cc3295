package score

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-9 {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestConfusionFigures(t *testing.T) {
	c := Confusion{{20, 5, 0}, {10, 13, 0}, {0, 0, 0}}
	other := NewConfusion(3)
	if err := other.Count([]int{1, 1}, []int{1, 1}); err != nil {
		t.Fatal(err)
	}
	for _, predicted := range [][]int{{0}, {0, 3}, {0, -1}} {
		if other.Count([]int{0, 0}, predicted) == nil {
			t.Errorf("%v were counted", predicted)
		}
	}
	c.Add(other)
	near(t, "accuracy", c.Accuracy(), 0.7)
	near(t, "kappa", c.Kappa(), 0.4)
	near(t, "sensitivity", c.Sensitivity(0), 0.8)
	near(t, "predictivity", c.Predictivity(0), 2./3)
	near(t, "specificity", c.Specificity(0), 0.6)
	near(t, "F-score", c.FScore(0), 40./55)
	near(t, "sensitivity of an absent class", c.Sensitivity(2), math.NaN())
	near(t, "kappa of one class", Confusion{{5, 0}, {0, 0}}.Kappa(), math.NaN())
	near(t, "kappa of nothing", NewConfusion(2).Kappa(), math.NaN())
}

// The expected values are SciPy's f_oneway and ttest_rel.
func TestSignificance(t *testing.T) {
	f, p := ANOVA([]float64{1, 2, 3, 2, 4, 6, 8, 9, 7, math.NaN()}, []int{-1, -1, -1, 1, 1, 1, 1, 1 << 30, 1 << 30, 1 << 30})
	near(t, "F", f, 5.5)
	near(t, "p of F", p, 0.04396499084062694)
	f, _ = ANOVA([]float64{1, 2}, []int{0, 0})
	near(t, "F of one class", f, math.NaN())
	f, _ = ANOVA([]float64{1, 2, 3}, []int{0, 1})
	near(t, "F with a label missing", f, math.NaN())
	student, p := PairedT([]float64{.8, .85, .9, .7}, []float64{.75, .8, .91, .6})
	near(t, "t", student, 19./9)
	near(t, "p of t", p, 0.12523480398436881)
	_, p = PairedT([]float64{1, 2}, []float64{1, 2})
	near(t, "p of equal series", p, 1)
}

func TestAUCCountsTiesAsHalf(t *testing.T) {
	near(t, "AUC", ROC([]float64{.4, .1, .8, .4}, []bool{false, false, true, true}).AUC(), 0.875)
	near(t, "AUC of infinite scores", ROC([]float64{math.Inf(1), math.Inf(-1), math.Inf(1)}, []bool{true, false, false}).AUC(), 0.75)
	near(t, "AUC with a missing score", ROC([]float64{1, math.NaN(), 0}, []bool{true, false, false}).AUC(), math.NaN())
	near(t, "AUC with a score too few", ROC([]float64{1}, []bool{true, false}).AUC(), math.NaN())
	near(t, "AUC of one class", ROC([]float64{1}, []bool{true}).AUC(), math.NaN())
}

func TestFoldsTestEveryRowOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		labels := rapid.SliceOfN(rapid.IntRange(0, 6), 1, 80).Draw(t, "labels")
		count, seed := rapid.IntRange(2, 10).Draw(t, "count"), rapid.Uint64().Draw(t, "seed")
		for _, split := range []func([]int, int, uint64) []Fold{StratifiedFolds, GroupFolds} {
			folds := split(labels, count, seed)
			var tested []int
			for _, fold := range folds {
				if tested = append(tested, fold.Test...); len(fold.Test) == 0 || len(fold.Test)+len(fold.Train) != len(labels) {
					t.Fatalf("fold %v of %d rows", fold, len(labels))
				}
			}
			slices.Sort(tested)
			if len(tested) != len(labels) || len(slices.Compact(tested)) != len(labels) || !reflect.DeepEqual(folds, split(labels, count, seed)) {
				t.Fatalf("folds %v", folds)
			}
		}
		for _, fold := range GroupFolds(labels, count, seed) {
			for _, row := range fold.Test {
				if slices.ContainsFunc(fold.Train, func(other int) bool { return labels[other] == labels[row] }) {
					t.Fatalf("group %d is on both sides", labels[row])
				}
			}
		}
	})
}

func TestStratifiedFoldsSpreadARareClass(t *testing.T) {
	labels := make([]int, 50)
	copy(labels, []int{1, 1, 1, 1, 1})
	for _, fold := range StratifiedFolds(labels, 5, 1) {
		if fold.Test[0] >= 5 || fold.Test[1] < 5 {
			t.Errorf("fold %v should hold one of the first five rows", fold.Test)
		}
	}
}
