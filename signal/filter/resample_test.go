package filter_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

func sine(rate, hertz, seconds float64) []float64 {
	samples := make([]float64, int(rate*seconds))
	for i := range samples {
		samples[i] = math.Sin(2 * math.Pi * hertz * float64(i) / rate)
	}
	return samples
}

func oneLead(rate float64, samples []float64) *signal.Record {
	return signal.FromSamples(rate, []string{"II"}, samples)
}

func readAt(t *testing.T, record *signal.Record, rate float64, start int64, size int) []float64 {
	t.Helper()
	samples := make([]float64, size)
	if err := filter.ReadAt(record, 0, rate, start, samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

func largestDifference(a, b []float64) float64 {
	largest := 0.0
	for i := range a {
		largest = max(largest, math.Abs(a[i]-b[i]))
	}
	return largest
}

func TestReadAtKeepsShapeAndTime(t *testing.T) {
	for _, rate := range []float64{100, 128, 250, 360, 512.508, 2000} {
		got := readAt(t, oneLead(rate, sine(rate, 25, 4)), 360, 360, 720)
		if worst := largestDifference(got, sine(360, 25, 2)); !(worst < 0.002) {
			t.Errorf("from %g Hz: off by %g", rate, worst)
		}
	}
}

func TestReadAtDoesNotAlias(t *testing.T) {
	got := readAt(t, oneLead(1000, sine(1000, 340, 4)), 360, 360, 720)
	if worst := largestDifference(got, make([]float64, 720)); !(worst < 0.001) {
		t.Errorf("340 Hz comes through with height %g", worst)
	}
}

func TestReadAtIsTheSameHoweverCut(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		samples := make([]float64, 40_000)
		for i := range samples {
			if samples[i] = random.NormFloat64(); random.IntN(200) == 0 {
				samples[i] = math.NaN()
			}
		}
		record, rate := oneLead(100+900*random.Float64(), samples), 100+400*random.Float64()
		whole := readAt(t, record, rate, -50, int(filter.LengthAt(record, 0, rate))+100)
		start := random.IntN(len(whole) - 500)
		part := readAt(t, record, rate, int64(start-50), 500)
		if diff := cmp.Diff(whole[start:start+500], part, cmpopts.EquateNaNs()); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestReadAtKeepsGapsAndEdgesInPlace(t *testing.T) {
	samples := make([]float64, 300)
	for i := range samples {
		if samples[i] = 5; i >= 100 && i < 200 {
			samples[i] = math.NaN()
		}
	}
	record := oneLead(100, samples)
	if got := filter.LengthAt(record, 0, 300); got != 899 {
		t.Errorf("length %d, want 899", got)
	}
	for i, got := range readAt(t, record, 300, 0, 910) {
		wantGap := i >= 299 && i < 599 || i >= 899
		if math.IsNaN(got) != wantGap || math.Abs(got-5) > 1e-9 {
			t.Errorf("sample %d is %g", i, got)
		}
	}
}

func TestReadAtRefusesWhatItCannotRead(t *testing.T) {
	record := oneLead(360, make([]float64, 10))
	for _, rate := range []float64{0, -1, math.NaN(), math.Inf(1), 1e-9} {
		if filter.ReadAt(record, 0, rate, 0, make([]float64, 4)) == nil {
			t.Errorf("rate %g was accepted", rate)
		}
	}
	if filter.ReadAt(record, 3, 100, 0, make([]float64, 4)) == nil {
		t.Error("a lead that is not there was read")
	}
}

func TestFillGaps(t *testing.T) {
	nan := math.NaN()
	for _, test := range []struct{ samples, want []float64 }{
		{[]float64{nan, 1, nan, math.Inf(1), 4, nan}, []float64{1, 1, 2, 3, 4, 4}},
		{[]float64{nan, nan}, []float64{0, 0}},
		{nil, nil},
	} {
		filter.FillGaps(test.samples)
		if diff := cmp.Diff(test.want, test.samples); diff != "" {
			t.Error(diff)
		}
	}
}
