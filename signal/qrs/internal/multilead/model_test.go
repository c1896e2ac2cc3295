package multilead

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAModelThatDoesNotFitIsRefused(t *testing.T) {
	if _, err := ParseModel(builtInModel); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string][]byte{
		"cut":           builtInModel[:100],
		"other version": bytes.Replace(builtInModel, []byte(`"Version":`), []byte(`"Version":9`), 1),
		"extra weight":  bytes.Replace(builtInModel, []byte(`"Weights":[`), []byte(`"Weights":[0,`), 1),
	} {
		if _, err := ParseModel(text); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestLogRatio(t *testing.T) {
	for _, test := range [][3]float64{{5, 5, 0}, {8, 2, 1}, {1, 3, -0.79}, {0, 1, -3}, {1, 0, 3}, {0, 0, 3}} {
		if got := logRatio(test[0], test[1]); !(math.Abs(float64(got)-test[2]) < 0.05) {
			t.Errorf("%g over %g gives %g, want %g", test[0], test[1], got, test[2])
		}
	}
}

func TestMedian(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var values []float64
	for count := 1; count <= 16; count++ {
		values = append(values, random.ExpFloat64())
		sorted := slices.Sorted(slices.Values(values))
		if got, want := median(values), (sorted[count/2]+sorted[(count-1)/2])/2; got != want {
			t.Errorf("of %d values: got %g, want %g", count, got, want)
		}
	}
}
