package tree

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/modeltest"
)

func TestContract(t *testing.T) { modeltest.Contract(t, Learner{}) }

// describe writes a test as column≤threshold(branches), and a leaf as class:weight.
func describe(n node) string {
	if len(n.Branches) == 0 {
		return fmt.Sprintf("%d:%.2f", floats.MaxIdx(n.Counts), floats.Sum(n.Counts))
	}
	var branches []string
	for _, branch := range n.Branches {
		branches = append(branches, describe(branch))
	}
	test := fmt.Sprintf("f%d≤%.4f", n.Column+1, n.Threshold)
	if n.Categories != nil {
		test = fmt.Sprintf("f%d", n.Column+1)
	}
	return test + "(" + strings.Join(branches, " ") + ")"
}

// The expected tree is the one that J48 of Weka 3.6.14 prints for this table.
func TestAgreesWithJ48OnNominalAndMissingValues(t *testing.T) {
	data := modeltest.Spirals(300)
	data.Nominal = []bool{false, false, true}
	for i, label := range data.Labels {
		data.Rows[i] = append(data.Rows[i], float64((label+i/3%2)%4))
		if i%7 == 0 {
			data.Rows[i][0] = math.NaN()
		}
		if i%11 == 0 {
			data.Rows[i][2] = math.NaN()
		}
	}
	model := modeltest.Fit(t, Learner{}, data).(*Model)
	const want = "f3(0:49.63 f2≤0.3726(f1≤-1.5819(0:6.38 f2≤-0.1219(1:39.14 f1≤0.0065(1:12.47 0:9.03))) 0:33.35) " +
		"f1≤-0.2898(1:26.85 f2≤-1.0797(1:13.87 2:59.65)) 2:49.63)"
	if got := describe(model.stored.Root); got != want {
		t.Errorf("the tree is\n%s, want\n%s", got, want)
	}
	if right := math.Round(300 * modeltest.Accuracy(t, model, data)); right != 281 {
		t.Errorf("%v training rows are right, and J48 has 281", right)
	}
}

// Leaves of 6, 9 and 1 pure rows are expected to make 3.27 errors, and one leaf 2.5.
func TestPrunesASplitThatSavesOneRow(t *testing.T) {
	data := models.Dataset{Rows: [][]float64{{0}, {1}, {2}}, Labels: []int{0, 0, 1}, Weights: []float64{6, 9, 1}, Classes: 2, Nominal: []bool{true}}
	for learner, want := range map[Learner]string{{Unpruned: true}: "f1(0:6.00 0:9.00 1:1.00)", {}: "0:16.00"} {
		if got := describe(modeltest.Fit(t, learner, data).(*Model).stored.Root); got != want {
			t.Errorf("%+v grows %s, want %s", learner, got, want)
		}
	}
}

func TestGainRatioShunsAColumnOfManyCategories(t *testing.T) {
	data := models.Dataset{Classes: 2, Nominal: []bool{true, true}}
	for i := range 16 {
		data.Rows, data.Labels = append(data.Rows, []float64{float64(i / 2), float64(i / 8)}), append(data.Labels, i/8)
	}
	importance := modeltest.Fit(t, Learner{}, data).(*Model).Importance()
	if !floats.EqualApprox(importance, []float64{0, 1}, 1e-12) {
		t.Errorf("the columns gain %v bits, want 0 and 1", importance)
	}
}

func TestProgress(t *testing.T) {
	modeltest.ReportsProgress(t, Learner{})
}
