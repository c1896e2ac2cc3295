package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
)

// analyzed holds the keys that scripts rely on, as a script would read them.
type analyzed struct {
	Record, Model  string
	Beats          int
	Counts         map[string]int
	SeenInTraining *bool `json:"seen_in_training"`
	Agreement      *struct {
		QRS     struct{ Se, PPV float64 }
		Classes map[string]struct{ Se float64 }
		Kappa   float64
	}
}

func writeTestFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// flatRecord writes ten seconds of a flat line, and returns the record's path.
func flatRecord(t *testing.T, folder, name string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	writeTestFile(t, path+".hea", name+" 1 250 2500\n"+name+".dat 16 200 16 0 0 0 0 II\n")
	writeTestFile(t, path+".dat", strings.Repeat("\x00", 5000))
	return path
}

func TestAnalyzeAgreesWithScoreAndWithTheWindow(t *testing.T) {
	userdirtest.Isolate(t)
	path, out := signaltest.Data(t, "mitdb/200"), t.TempDir()
	got := decodeLines[analyzed](t, succeed(t, "analyze", path, "--out", out, "--json"))[0]
	if got.Record != "200" || got.Model != analysis.DefaultModel || *got.SeenInTraining || got.Agreement.QRS.Se < 0.99 {
		t.Errorf("got %+v", got)
	}
	scored := decodeLines[struct{ Kappa float64 }](t, succeed(t, "score", path, "--reference", "atr", "--test", "auto", "--in", out, "--json"))[0]

	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer record.Close()
	shown := analysedReview(t, record)
	if kappa := shown.Comparison().Tally.Kappa(); kappa != got.Agreement.Kappa || kappa != scored.Kappa || len(shown.Labels().Beats) != got.Beats {
		t.Errorf("kappa is %v in the window, %v from analyze and %v from score", kappa, got.Agreement.Kappa, scored.Kappa)
	}
}

