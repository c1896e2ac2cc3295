package bayes

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func TestContract(t *testing.T) { modeltest.Contract(t, Learner{}) }

func checkScores(t *testing.T, model models.Classifier, row, want []float64) {
	t.Helper()
	scores := make([]float64, len(want))
	if model.Scores(row, scores); !floats.EqualApprox(scores, want, 1e-7) {
		t.Errorf("%v scores %v, want %v", row, scores, want)
	}
}

// The values are those of scikit-learn's GaussianNB(var_smoothing=0).
func TestAgreesWithScikitLearn(t *testing.T) {
	model := modeltest.Fit(t, Learner{Smoothing: 1e-12}, modeltest.Spirals(100))
	checkScores(t, model, []float64{0, 0}, []float64{0.35491929, 0.35674563, 0.28833508})
	checkScores(t, model, []float64{1, -1}, []float64{0.02333753, 0.42928942, 0.54737305})
	checkScores(t, model, []float64{-2, 0.5}, []float64{0.91935649, 0.08039652, 0.000247})
}

func TestCategoriesMissingValuesAndAConstantClass(t *testing.T) {
	missing := math.NaN()
	model := modeltest.Fit(t, Learner{}, models.Dataset{
		Rows:   [][]float64{{7, -1}, {7, 1}, {8, missing}, {8, 0}, {missing, 0}},
		Labels: []int{0, 0, 0, 1, 1}, Classes: 2, Nominal: []bool{true, false},
	})
	checkScores(t, model, []float64{missing, missing}, []float64{0.6, 0.4})
	checkScores(t, model, []float64{9, missing}, []float64{0.6, 0.4})
	// 3/5 · 3/5 against 2/5 · 1/3.
	checkScores(t, model, []float64{7, missing}, []float64{27.0 / 37, 10.0 / 37})
	// The variances are (2 + ½) / 3 and (0 + ½) / 3.
	odds := 1.5 / math.Sqrt(5)
	checkScores(t, model, []float64{missing, 0}, []float64{odds / (1 + odds), 1 / (1 + odds)})
}
