package wavelet

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal"
)

// probe has something in every band.
func probe(length int) []float64 {
	samples := make([]float64, length)
	for i := range samples {
		t := float64(i)
		samples[i] = math.Sin(0.05*t) + 0.5*math.Cos(0.9*t) + math.Sin(0.002*t)
		if i%37 == 5 {
			samples[i] += 2
		}
	}
	return samples
}

var nearly = cmpopts.EquateApprox(0, 1e-11)

// The values are those of pywt.wavedec(probe, "db4", level=4) in PyWavelets 1.1.1.
func TestDecomposeMatchesPyWavelets(t *testing.T) {
	got := Decompose(probe(200), 4)
	for _, band := range []struct {
		name   string
		values []float64
		length int
		want   []float64 // the first two, the middle one and the last two
	}{
		{"A4", got.Approximation, 19, []float64{0.910173798646, 0.744803271599, -0.366655102004, -0.421030062355, -1.628303298537}},
		{"D4", got.Details[3], 19, []float64{0.028239223403, 0.065274880117, 0.130215059043, -0.821202449606, 0.046371993248}},
		{"D3", got.Details[2], 31, []float64{-0.141310623358, -0.512728921388, 0.221299398726, 0.671930767454, 0.872569701123}},
		{"D2", got.Details[1], 55, []float64{0.138462068058, 0.341837102028, 0.456612851049, -0.846873895904, 1.544618877465}},
		{"D1", got.Details[0], 103, []float64{-0.077578486321, -0.073347673501, 0.079051292522, 0.075850592544, -0.044901684610}},
	} {
		v, n := band.values, band.length
		if len(v) != n {
			t.Fatalf("%s has %d coefficients, want %d", band.name, len(v), n)
		}
		if diff := cmp.Diff(band.want, []float64{v[0], v[1], v[n/2], v[n-2], v[n-1]}, nearly); diff != "" {
			t.Errorf("%s: %s", band.name, diff)
		}
	}
}

func TestDecomposeShorterThanTheFilter(t *testing.T) {
	want := []float64{-1.527362363842, -3.123083189659, 4.650445553501, -1.527362363842, -3.123083189659}
	if diff := cmp.Diff(want, Decompose([]float64{1, 4, -2}, 1).Details[0], nearly); diff != "" {
		t.Error(diff)
	}
	if got := Decompose(nil, 3); len(got.Approximation) != 0 || len(got.Details) != 3 {
		t.Errorf("no samples gave %v", got)
	}
}

func denoised(t testing.TB, record *signal.Record, start int64, length int) []float64 {
	t.Helper()
	values := make([]float64, length)
	if err := ReadDenoised(record, 0, start, values); err != nil {
		t.Fatal(err)
	}
	return values
}

// The values are those of pywt.waverec after nine levels, with A9, D1 and D2 zeroed.
func TestDenoisingMatchesPyWavelets(t *testing.T) {
	record := signal.FromSamples(360, nil, probe(12000))
	for at, want := range map[int64]float64{
		4000: -0.724778397122, 4001: -0.417719036932, 5555: 1.157038190206, 6144: -0.568651948107, 7999: -0.627125748527,
	} {
		if got := denoised(t, record, at, 1)[0]; math.Abs(got-want) > 1e-11 {
			t.Errorf("sample %d is %v, want %v", at, got, want)
		}
	}
}

func TestDenoisingDoesNotDependOnTheCut(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rate := range []float64{0.2, 50, 128, 360, 512.508} {
		samples := probe(150_000)
		for _, length := range []int{1, 2, 31, 33, 700, 3000, 7154, 7155, 20_000} {
			for i, at := 0, random.IntN(len(samples)-length); i < length; i++ {
				samples[at+i] = math.NaN()
			}
		}
		record := signal.FromSamples(rate, nil, samples)
		const before = 500
		whole := denoised(t, record, -before, len(samples)+2*before)
		for i, value := range whole {
			at := i - before
			if valid := at >= 0 && at < len(samples) && !math.IsNaN(samples[at]); valid == math.IsNaN(value) {
				t.Fatalf("%g Hz: sample %d is %v", rate, at, value)
			}
		}
		for start := 0; start < len(whole); {
			length := min(1+random.IntN(2500), len(whole)-start)
			for i, got := range denoised(t, record, int64(start-before), length) {
				if want := whole[start+i]; got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
					t.Fatalf("%g Hz: sample %d is %v in a piece and %v in the whole", rate, start+i-before, got, want)
				}
			}
			start += length
		}
	}
}

func TestDenoisingKeepsTheECGBandAtAnyRate(t *testing.T) {
	for _, rate := range []float64{100, 128, 250, 360, 500, 1000, 2000} {
		samples, want := make([]float64, int(40*rate)), make([]float64, int(40*rate))
		for i := range samples {
			seconds := float64(i) / rate
			want[i] = math.Sin(2 * math.Pi * 6 * seconds)
			samples[i] = want[i] + 300 + 2*math.Sin(2*math.Pi*0.04*seconds)
			if rate >= 360 {
				samples[i] += 0.3 * math.Sin(2*math.Pi*170*seconds)
			}
		}
		got := denoised(t, signal.FromSamples(rate, nil, samples), 0, len(samples))
		for i := int(5 * rate); i < int(35*rate); i++ {
			if math.Abs(got[i]-want[i]) > 0.04 {
				t.Fatalf("%g Hz: sample %d is %.3f, want %.3f", rate, i, got[i], want[i])
			}
		}
	}
}

func TestAnEdgeOnAnRWaveLeavesTheBaselineLevel(t *testing.T) {
	samples := make([]float64, 3600)
	for i := range samples {
		samples[i] = 5 + 2*math.Exp(-float64(i*i)/50)
	}
	for i, value := range denoised(t, signal.FromSamples(360, nil, samples), 30, 3000) {
		if math.Abs(value) > 0.12 {
			t.Fatalf("sample %d is %.2f mV from the baseline", 30+i, value)
		}
	}
}

func TestShortRecords(t *testing.T) {
	if got := denoised(t, signal.FromSamples(360, nil, nil), -1, 3); !math.IsNaN(got[0] * got[1] * got[2]) {
		t.Errorf("an empty record gave %v", got)
	}
	if got := denoised(t, signal.FromSamples(360, nil, []float64{7}), 0, 2); math.Abs(got[0]) > 1e-9 || !math.IsNaN(got[1]) {
		t.Errorf("one sample gave %v", got)
	}
}

func TestDenoisedViewLeavesOtherSignalsAlone(t *testing.T) {
	record := signal.FromSamples(360, []string{"II", "ABP"}, probe(900), probe(900))
	view := Denoised(record)
	for lead, want := range [][]float64{denoised(t, record, 0, 900), probe(900)} {
		got := make([]float64, 900)
		if err := view.Read(lead, 0, got); err != nil || !cmp.Equal(got, want) {
			t.Errorf("lead %d differs (error %v)", lead, err)
		}
	}
	if err := ReadDenoised(record, 2, 0, make([]float64, 1)); err == nil {
		t.Error("a lead that is not there was read")
	}
}

func BenchmarkDenoiseHalfAnHour(b *testing.B) {
	record, dst := signal.FromSamples(360, nil, probe(650_000)), make([]float64, 650_000)
	for b.Loop() {
		if err := ReadDenoised(record, 0, 0, dst); err != nil {
			b.Fatal(err)
		}
	}
}
