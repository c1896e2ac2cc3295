package filter_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/synth"
)

var everyFilter = filter.Settings{Baseline: filter.DefaultBaseline, Mains: 50, Muscle: filter.DefaultMuscle}

func TestGainWithNoPhaseShift(t *testing.T) {
	for _, test := range []struct {
		settings    filter.Settings
		hertz, gain float64
	}{
		{filter.Settings{Baseline: 0.66}, 0.66, math.Sqrt2 / 2},
		{filter.Settings{Baseline: 0.66}, 0.1, 0},
		{filter.Settings{Baseline: 0.66}, 5, 1},
		{filter.Settings{Muscle: 40}, 40, math.Sqrt2 / 2},
		{filter.Settings{Muscle: 40}, 5, 1},
		{filter.Settings{Muscle: 400}, 100, 1},
		{filter.Settings{Mains: 60}, 60, 0},
		{filter.Settings{Mains: 50}, 50.05, 0},
		{filter.Settings{Mains: 50}, 30, 1},
		{filter.Settings{Inverted: []int{0}}, 5, -1},
	} {
		samples := sine(360, test.hertz, 30)
		got := readAt(t, test.settings.Apply(oneLead(360, samples)), 360, 3600, 3600)
		want := floats.ScaleTo(make([]float64, 3600), test.gain, samples[3600:7200])
		if worst := largestDifference(got, want); !(worst < 0.006) {
			t.Errorf("%+v at %g Hz: off by %g", test.settings, test.hertz, worst)
		}
	}
}

func TestMainsIsGoneFromTheFirstSample(t *testing.T) {
	clean, _ := synth.Samples(synth.Config{Seconds: 10})
	humming, _ := synth.Samples(synth.Config{Seconds: 10, Hum: 0.5, Mains: 60})
	floats.AddConst(300, clean[0])
	floats.AddConst(300, humming[0])
	filter.RemoveMains(humming[0], 360, 60)
	if worst := largestDifference(humming[0], clean[0]); !(worst < 0.02) {
		t.Errorf("%g mV from the clean lead", worst)
	}
}

func TestRangesJoinAndGapsStay(t *testing.T) {
	leads, _ := synth.Samples(synth.Config{Wander: 1, Hum: 0.2, Noise: 0.02, Pattern: "NNV"})
	for i := 7000; i < 12_000; i++ {
		leads[0][i] = math.NaN()
	}
	leads[0][3000] = math.NaN()
	view := everyFilter.Apply(oneLead(360, leads[0]))
	whole := readAt(t, view, 360, 0, len(leads[0]))
	if !slices.EqualFunc(whole, leads[0], func(a, b float64) bool { return math.IsNaN(a) == math.IsNaN(b) }) {
		t.Error("the gaps moved")
	}
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		start := random.IntN(len(whole) - 200)
		part := readAt(t, view, 360, int64(start), 200)
		if diff := cmp.Diff(whole[start:start+200], part, cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 0.001)); diff != "" {
			t.Fatalf("from %d: %s", start, diff)
		}
	}
}

func TestOtherSignalsAreNotFiltered(t *testing.T) {
	breathing := sine(360, 0.25, 10)
	view := everyFilter.Apply(signal.FromSamples(360, []string{"Resp"}, breathing))
	if !slices.Equal(readAt(t, view, 360, 0, len(breathing)), breathing) {
		t.Error("breathing was filtered")
	}
}

func TestDescribe(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 1})
	for want, settings := range map[string]filter.Settings{
		"unfiltered":              {},
		"unfiltered, V1 inverted": {Inverted: []int{1, 7}},
		"baseline 0.5 Hz, mains 50 Hz, muscle 40 Hz": everyFilter,
	} {
		if got := settings.Describe(record); got != want || settings.Active() == (want == "unfiltered") {
			t.Errorf("got %q, active %v; want %q", got, settings.Active(), want)
		}
	}
}

func BenchmarkFilteredScreen(b *testing.B) {
	view, samples := everyFilter.Apply(synth.Demo()), make([]float64, 3600)
	b.ReportAllocs()
	for b.Loop() {
		if err := view.Read(0, 36_000, samples); err != nil {
			b.Fatal(err)
		}
	}
}
