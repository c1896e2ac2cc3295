package svm

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func margins(model *Model, rows ...[]float64) []float64 {
	var all []float64
	for _, row := range rows {
		var t tournament
		t.start(model, row)
		all = append(all, t.margin(0, 1), t.margin(0, 2), t.margin(1, 2))
	}
	return all
}

// The values are LIBSVM's, through scikit-learn's SVC with C=3 and tol=1e-8.
func TestAgreesWithLIBSVM(t *testing.T) {
	data := modeltest.Spirals(600)
	for _, test := range []struct {
		kernel Kernel
		want   []float64
		right  float64
	}{
		{Linear(), []float64{-0.6519, -0.8254, 0.0746, 1.5058, 2.4878, 0.7333}, 363},
		{Polynomial(2, 0.5), []float64{-2.3228, -1.4135, -1.9779, 1.4475, 4.5812, 8.0812}, 520},
		{Polynomial(3, 0.5), []float64{0.5498, -1.8198, -2.8942, 5.9433, 2.457, 8.5104}, 594},
		{RBF(2), []float64{1.1344, -1.9235, -4.3819, 2.8254, 1.3975, 0.3349}, 600},
	} {
		model := modeltest.Fit(t, Learner{Kernel: test.kernel, C: 3, Scaling: models.ScaleNone}, data).(*Model)
		if got := margins(model, []float64{0.3, -0.4}, []float64{-1.2, 0.9}); !floats.EqualApprox(got, test.want, 0.01) {
			t.Errorf("%+v: the margins are %.4f, want %.4f", test.kernel, got, test.want)
		}
		if got := 600 * modeltest.Accuracy(t, model, data); math.Abs(got-test.right) > 1.5 {
			t.Errorf("%+v: %.0f rows are right, want %.0f", test.kernel, got, test.right)
		}
	}
}

func TestExplicitSpaceGivesTheKernel(t *testing.T) {
	x, y := []float64{0.5, -1, 2, 0.25}, []float64{1.5, 0.75, -0.5, 3}
	for degree := 1; degree <= 5; degree++ {
		kernel := formula{degree, 0.3}
		scales := newSpace(len(x), kernel).scales
		a, b := make([]float64, monomialCount(len(x), degree)), make([]float64, len(scales))
		expand(a, x, degree)
		expand(b, y, degree)
		floats.Mul(a, scales)
		floats.Mul(b, scales)
		if got, want := floats.Dot(a, b), kernel.at(x, y); math.Abs(got-want) > 1e-12 {
			t.Errorf("degree %d: φ(x)·φ(y) is %v, want %v", degree, got, want)
		}
	}
}

func TestGaussianMatchesExp(t *testing.T) {
	for distance := 0.0; distance < 9; distance += 0.00137 {
		x, y := []float64{1, 2, 3, 4, 5}, []float64{1, 2 + 0.6*distance, 3, 4, 5 - 0.8*distance}
		if got, want := RBF(0.9).formula.at(x, y), math.Exp(-0.9*distance*distance); math.Abs(got/want-1) > 1e-11 {
			t.Fatalf("at a distance of %v the kernel is %v, want %v", distance, got, want)
		}
	}
}

// The problem is large enough for the working set to grow and for shrinking to act.
func TestBothSolversReachOneOptimum(t *testing.T) {
	data := modeltest.Blobs(3000, 4, 2, 1.5, 7)
	var p problem
	for class, sign := range []float64{1, -1} {
		for i := class; i < len(data.Rows); i += 2 {
			p.ids, p.rows, p.signs = append(p.ids, i), append(p.rows, data.Rows[i]), append(p.signs, sign)
			p.costs = append(p.costs, 0.5+float64(i%3))
		}
	}
	kernel := formula{2, 0.25}
	space := newSpace(4, kernel)
	primal, err := solvePrimal(t.Context(), p, space)
	if err != nil {
		t.Fatal(err)
	}
	dual, err := solveDual(t.Context(), p, kernel)
	if err != nil {
		t.Fatal(err)
	}
	if dual = space.collapse(dual, p); !floats.EqualApprox(primal.Weights, dual.Weights, 0.01) || math.Abs(primal.Bias-dual.Bias) > 0.01 {
		t.Errorf("the primal gives %.3f and the dual %.3f", append(primal.Weights, primal.Bias), append(dual.Weights, dual.Bias))
	}
}

func TestTwoPointsGiveTheBisector(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{3, 7}, {1, 7}}, Labels: []int{0, 1}, Classes: 2}
	model := modeltest.Fit(t, Learner{Kernel: Linear(), C: 100, Scaling: models.ScaleNone}, data).(*Model)
	if duel := model.stored.Duels[0]; !floats.EqualApprox(duel.Weights, []float64{0, 1, 0}, 1e-6) || math.Abs(duel.Bias+2) > 1e-6 {
		t.Errorf("the plane is %v, want x − 2", duel)
	}
	if got := model.Importance(); !floats.EqualApprox(got, []float64{1, 0}, 1e-6) {
		t.Errorf("the importances are %v", got)
	}
}

func TestOneClassAndEqualRows(t *testing.T) {
	rows := slices.Repeat([][]float64{{1, 2}}, 90)
	for _, kernel := range []Kernel{Polynomial(2, 0), RBF(0)} {
		for _, minority := range []int{0, 30} {
			labels := slices.Concat(make([]int, minority), slices.Repeat([]int{2}, 90-minority))
			model := modeltest.Fit(t, Learner{Kernel: kernel}, models.Dataset{Rows: rows, Labels: labels, Classes: 3})
			if got := modeltest.Predict(t, model, 3, rows[0])[0]; got != 2 {
				t.Errorf("%+v with %d others: class %d, want the majority", kernel, minority, got)
			}
		}
	}
}

func TestContract(t *testing.T) {
	for _, kernel := range []Kernel{Linear(), Polynomial(2, 0), Polynomial(9, 0.01), RBF(0)} {
		t.Run(fmt.Sprint(kernel), func(t *testing.T) { modeltest.Contract(t, Learner{Kernel: kernel}) })
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{})
}

func TestImpossibleKernelsAreRefused(t *testing.T) {
	for _, kernel := range []Kernel{Polynomial(0, 1), Polynomial(-1, 1), Polynomial(11, 1), RBF(-1), RBF(math.Inf(1)), RBF(math.NaN())} {
		if _, err := (Learner{Kernel: kernel}).Fit(t.Context(), modeltest.Spirals(30)); err == nil {
			t.Errorf("%+v gave a model", kernel)
		}
	}
}
