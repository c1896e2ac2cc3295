package game

import (
	"math"
	"slices"
	"testing"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func knownUnits() []unit {
	inputs := []int{0, 1}
	return []unit{
		{Kind: Linear, Inputs: inputs, Coefficients: []float64{0.3, -0.2, 0.5}},
		{Kind: Polynomial, Inputs: inputs, Powers: [][]int{{1, 2}, {3, 0}}, Coefficients: []float64{0.3, -0.2, 0.5}},
		{Kind: Sigmoid, Inputs: inputs, Coefficients: []float64{2, -1, 0.5}},
		{Kind: Exponential, Inputs: inputs, Coefficients: []float64{0.4, -0.3, 0, 0.6, -0.2}},
		{Kind: Sine, Inputs: inputs, Coefficients: []float64{0.7, -0.4, 0.3, 0.6, 0.4}},
		{Kind: Gaussian, Inputs: inputs, Coefficients: []float64{0.5, -0.4, 0.7, 0.9, 0.1}},
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	x := []float64{0.8, -1.1}
	for _, unit := range knownUnits() {
		gradient := make([]float64, unit.coefficientCount())
		base := unit.value(x, gradient)
		for i := range gradient {
			const h = 1e-7
			unit.Coefficients[i] += h
			if want := (unit.value(x, nil) - base) / h; math.Abs(gradient[i]-want) > 1e-5 {
				t.Errorf("%s, coefficient %d: the derivative is %v, want %v", unit.Kind, i, gradient[i], want)
			}
			unit.Coefficients[i] -= h
		}
	}
}

func TestEachKindRecoversItsOwnFunction(t *testing.T) {
	rows := modeltest.Blobs(200, 2, 1, 0, 1).Rows
	for _, unit := range knownUnits() {
		targets := make([]float64, len(rows))
		for r, row := range rows {
			targets[r] = unit.value(row, nil)
		}
		if unit.fit(rows, targets); unit.loss(rows, targets) > 1e-4 {
			t.Errorf("%s: the fit %.3f leaves a squared error of %g", unit.Kind, unit.Coefficients, unit.loss(rows, targets))
		}
	}
}

// The class depends on a product of two columns and on a third. No unit of the
// first layer has three inputs, and no column tells much alone.
func TestEvolutionFindsTheColumnsThatMatterAndGrowsLayers(t *testing.T) {
	table := func(seed uint64) models.Dataset {
		data := modeltest.Blobs(800, 8, 2, 0, seed)
		for i, row := range data.Rows {
			if data.Labels[i] = 0; row[2]*row[5]+0.5*row[7] > 0 {
				data.Labels[i] = 1
			}
		}
		return data
	}
	model := modeltest.Fit(t, Learner{Kinds: SimpleKinds(), Layers: 4, Seed: 1}, table(1)).(*Model)
	if got := modeltest.Accuracy(t, model, table(2)); got < 0.95 {
		t.Errorf("the accuracy on new rows is %.3f", got)
	}
	network := model.stored.Networks[0]
	if len(network) < 2 || slices.ContainsFunc(network, func(u unit) bool { return !slices.Contains(SimpleKinds(), u.Kind) }) {
		t.Errorf("the network is %v", network)
	}
}

func TestContract(t *testing.T) {
	modeltest.Contract(t, Learner{Population: 8, Generations: 3, Layers: 2})
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{Population: 6, Generations: 2, Layers: 2})
}
