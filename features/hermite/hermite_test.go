package hermite

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func basis(t *testing.T, width float64) *Basis {
	t.Helper()
	b, err := NewBasis(Functions, width)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestFunctionsAreOrthonormalAndFollowTheFormula(t *testing.T) {
	b := basis(t, 10)
	for m := range Functions {
		for n := range m + 1 {
			want := 0.0
			if m == n {
				want = 1
			}
			if got := floats.Dot(b.Function(m), b.Function(n)); math.Abs(got-want) > 1e-9 {
				t.Fatalf("φ%d·φ%d is %v", m, n, got)
			}
		}
	}
	const u = 1.7
	want := (8*u*u*u - 12*u) * math.Exp(-u*u/2) / math.Sqrt(10*8*6*math.SqrtPi)
	if got := b.Function(3)[Before+17]; math.Abs(got-want) > 1e-14 {
		t.Errorf("φ3 is %v, want %v", got, want)
	}
}

func TestFitRecoversCoefficientsThoughTheWindowCutsTheFunctions(t *testing.T) {
	want := make([]float64, Functions)
	for n := range want {
		want[n] = math.Cos(float64(n * n))
	}
	b := basis(t, 15)
	if got := b.Append(nil, b.Curve(want)); !floats.EqualApprox(got, want, 1e-3) {
		t.Errorf("the coefficients are %.3f, want %.3f", got, want)
	}
}

func TestRefusesAnImpossibleBasis(t *testing.T) {
	for _, width := range []float64{0, -1, math.NaN(), 1e9} {
		if _, err := NewBasis(Functions, width); err == nil {
			t.Errorf("width %v gave a basis", width)
		}
	}
}
