package scale

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/models"
)

func TestScaling(t *testing.T) {
	nan, half := math.NaN(), 1/math.Sqrt2
	data := models.Dataset{
		Rows:    [][]float64{{1, 5, 2, nan}, {5, 5, 9, nan}, {nan, 5, 9, nan}},
		Nominal: []bool{false, false, true, false},
	}
	for _, test := range []struct {
		kind      models.Scaling
		row, want []float64
	}{
		{models.ScaleStandard, []float64{7, 6, 2, 4}, []float64{2, 0, half, 0, 0}},
		{models.ScaleRange, []float64{2, 6, 3, 4}, []float64{0.25, 0, 0, 0, 0}},
		{models.ScaleNone, []float64{nan, 6, nan, 4}, []float64{3, 6, 0, half, 0}},
	} {
		got := Fit(data, test.kind).All([][]float64{test.row})[0]
		if diff := cmp.Diff(test.want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
			t.Errorf("kind %d: %s", test.kind, diff)
		}
	}
}
