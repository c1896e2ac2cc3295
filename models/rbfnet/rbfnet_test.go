package rbfnet

import (
	"math"
	"testing"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

// Four small squares lie on the corners of a large one, with like classes opposite.
func TestBumpsSitOnTheClustersOfExclusiveOr(t *testing.T) {
	data := models.Dataset{Classes: 2}
	for i := range 16 {
		sign := func(bit int) float64 { return float64(i>>bit&1*2 - 1) }
		data.Rows = append(data.Rows, []float64{0.96*sign(0) + 0.28*sign(2), 0.96*sign(1) + 0.28*sign(3)})
		data.Labels = append(data.Labels, (i^i>>1)&1)
	}
	model := modeltest.Fit(t, Learner{Bumps: 2}, data).(*Model)
	if got := modeltest.Accuracy(t, model, data); got != 1 || len(model.stored.Bumps) != 4 {
		t.Fatalf("%d bumps give an accuracy of %.2f", len(model.stored.Bumps), got)
	}
	for _, bump := range model.stored.Bumps {
		if math.Hypot(math.Abs(bump.Centre[0])-0.96, math.Abs(bump.Centre[1])-0.96) > 1e-9 || math.Abs(bump.Spread-overlap*2*0.28*0.28) > 1e-9 {
			t.Errorf("a bump is %v", bump)
		}
	}
	first := model.stored.Bumps[0]
	if got := model.hidden([]float64{first.Centre[0] + math.Sqrt(first.Spread), first.Centre[1]})[0]; math.Abs(got-1/math.E) > 1e-12 {
		t.Errorf("one width from its centre a bump is %v, want 1/e", got)
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{Bumps: 3})
}
