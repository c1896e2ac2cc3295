package published

import (
	"math"
	"slices"
	"testing"

	"ecgdesk/features/shape"
)

// wave returns an outline that correlates with no other frequency's.
func wave(cycles int) []float64 {
	outline := make([]float64, outlinePoints)
	for i := range outline {
		outline[i] = math.Sin(2 * math.Pi * float64(cycles*i) / outlinePoints)
	}
	return outline
}

// rowOf is a beat whose other features lie far from every border.
func rowOf(width float64, outline []float64) []float64 {
	return slices.Concat([]float64{width, 400, 0, 1, 0.1, 0.3, math.NaN(), 4, 9, 0}, outline)
}

func modelOf(g grouping) *templateModel {
	return &templateModel{Grouping: g, Templates: []template{{0, wave(1)}, {0, wave(1)}, {1, wave(2)}, {1, wave(2)}}}
}

func labelsOf(verdicts []Verdict) (labels []int) {
	for _, verdict := range verdicts {
		labels = append(labels, verdict.Label)
	}
	return labels
}

func TestAGroupTakesTheLabelOfItsMedian(t *testing.T) {
	verdicts := modelOf(byRules).judgeTogether([][]float64{rowOf(80, wave(1)), rowOf(90, wave(1)), rowOf(99, wave(2)), rowOf(140, wave(2))})
	if got := labelsOf(verdicts); !slices.Equal(got, []int{0, 0, 0, 1}) {
		t.Errorf("the labels are %v", got)
	}
	want := "QRS 99 ms (normal), QTc 400 ms (normal), Q 0.00 mV (small), R 1.00 mV (normal), S 0.10 mV (small), T up 0.30 mV (normal), " +
		"T down not measured, R/T 4.0 (usual), R/S 9.0 (R dominant), Q/R 0.00 (usual). " +
		"The median of 3 such beats best matches the templates N (r 1.00), N (r 1.00) and V (r 0.00)."
	if got := verdicts[2].Reason(); got != want {
		t.Errorf("the reason is %q", got)
	}
}

func TestFuzzyBordersShareABeatBetweenLeaves(t *testing.T) {
	row := rowOf(111, nil)
	row[shape.QTc] = 450
	var degrees []float64
	for _, leaf := range leaves(row, true) {
		degrees = append(degrees, math.Round(100*leaf.degree))
	}
	if !slices.Equal(degrees, []float64{20, 20, 30, 30}) || len(leaves(row, false)) != 1 {
		t.Errorf("the degrees are %v%%", degrees)
	}
	// A lone odd beat just over a border is a group of its own, unless the border is fuzzy.
	rows := [][]float64{rowOf(98, wave(1)), rowOf(99, wave(1)), rowOf(99, wave(1)), rowOf(101, wave(2))}
	crisp, fuzzy := labelsOf(modelOf(byRules).judgeTogether(rows)), labelsOf(modelOf(byFuzzyRules).judgeTogether(rows))
	if crisp[3] != 1 || fuzzy[3] != 0 {
		t.Errorf("the crisp tree gives %v and the fuzzy one %v", crisp, fuzzy)
	}
}
