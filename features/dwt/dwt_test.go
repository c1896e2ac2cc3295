package dwt

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEachBandHoldsItsFrequencies(t *testing.T) {
	for band, hertz := range []float64{32, 16, 4} {
		window := make([]float64, Samples)
		for i := range window {
			window[i] = math.Sin(2 * math.Pi * hertz * float64(i) / Rate)
		}
		bands := Split(window)
		if len(bands.D3) != D3Length || len(bands.D4) != D4Length || len(bands.A4) != D4Length {
			t.Fatalf("the bands have %d, %d and %d coefficients", len(bands.D3), len(bands.D4), len(bands.A4))
		}
		sizes := []float64{floats.Norm(bands.D3, 2), floats.Norm(bands.D4, 2), floats.Norm(bands.A4, 2)}
		if floats.MaxIdx(sizes) != band {
			t.Errorf("%g Hz gives D3, D4 and A4 the sizes %.1f", hertz, sizes)
		}
	}
}
