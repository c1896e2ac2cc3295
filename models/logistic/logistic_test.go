package logistic

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

// The values are those of scikit-learn's multinomial LogisticRegression, with C = 1/(rows·L2).
func TestAgreesWithScikitLearn(t *testing.T) {
	for l2, want := range map[float64][]float64{
		0.01: {0.185762, 0.432409, 0.381829, 0.841329, 0.09716, 0.061511},
		0:    {0.174101, 0.440212, 0.385687, 0.869794, 0.079687, 0.05052},
	} {
		model := modeltest.Fit(t, Learner{L2: l2, Scaling: models.ScaleNone}, modeltest.Spirals(600))
		got := make([]float64, 6)
		model.Scores([]float64{0.3, -0.4}, got[:3])
		model.Scores([]float64{-1.2, 0.9}, got[3:])
		if !floats.EqualApprox(got, want, 1e-5) {
			t.Errorf("L2 %g: the shares are %.6f, want %.6f", l2, got, want)
		}
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{})
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Iterations: 8})
}
