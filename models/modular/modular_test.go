package modular

import (
	"slices"
	"testing"

	"ecgdesk/models/internal/modeltest"
)

func TestContract(t *testing.T) { modeltest.Contract(t, Learner{Keep: 2, Epochs: 20}) }

// Each class stands out in its own column, by four deviations. The best possible
// accuracy is 99.3%.
func TestEachClassGetsItsOwnColumn(t *testing.T) {
	model := modeltest.Fit(t, Learner{Keep: 1, Epochs: 100}, modeltest.Blobs(240, 30, 4, 4, 1)).(*Model)
	for class := range 4 {
		if features := model.Kept(class); !slices.Equal(features, []int{class}) {
			t.Errorf("class %d sees columns %v", class, features)
		}
	}
	if accuracy := modeltest.Accuracy(t, model, modeltest.Blobs(2000, 30, 4, 4, 2)); accuracy < 0.98 {
		t.Errorf("accuracy on new rows is %.3f", accuracy)
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Epochs: 3})
}
