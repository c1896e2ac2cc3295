package mlp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/modeltest"
)

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	x := []float64{0.4, -1.3, 0.8}
	for _, sigmoid := range []bool{false, true} {
		model := &Model{stored: storedModel{Sigmoid: sigmoid}}
		model.initialise([]int{3, 5, 4, 3}, rand.New(rand.NewPCG(1, 1)))
		p := newPass(model)
		p.addGradient(x, 2, 0.5)
		lossWith := func(weight *float64, change float64) float64 {
			defer func(kept float64) { *weight = kept }(*weight)
			*weight += change
			model.forward(x, p.outputs)
			return -0.5 * math.Log(p.outputs[2][2])
		}
		for i, layer := range model.stored.Layers {
			for j, unit := range layer {
				for k := range unit {
					const h = 1e-6
					want := (lossWith(&unit[k], h) - lossWith(&unit[k], -h)) / (2 * h)
					if got := p.gradient[i][j][k]; math.Abs(got-want) > 1e-8 {
						t.Fatalf("layer %d, unit %d, weight %d: the gradient is %v, want %v", i, j, k, got, want)
					}
				}
			}
		}
	}
}

func TestStepHasMomentumAndSparesTheBiasFromDecay(t *testing.T) {
	p := newPass(&Model{storedModel{Layers: [][][]float64{{{2, 3}}}}})
	copy(p.gradient[0][0], []float64{1, 1})
	Learner{Momentum: 0.5, L2: 0.25}.update(p, [][][]float64{{{4, 4}}}, 0.1)
	if got := p.model.stored.Layers[0][0]; !floats.EqualApprox(got, []float64{2 + 2 - 0.15, 3 + 2 - 0.1}, 1e-12) {
		t.Errorf("the weight and bias are %v", got)
	}
}

func TestLearnsSpirals(t *testing.T) {
	data := modeltest.Spirals(600)
	if got := modeltest.Accuracy(t, modeltest.Fit(t, Learner{Hidden: []int{16, 8}, Momentum: 0.9}, data), data); got < 0.98 {
		t.Errorf("the accuracy is %.2f; a plane reaches 0.6", got)
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{Hidden: []int{4}, Sigmoid: true, Momentum: 0.9, L2: 1e-4})
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Epochs: 3})
}
