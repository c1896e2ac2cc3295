package af_test

import (
	"testing"

	"ecgdesk/app/internal/holter/af"
	"ecgdesk/app/internal/holter/af/trial"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

func builtIn(t *testing.T) af.Model {
	t.Helper()
	model, err := af.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestAnEpisodeIsFoundWithinSecondsOfItsEnds(t *testing.T) {
	_, marks := synth.Samples(synth.Config{Seconds: 400, Rate: 100, AF: []synth.Interval{{From: 100, To: 250}}})
	found := builtIn(t).Find(signal.Beats(marks), nil, 100)
	if len(found) != 1 || max(found[0].Start-100_00, 100_00-found[0].Start, found[0].End-250_00, 250_00-found[0].End) > 10_00 {
		t.Errorf("found %v, want samples 10000 to 25000", found)
	}
}

func TestPatternsOfEctopyAreNotAFEvenUnlabelled(t *testing.T) {
	for _, pattern := range []string{"N", "NS", "NNS", "NV", "NNVNNNS", "NNNx"} {
		_, marks := synth.Samples(synth.Config{Seconds: 200, Rate: 128, Pattern: pattern})
		bare := trial.Case{Beats: signal.Beats(marks)}.Unlabelled()
		if found := builtIn(t).Find(bare.Beats, nil, 128); len(found) > 0 {
			t.Errorf("%s has AF at %v", pattern, found)
		}
	}
}

// The model has learned from these records, so this guards against a fault and is no measurement.
func TestBuiltInModelFitsAFDB(t *testing.T) {
	paths, err := formats.List(signaltest.Data(t, "afdb"))
	if err != nil {
		t.Fatal(err)
	}
	var total trial.Score
	for _, path := range paths {
		one, err := trial.Load(path, "qrs")
		if err != nil {
			t.Fatal(err)
		}
		total.Add(one.Score(builtIn(t)))
	}
	if !(total.Sensitivity() >= 0.96 && total.Specificity() >= 0.97) {
		t.Error(total)
	}
}
