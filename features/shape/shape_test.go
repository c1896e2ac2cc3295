package shape

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal/waves"
)

func TestMeasure(t *testing.T) {
	qrs, tWave, nan := waves.Wave{Onset: 0.05, Peak: 0.15, End: 0.25}, waves.Wave{Onset: 0.3, Peak: 0.35, End: 0.45}, math.NaN()
	upright := []float64{9, 1, 0.8, 3, 0.5, 1, 0.9, 1.4, 1.2, 1, 9}
	for name, test := range map[string]struct {
		samples []float64
		beat    waves.Complex
		want    [Count]float64
	}{
		"qRs":    {upright, waves.Complex{QRS: qrs, T: tWave}, [Count]float64{200, 500, 0.2, 2, 0.5, 0.4, 0.1, 5, 4, 0.1}},
		"no T":   {upright, waves.Complex{QRS: qrs}, [Count]float64{200, nan, 0.2, 2, 0.5, nan, nan, nan, 4, 0.1}},
		"no QRS": {upright, waves.Complex{}, [Count]float64{nan, nan, nan, nan, nan, nan, nan, nan, nan, nan}},
		"gap in QRS": {
			[]float64{9, 1, 0.8, nan, 0.5, 1, 0.9, 1.4, 1.2, 1, 9}, waves.Complex{QRS: qrs, T: tWave},
			[Count]float64{nan, nan, nan, nan, nan, nan, nan, nan, nan, nan},
		},
		"gap in T": {
			[]float64{9, 1, 0.8, 3, 0.5, 1, 0.9, nan, 1.2, 1, 9}, waves.Complex{QRS: qrs, T: tWave},
			[Count]float64{200, nan, 0.2, 2, 0.5, nan, nan, nan, 4, 0.1},
		},
		"QS, cut": {
			[]float64{0, 0, -1, -2, -1, 0.02, 0.5}, waves.Complex{QRS: qrs, T: tWave},
			[Count]float64{200, 500, 0, 0.02, 2, 0.5, 0, 0.04, 0.01, 0},
		},
	} {
		if diff := cmp.Diff(test.want, Measure(test.samples, 20, test.beat, 0.512), cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	if qtc := Measure(upright, 20, waves.Complex{QRS: qrs, T: tWave}, 0)[QTc]; !math.IsNaN(qtc) {
		t.Errorf("with no RR interval, QTc is %v", qtc)
	}
}
