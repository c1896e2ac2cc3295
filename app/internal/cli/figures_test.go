package cli

import (
	"bytes"
	"errors"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

// figureFile runs a command that writes a file of the given name, and returns its content.
func figureFile(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	succeed(t, append(args, "-o", path)...)
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestReportListsThePatientsEventsInsideAnEDFFile(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	diary, path := filepath.Join(folder, "diary.csv"), filepath.Join(folder, "walk.edf")
	writeTestFile(t, diary, "seconds,symbol,note\n12,\"\"\"\",Chest pain\n")
	succeed(t, "convert", "demo", "--length", "30.5", "--annotator", diary, "-o", path)
	type event struct {
		Kind, Note string
		Start      float64
	}
	events := decodeLines[struct{ Events []event }](t, succeed(t, "report", path, "--json"))[0].Events
	events = slices.DeleteFunc(events, func(e event) bool { return e.Kind != "diary" })
	if want := []event{{"diary", "Chest pain", 12}}; !slices.Equal(events, want) {
		t.Errorf("the diary is %+v, want %+v", events, want)
	}
}

func TestEveryPlotIsWrittenInEveryFormat(t *testing.T) {
	userdirtest.Isolate(t)
	for _, kind := range catalog.Kinds() {
		args := []string{"plot", kind.Name, "demo", "--annotator", "atr", "--dpi", "30"}
		if from := []string{"--from", "3:00"}; kind.Has(catalog.UsesFrom) {
			args = append(args, from...)
		} else {
			fail(t, exitUsage, "does not take --from", slices.Concat(args, from, []string{"-o", filepath.Join(t.TempDir(), "a.pdf")})...)
		}
		if kind.Name == catalog.TwelveLead.Name {
			fail(t, exitFailure, "twelve standard leads", append(args, "-o", filepath.Join(t.TempDir(), "a.pdf"))...)
			continue
		}
		if numbers := figureFile(t, "a.csv", args...); bytes.Count(numbers, []byte("\n")) < 2 {
			t.Errorf("%s has the numbers %q", kind.Name, numbers)
		}
		if text := figuretest.Text(t, figureFile(t, "a.PDF", args...)); len(strings.Fields(text)) < 8 {
			t.Errorf("%s reads %q", kind.Name, text)
		}
		if svg := figureFile(t, "a.svg", append(args, "--black-and-white")...); bytes.Contains(svg, []byte("#d04a00")) || !bytes.Contains(svg, []byte("@font-face")) {
			t.Errorf("%s in black and white has colour, or no font", kind.Name)
		}
		if _, err := png.Decode(bytes.NewReader(figureFile(t, "a.png", args...))); err != nil {
			t.Errorf("%s: %v", kind.Name, err)
		}
	}
}

func TestStripNamesItsScaleAndFilters(t *testing.T) {
	userdirtest.Isolate(t)
	text := figuretest.Text(t, figureFile(t, "a.pdf", "strip", "demo", "--from", "1m30s", "--length", "10", "--lead", "v1", "--speed", "50", "--gain", "5", "--filter", "--mains", "60"))
	if !strings.Contains(text, "50 mm/s · 5 mm/mV · baseline 0.5 Hz, mains 60 Hz, muscle 40 Hz") || strings.Count(text, "V1") != 1 || strings.Contains(text, "MLII") {
		t.Errorf("the strip reads %q", text)
	}
}

func TestAFailedFigureLeavesTheOldFile(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	path, empty := filepath.Join(folder, "a.pdf"), filepath.Join(folder, "none.atr")
	if err := errors.Join(os.WriteFile(path, []byte("mine"), 0o600), os.WriteFile(empty, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	fail(t, exitFailure, "--force", "strip", "demo", "-o", path)
	fail(t, exitFailure, "ends at 5:00", "strip", "demo", "--from", "6:00", "-o", path, "--force")
	fail(t, exitFailure, "ends at 5:00", "plot", "trend", "demo", "--annotator", "atr", "--from", "6:00", "-o", path, "--force")
	fail(t, exitFailure, "no beats", "report", "demo", "--annotator", empty, "-o", path, "--force")
	fail(t, exitFailure, "larger size", "plot", "poincare", "demo", "--annotator", "atr", "--size", "12x12", "-o", path, "--force")
	fail(t, exitFailure, "cannot write", "strip", "demo", "-o", filepath.Join(path, "below.pdf"))
	fail(t, exitUsage, "format", "strip", "demo", "-o", "a.jpg")
	fail(t, exitUsage, "--length", "strip", "demo", "--length", "0", "-o", path)
	fail(t, exitUsage, "kind of plot", "plot", "pie", "demo", "-o", path)
	fail(t, exitUsage, "Shortest pause", "report", "demo", "--pause", "0")
	files, _ := os.ReadDir(folder)
	if content, _ := os.ReadFile(path); string(content) != "mine" || len(files) != 2 {
		t.Errorf("the folder holds %v, and the file %q", files, content)
	}
}

func TestReportFollowsCorrectionsAndSaysSo(t *testing.T) {
	userdirtest.Isolate(t)
	record := synth.Demo()
	opened, err := review.Open(record, review.Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = opened.UseAnnotations("atr", signal.AnnotationSet{Marks: record.Marks})
	if err := errors.Join(err, opened.SetClass(review.Samples(opened.Labels().Beats), signal.N), opened.Close()); err != nil {
		t.Fatal(err)
	}
	got := run("report", "demo", "--json")
	if corrected := decodeLines[holter.Report](t, got.out); len(corrected) != 1 || corrected[0].Counts.V != 0 || !strings.Contains(got.errOut, "corrected labels") {
		t.Errorf("%+v", got)
	}
	fail(t, exitSuccess, "add --annotator reviewed", "report", "demo", "--lead", "V1")
	original := decodeLines[holter.Report](t, succeed(t, "report", "demo", "--annotator", "atr", "--json"))[0]
	if original.Events[0].Kind != "v_run" || !original.Events[0].Tachycardia || original.Reviewed != 0 {
		t.Errorf("from the annotator: %+v", original.Events)
	}
}

func TestReportListsARecordWithoutBeats(t *testing.T) {
	userdirtest.Isolate(t)
	flat := flatRecord(t, t.TempDir(), "flat")
	got := run("report", flat, "--json")
	found := decodeLines[holter.Report](t, got.out)
	if got.code != exitSuccess || !strings.Contains(got.errOut, "asystole") || found[0].HeartRate.Mean != nil ||
		len(found[0].Events) != 1 || found[0].Events[0].Kind != "no_beats" || found[0].Events[0].End != 10 {
		t.Errorf("got %+v", got)
	}
	writeTestFile(t, flat+".hea", "flat 1 250 0\nflat.dat 16\n")
	writeTestFile(t, flat+".dat", "")
	if out := succeed(t, "report", flat); !regexp.MustCompile(`Mean +–`).MatchString(out) {
		t.Errorf("a record without samples reads %s", out)
	}
}

func TestReportNeedsOnlyAHeader(t *testing.T) {
	userdirtest.Isolate(t)
	path := signaltest.Data(t, "afdb/04746")
	found := decodeLines[holter.Report](t, succeed(t, "report", path, "--annotator", "qrs", "--json"))[0]
	if *found.Burden.AF < 0.5 || *found.Burden.AF > 0.58 || !slices.ContainsFunc(found.Events, func(event holter.EventReport) bool { return event.Kind == "af" }) {
		t.Errorf("the AF burden is %v, and the reference's 0.54", *found.Burden.AF)
	}
	fail(t, exitFailure, "--annotator", "report", path)
}
