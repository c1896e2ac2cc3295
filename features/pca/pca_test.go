package pca

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestFindsKnownAxes(t *testing.T) {
	// The rows are (10, 20, 7) ± 3·(0.6, 0.8, 0) ± 1·(0.8, −0.6, 0).
	var rows [][]float64
	for _, along := range []float64{-3, 3} {
		for _, across := range []float64{-1, 1} {
			rows = append(rows, []float64{10 + 0.6*along + 0.8*across, 20 + 0.8*along - 0.6*across, 7})
		}
	}
	p, err := Fit(rows)
	if err != nil {
		t.Fatal(err)
	}
	if !floats.EqualApprox(p.Shares, []float64{0.9, 0.1, 0}, 1e-12) {
		t.Errorf("the shares are %v", p.Shares)
	}
	if got := p.First(2).Append(nil, rows[1]); !floats.EqualApprox(got, []float64{-3, 1}, 1e-12) {
		t.Errorf("the components are %v, want [-3 1]", got)
	}
	if few, more := len(p.Explaining(0.85).Axes), len(p.Explaining(0.95).Axes); few != 1 || more != 2 {
		t.Errorf("85%% and 95%% take %d and %d components", few, more)
	}
	if all, none := len(p.Explaining(1).Axes), len(p.First(-1).Axes); all != 2 || none != 0 {
		t.Errorf("all the variance takes %d components, and a negative count keeps %d", all, none)
	}
	if p.Check(3) != nil || p.Check(2) == nil {
		t.Error("Check misjudges the row length")
	}
}

func TestRefusesWhatHasNoCovariance(t *testing.T) {
	for _, rows := range [][][]float64{nil, {{1}}, {{1, 2}, {3}}, {{1}, {math.NaN()}}, {{1}, {math.Inf(1)}}} {
		if _, err := Fit(rows); err == nil {
			t.Errorf("%v gave components", rows)
		}
	}
}
