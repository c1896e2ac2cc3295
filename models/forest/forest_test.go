package forest

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func TestContract(t *testing.T) { modeltest.Contract(t, Learner{Trees: 7}) }

// Two unit Gaussians that lie 2√2 apart can be told apart Φ(√2) = 92.1% of the time.
func TestNearsTheBayesRate(t *testing.T) {
	model := modeltest.Fit(t, Learner{Trees: 100}, modeltest.Blobs(600, 10, 2, 2, 1))
	if accuracy := modeltest.Accuracy(t, model, modeltest.Blobs(4000, 10, 2, 2, 2)); math.Abs(accuracy-0.921) > 0.015 {
		t.Errorf("accuracy on new rows is %.3f", accuracy)
	}
}

func TestOneSplitPartsACategoryOrTheMissing(t *testing.T) {
	for name, c := range map[string]struct {
		values  []float64
		nominal bool
	}{
		"the middle category": {[]float64{1, 2, 3}, true},
		"the missing":         {[]float64{1, math.NaN(), 3}, false},
		"the low and missing": {[]float64{1, 2, math.NaN()}, false},
	} {
		data := models.Dataset{Classes: 2, Nominal: []bool{c.nominal}}
		for i := range 90 {
			data.Rows, data.Labels = append(data.Rows, []float64{c.values[i%3]}), append(data.Labels, i%3%2)
		}
		model := modeltest.Fit(t, Learner{Trees: 5}, data).(*Model)
		if modeltest.Accuracy(t, model, data) != 1 || slices.ContainsFunc(model.stored.Trees, func(t tree) bool { return len(t) != 3 }) {
			t.Errorf("%s: the trees are %v", name, model.stored.Trees)
		}
	}
}

func TestEvidenceNamesTheTellingColumn(t *testing.T) {
	model := modeltest.Fit(t, Learner{Trees: 50}, modeltest.Blobs(300, 6, 3, 4, 1)).(*Model)
	row, scores := []float64{0, 0, 4, 0, 0, 0}, make([]float64, 3)
	model.Scores(row, scores)
	evidence := model.Evidence(row, 2)
	if floats.MaxIdx(evidence) != 2 || math.Abs(1.0/3+floats.Sum(evidence)-scores[2]) > 0.02 {
		t.Errorf("the evidence is %.2f for a score of %.2f", evidence, scores[2])
	}
	if against := model.Evidence(row, 0); against[0] >= 0 {
		t.Errorf("the evidence for the wrong class is %.2f", against)
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Trees: 10})
}
