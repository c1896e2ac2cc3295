package reduce_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/bayes"
	"ecgdesk/models/internal/modeltest"
	"ecgdesk/models/reduce"
	"ecgdesk/models/tree"
)

func fixedAxes(axes ...[]float64) reduce.Projection {
	return reduce.Projection{Axes: func([][]float64) ([][]float64, error) { return axes, nil }}
}

func TestContract(t *testing.T) {
	for _, reducer := range []reduce.Reducer{reduce.Relief{Keep: 2}, reduce.TreeSelection{Keep: 2}, reduce.RFE{Keep: 2}, fixedAxes([]float64{1, -1, 0, 0})} {
		modeltest.Contract(t, reduce.Learner{First: reducer, Then: bayes.Learner{}})
	}
}

func reduction(t *testing.T, reducer reduce.Reducer, data models.Dataset) reduce.Reduction {
	t.Helper()
	r, err := reducer.Reduce(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Each row's hit differs by 0.2 in the first column and wholly in the second;
// its miss differs by 0.8 in the first alone.
func TestReliefOnAWorkedExample(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{0, 3}, {2, 5}, {8, 3}, {10, 5}}, Labels: []int{0, 0, 1, 1}, Classes: 2, Nominal: []bool{false, true}}
	merits, err := reduce.Relief{Neighbours: 1}.Merits(t.Context(), data)
	if err != nil || !floats.EqualApprox(merits, []float64{0.6, -1}, 1e-12) {
		t.Errorf("the merits are %v (%v), want 0.6 and -1", merits, err)
	}
}

func TestReliefFindsColumnsThatTellOnlyTogether(t *testing.T) {
	data := modeltest.Blobs(300, 8, 2, 0, 1)
	for i, row := range data.Rows {
		if data.Labels[i] = 0; row[2]*row[5] > 0 {
			data.Labels[i] = 1
		}
	}
	if kept := reduction(t, reduce.Relief{Keep: 2}, data).Kept(); !slices.Contains(kept, 2) || !slices.Contains(kept, 5) {
		t.Errorf("it kept %v, want 2 and 5", kept)
	}
}

// The order is that of scikit-learn's RFE with a linear SVC, after MinMaxScaler.
func TestRFEAgreesWithScikitLearn(t *testing.T) {
	data := models.Dataset{Classes: 3}
	for i := range 90 {
		row := make([]float64, 12)
		for j := range row {
			if row[j] = math.Sin(float64((i + 1) * (i + 3) * (j + 1))); i%3 == j%3 {
				row[j] += 0.1 * float64(j)
			}
		}
		data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, i%3)
	}
	order := []int{7, 10, 11, 9, 8, 6, 1, 0, 2, 4, 5, 3}
	for keep := 1; keep <= len(order); keep++ {
		kept := reduction(t, reduce.RFE{Keep: keep}, data).Kept()
		if !slices.Equal(slices.Sorted(slices.Values(kept)), slices.Sorted(slices.Values(order[:keep]))) {
			t.Errorf("it kept %v, want %v", kept, order[:keep])
		}
	}
}

func TestTreeSelectionKeepsOnlyWhatTheTreeUses(t *testing.T) {
	data := modeltest.Blobs(200, 6, 2, 0, 1)
	for i, row := range data.Rows {
		if data.Labels[i] = 0; row[4] > 0 && row[1] > -1 {
			data.Labels[i] = 1
		}
	}
	if kept := reduction(t, reduce.TreeSelection{Keep: 5}, data).Kept(); !slices.Equal(kept, []int{4, 1}) {
		t.Errorf("it kept %v, want 4 and then 1", kept)
	}
}

func TestProjectionFillsAndStandardisesByTheTrainingRows(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{10, 0}, {30, 1}}, Labels: []int{0, 1}, Classes: 2, Nominal: []bool{false, true}}
	r := reduction(t, fixedAxes([]float64{1, 1}, []float64{1, -1}), data)
	for _, c := range [][2][]float64{{{50, 0}, {2, 4}}, {{math.NaN(), 1}, {1, -1}}} {
		if got := r.Row(c[0]); !floats.EqualApprox(got, c[1], 1e-12) {
			t.Errorf("%v becomes %v, want %v", c[0], got, c[1])
		}
	}
}

func TestAnIncompleteLearnerIsAnError(t *testing.T) {
	for _, learner := range []reduce.Learner{
		{Then: bayes.Learner{}}, {First: reduce.RFE{Keep: 1}}, {First: reduce.Projection{}, Then: bayes.Learner{}},
		{First: reduce.Relief{}, Then: bayes.Learner{}}, {First: fixedAxes([]float64{1}), Then: bayes.Learner{}},
	} {
		if _, err := learner.Fit(t.Context(), modeltest.Spirals(30)); err == nil {
			t.Errorf("%+v gave a model", learner)
		}
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, reduce.Learner{First: reduce.Relief{Keep: 2}, Then: tree.Learner{}})
}
