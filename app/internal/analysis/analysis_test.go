package analysis

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func builtIn(t *testing.T) []*Model {
	t.Helper()
	var loaded []*Model
	for _, name := range BuiltIn() {
		model, err := Load(name)
		if err != nil {
			t.Fatal(err)
		}
		loaded = append(loaded, model)
	}
	if !slices.Contains(BuiltIn(), DefaultModel) {
		t.Fatalf("the default is not among the built-in models %v", BuiltIn())
	}
	return loaded
}

func mustRun(t *testing.T, record *signal.Record, model *Model, options Options) *Result {
	t.Helper()
	result, err := Run(t.Context(), record, model, options, nil)
	if err != nil {
		t.Fatalf("%s: %v", model.Name, err)
	}
	if len(result.Classes) != len(result.Beats) || len(result.Confidence) != len(result.Beats) {
		t.Fatalf("%s: %d beats, %d labels", model.Name, len(result.Beats), len(result.Classes))
	}
	for _, confidence := range result.Confidence {
		if !(confidence >= 0 && confidence <= 1) {
			t.Fatalf("%s: confidence %v", model.Name, confidence)
		}
	}
	return result
}

func TestEveryModelCopesWithLittleOrNothing(t *testing.T) {
	leads, _ := synth.Samples(synth.Config{Seconds: 3, Rate: 250})
	ecg := leads[0]
	for _, model := range builtIn(t) {
		for _, samples := range [][]float64{nil, ecg[:1], ecg[:125], ecg[:300], ecg, make([]float64, 5000)} {
			record := signal.FromSamples(250, nil, samples)
			if result := mustRun(t, record, model, Options{}); len(result.Beats) > 5 {
				t.Errorf("%s: %d beats in %d samples", model.Name, len(result.Beats), len(samples))
			}
			ends := []signal.Annotation{{Code: signal.CodeNormal}, {Sample: record.Length - 1, Code: signal.CodeNormal}}
			mustRun(t, record, model, Options{Beats: BeatsOf(record, ends)})
		}
	}
}

func TestLabelsDependOnNeitherCoresNorNameNorReference(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	record := synth.Generate(synth.Config{Seconds: 700, Rate: 128, Pattern: "NNNVNNSN"})
	for _, model := range builtIn(t) {
		runtime.GOMAXPROCS(1)
		want := mustRun(t, record, model, Options{}).Marks()
		runtime.GOMAXPROCS(5)
		if got := mustRun(t, record.Anonymous(), model, Options{}).Marks(); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: the labels differ", model.Name)
		}
	}
}

func TestCancelStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	for _, model := range builtIn(t) {
		if _, err := Run(ctx, synth.Demo(), model, Options{}, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", model.Name, err)
		}
	}
	cancel()
}

func TestChoiceOfLeads(t *testing.T) {
	record := signal.FromSamples(250, []string{"ABP", "V5", "MLII"}, nil, nil, nil)
	for name, want := range map[string][]int{"": {2, 1, 2}, "v5": {1, 1}, "0": {0, 0}} {
		input, err := NewInput(record, name)
		if got := append([]int{input.Lead}, input.Leads...); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %v, %v", name, got, err)
		}
	}
	for cause, record := range map[string]*signal.Record{
		"no signal named as an ECG": signal.FromSamples(250, []string{"Resp"}, nil),
		"at least 50 Hz":            signal.FromSamples(45, []string{"II"}, nil),
	} {
		if _, err := NewInput(record, ""); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestAskAgreesWithTheWholeRun(t *testing.T) {
	record := synth.Demo()
	for _, model := range builtIn(t) {
		result := mustRun(t, record, model, Options{})
		beat := max(0, slices.Index(result.Classes, signal.V))
		opinion, err := Ask(t.Context(), record, model, "", result.Detection, beat)
		if err != nil || opinion.Class != result.Classes[beat] {
			t.Errorf("%s: %+v, %v; the whole run says %v", model.Name, opinion, err, result.Classes[beat])
		}
	}
}

func TestFlutterIsAnAlarmWithEitherDetector(t *testing.T) {
	record := synth.Generate(synth.Config{Flutter: []synth.Interval{{From: 20, To: 35}}})
	input, err := NewInput(record, "")
	if err != nil {
		t.Fatal(err)
	}
	middle := signal.Span{Start: record.SampleAt(23), End: record.SampleAt(32)}
	for _, detector := range Detectors() {
		found, err := Detect(t.Context(), input, detector, nil)
		if err != nil || !middle.Overlaps(found.Flutter) || slices.ContainsFunc(found.Beats, middle.Contains) {
			t.Errorf("%s: flutter %v, %v", detector, found.Flutter, err)
		}
	}
}

func TestAMinuteOfNoiseHasNoBeatsWithEitherDetector(t *testing.T) {
	const rate = 250
	leads, _ := synth.Samples(synth.Config{Seconds: 120, Rate: rate, Noise: 0.01})
	random := rand.New(rand.NewPCG(1, 1))
	for i := 30 * rate; i < 90*rate; i++ {
		leads[0][i] = 0.5 * random.NormFloat64()
	}
	input, err := NewInput(signal.FromSamples(rate, nil, leads[0]), "")
	if err != nil {
		t.Fatal(err)
	}
	middle := signal.Span{Start: 32 * rate, End: 88 * rate}
	for _, detector := range Detectors() {
		found, err := Detect(t.Context(), input, detector, nil)
		if err != nil || signal.TotalLength(found.Unreadable) < 56*rate || slices.ContainsFunc(found.Beats, middle.Contains) || len(found.Beats) < 55 {
			t.Errorf("%s: %d beats, unreadable %v, %v", detector, len(found.Beats), found.Unreadable, err)
		}
	}
}
