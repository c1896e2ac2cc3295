package analysis_test

import (
	"slices"
	"testing"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

func TestPublishedPipelinesFindMostVBeatsOfNewPatients(t *testing.T) {
	for _, name := range []string{"200", "221", "233"} {
		record, err := formats.Open(signaltest.Data(t, "mitdb/"+name), formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer record.Close()
		reference, _, err := recording.Reference(record)
		if err != nil {
			t.Fatal(err)
		}
		for _, model := range []string{"dwt-svm", "hermite-1nn"} {
			result := runBuiltIn(t, model, record)
			found := agreement.Compare(reference.Marks, result.Marks(), record.Rate).Tally.Sensitivity(signal.V)
			if !(found >= 0.6) || result.SeenInTraining {
				t.Errorf("%s finds %.0f%% of the V beats of %s (seen in training: %v)", model, 100*found, name, result.SeenInTraining)
			}
		}
	}
}

func TestEveryBuiltInModelLabelsAShortRecord(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 20})
	for _, model := range slices.Concat(analysis.Featured(), analysis.BuiltIn()) {
		if result := runBuiltIn(t, model, record); len(result.Classes) < 20 || len(result.Classes) != len(result.Beats) {
			t.Errorf("%s gives %d labels for %d beats", model, len(result.Classes), len(result.Beats))
		}
	}
}

func runBuiltIn(t *testing.T, name string, record *signal.Record) *analysis.Result {
	t.Helper()
	model, err := analysis.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Run(t.Context(), record, model, analysis.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