// analysedReview opens a record as the window does.
func analysedReview(t *testing.T, record *signal.Record) *review.Review {
	t.Helper()
	opened, err := review.Open(record, review.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(opened.Discard)
	model, err := analysis.Load("")
	if err != nil {
		t.Fatal(err)
	}
	result, err := opened.Analyze(t.Context(), model, analysis.Options{}, nil)
	if err != nil || opened.UseAnalysis(result) != nil {
		t.Fatal("the analysis failed", err)
	}
	return opened
}

func TestRenamedTrainingRecordIsStillKnown(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	for from, to := range map[string]string{"101.hea": "Müller 1.hea", "101.dat": "101.dat"} {
		content, err := os.ReadFile(signaltest.Data(t, "mitdb/"+from))
		if err != nil {
			t.Fatal(err)
		}
		writeTestFile(t, filepath.Join(folder, to), string(content))
	}
	got := decodeLines[analyzed](t, succeed(t, "analyze", folder, "--json"))[0]
	if !*got.SeenInTraining || got.Record != "Müller 1" || got.Agreement != nil {
		t.Errorf("got %+v", got)
	}
}

func TestOneBadRecordDoesNotStopTheRest(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	flatRecord(t, folder, "a")
	if err := os.Remove(flatRecord(t, folder, "b") + ".dat"); err != nil {
		t.Fatal(err)
	}
	flatRecord(t, folder, "c")
	got := run("analyze", folder, "--json")
	lines := decodeLines[analyzed](t, got.out)
	if got.code != exitFailure || !strings.Contains(got.errOut, "b.dat") || len(lines) != 2 || lines[1].Record != "c" {
		t.Fatalf("got %+v", got)
	}
	if lines[0].Beats != 0 || len(lines[0].Counts) != signal.ClassCount {
		t.Errorf("a flat line gave %+v", lines[0])
	}
	if _, err := os.Stat(filepath.Join(folder, "c.auto")); err != nil {
		t.Errorf("no file for a record without beats: %v", err)
	}
}

func TestAnalyzeGuardsOtherFiles(t *testing.T) {
	userdirtest.Isolate(t)
	path := flatRecord(t, t.TempDir(), "r")
	writeTestFile(t, path+".auto", "someone's labels")
	fail(t, exitFailure, "--force", "analyze", path)
	succeed(t, "analyze", path, "--force")
	succeed(t, "analyze", path, "--model", "HERMITE-1NN")
	fail(t, exitFailure, "would both be written", "analyze", path, flatRecord(t, t.TempDir(), "r"), "--out", t.TempDir())
}

func TestOfTwoRecordsWithOneNameTheHeaderGetsTheLabels(t *testing.T) {
	userdirtest.Isolate(t)
	path := flatRecord(t, t.TempDir(), "r")
	succeed(t, "convert", "demo", "--length", "10", "--no-labels", "-o", path+".edf")
	got := run("analyze", filepath.Dir(path), "--json")
	lines := decodeLines[struct{ File *string }](t, got.out)
	if got.code != exitFailure || !strings.Contains(got.errOut, "r.edf would both") || len(lines) != 2 || lines[0].File != nil || lines[1].File == nil {
		t.Fatalf("got %+v", got)
	}
	if labels := succeed(t, "labels", path, "--annotator", "auto"); strings.Contains(labels, ",N,") {
		t.Errorf("the flat record has the other's beats: %s", labels)
	}
}

func TestAnalyzeWarnsOfAWrongChecksum(t *testing.T) {
	userdirtest.Isolate(t)
	path := flatRecord(t, t.TempDir(), "r")
	// A small record would be checked on opening.
	writeTestFile(t, path+".hea", "r 1 2000 4300000\nr.dat 16 200 16 0 0 77 0 II\n")
	writeTestFile(t, path+".dat", strings.Repeat("\x00", 2*4_300_000))
	fail(t, exitSuccess, "checksum", "analyze", path)
}

func TestAnalyzeNamesTheFault(t *testing.T) {
	userdirtest.Isolate(t)
	path := flatRecord(t, t.TempDir(), "r")
	fail(t, exitFailure, "no model nonesuch", "analyze", path, "--model", "nonesuch")
	fail(t, exitFailure, "r.hea: not an ECG Desk model", "analyze", path, "--model", path+".hea")
	fail(t, exitFailure, `no lead "V9"`, "analyze", path, "--lead", "V9")
	fail(t, exitFailure, "r.qrs", "analyze", path, "--beats", "qrs")
	fail(t, exitFailure, "holds no records", "analyze", t.TempDir())
	fail(t, exitUsage, "--detector", "analyze", path, "--detector", "luck")
	fail(t, exitUsage, "record", "analyze")
}

func TestWithoutAWindowTheDemoIsAnalysedInTheTerminal(t *testing.T) {
	got := run()
	if got.code != exitSuccess || !strings.Contains(got.errOut, "no window") || !strings.Contains(got.out, "demo (synthetic)") {
		t.Errorf("got %+v", got)
	}
}

func TestTrainLearnsFromCorrectedLabels(t *testing.T) {
	userdirtest.Isolate(t)
	record, err := (&console{}).open("demo", openFlags{})
	if err != nil {
		t.Fatal(err)
	}
	corrected := analysedReview(t, record)
	var ventricular []int64
	for _, pair := range corrected.Comparison().Pairs {
		if class, _ := pair.Reference.Class(); class == signal.V {
			ventricular = append(ventricular, pair.TestSample)
		}
	}
	if err := corrected.SetClass(ventricular, signal.Q); err != nil || corrected.Save() != nil {
		t.Fatal("cannot correct the labels", err)
	}
	model := filepath.Join(t.TempDir(), "mine.model")
	succeed(t, "train", "hermite-1nn", "demo", "--annotator", "reviewed", "-o", model)
	got := decodeLines[analyzed](t, succeed(t, "analyze", "demo", "--model", model, "--json"))[0]
	if got.Counts["Q"] < len(ventricular)*9/10 || !*got.SeenInTraining {
		t.Errorf("after %d corrections to Q: %+v", len(ventricular), got)
	}
	if history := succeed(t, "history", "demo"); !strings.Contains(history, "beats as Q") {
		t.Errorf("the history is %s", history)
	}
}
