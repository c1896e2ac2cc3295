package records_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/physionet"
	"ecgdesk/app/internal/physionet/physionettest"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/records"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/synth"
)

// newWindow points the window at a loopback server, so that no test can reach PhysioNet.
func newWindow(t *testing.T) (*uitest.Window, *physionettest.Server) {
	t.Helper()
	server := physionettest.Start(t, physionettest.Files())
	t.Setenv(physionet.ServerVariable, server.URL)
	return uitest.New(t, records.Add), server
}

// newFolder holds the records 100, with one beat, and 101, with a broken one between them.
func newFolder(t *testing.T, more map[string]string) string {
	t.Helper()
	folder, files := t.TempDir(), physionettest.Files()
	files["100b.hea"] = "nonsense"
	for _, set := range []map[string]string{files, more} {
		for name, content := range set {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil && !strings.Contains(name, "/") {
				t.Fatal(err)
			}
		}
	}
	return folder
}

func wantOpen(t *testing.T, w *uitest.Window, name string) {
	t.Helper()
	if record := w.Record(); record == nil || record.Name != name {
		t.Fatalf("%s is not open; the window shows %q", name, w.Texts())
	}
}

// pick chooses a radio button or ticks a box of the dialog.
func pick(t *testing.T, w *uitest.Window, label string) {
	t.Helper()
	for _, object := range w.Objects() {
		if group, ok := object.(*kit.Choice); ok && slices.Contains(group.Options, label) {
			group.SetSelected(label)
			return
		}
		if box, ok := object.(*kit.Check); ok && strings.HasPrefix(box.Text, label) {
			box.SetChecked(true)
			return
		}
	}
	t.Fatalf("there is no %q among %q", label, w.Texts())
}

func TestAFolderListsItsRecordsAndTheirReviewState(t *testing.T) {
	w, _ := newWindow(t)
	folder := newFolder(t, nil)
	w.LoadLabelled(filepath.Join(folder, "100"))
	w.Edit(func(r *review.Review) error { return errors.Join(r.SetClass([]int64{18}, signal.V), r.Save()) })
	w.Load(folder)
	w.Expect("3 records", "0:14", "MLII", "1 corrected", "Cannot be read", "Not reviewed")
	uitest.Find[*kit.Entry](w).TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	w.Expect("100b.hea, line 1")
	w.Answer("01")
	wantOpen(t, w, "101")

	w.Load(t.TempDir())
	w.Expect("holds no records")
}

func TestKeysStepThroughAFolderPastABrokenRecord(t *testing.T) {
	w, _ := newWindow(t)
	w.Load(filepath.Join(newFolder(t, nil), "100"))
	w.Keys("Ctrl+PageUp")
	w.Expect("no earlier record")
	w.Keys("Ctrl+PageDown")
	w.Expect("100b.hea")
	w.Keys("Escape", "Ctrl+PageDown")
	wantOpen(t, w, "101")
	w.Expect("Record 3 of 3")
}

func TestBareNumbersShowAPreviewAndAsk(t *testing.T) {
	values := make([]float64, 3000)
	if err := synth.Demo().Read(0, 0, values); err != nil {
		t.Fatal(err)
	}
	var content strings.Builder
	for _, value := range values {
		fmt.Fprintf(&content, "%.0f\n", 1000*value)
	}
	w, _ := newWindow(t)
	w.Load(filepath.Join(newFolder(t, map[string]string{"bare.txt": content.String()}), "bare.txt"))
	w.Expect("the sampling rate or the units", fmt.Sprintf("%.0f", 1000*values[0]))
	w.Answer("fast")
	w.Expect("not a rate")
	w.Answer("360")
	w.Expect("clear the units")
	pick(t, w, "µV")
	if w.Expect("Ready to open", "signal in µV"); w.Shows("does not make clear") {
		t.Error("the question stays after its answer")
	}
	w.Keys("Enter")
	if wantOpen(t, w, "bare"); w.Record().Rate != 360 || w.Record().Leads[0].Step != 0.001 {
		t.Errorf("%+v", w.Record().Leads)
	}

	w.Choose("Read this text file")
	if w.Answer("500"); w.Record().Rate != 500 {
		t.Errorf("%g Hz after a second answer", w.Record().Rate)
	}
}

func TestPhysioNetIsContactedOnlyOnRequest(t *testing.T) {
	w, server := newWindow(t)
	w.Keys("Ctrl+D")
	if w.Expect("MIT-BIH Arrhythmia", "127.0.0.1"); len(server.Requests()) > 0 {
		t.Fatal(server.Requests())
	}
	rows := uitest.Find[*kit.List](w)
	rows.Select(0)
	if w.Settle(); len(server.Requests()) > 0 {
		t.Fatal("one click on the chosen row fetched it")
	}
	rows.Select(0)
	w.Settle()
	wantOpen(t, w, "100")

	w.Keys("Ctrl+D")
	w.Tap("List its records…")
	w.Answer("long")
	wantOpen(t, w, "long")

	server.Close()
	w.Keys("Ctrl+D")
	w.Answer("mitdb/101")
	w.Expect("offline")
}

func TestExportWritesARangeWithItsLabels(t *testing.T) {
	w, _ := newWindow(t)
	w.LoadLabelled("")
	path := filepath.Join(t.TempDir(), "part.edf")
	w.Keys("Ctrl+Shift+E")
	w.Answer("99:00:00")
	w.Expect("must end after")
	from := w.Record().Seconds() - 10
	w.Answer(fmt.Sprint(from))
	w.Answer(path)
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		t.Fatal(err, w.Texts())
	}
	defer record.Close()
	set, err := formats.ReadAnnotations(record, "edf")
	want := w.Labels().Within(signal.Span{Start: w.Record().SampleAt(from), End: w.Record().Length})
	if err != nil || record.Seconds() != 10 || len(signal.Beats(set.Marks)) != len(want) || len(want) == 0 {
		t.Errorf("%g s with %d marks, want 10 s with %d beats (%v)", record.Seconds(), len(set.Marks), len(want), err)
	}
}

func TestExportGuardsTheFilesBesideTheChosenOne(t *testing.T) {
	w, _ := newWindow(t)
	folder := newFolder(t, map[string]string{"renamed.hea": physionettest.Files()["101.hea"], "taken.dat": "mine"})
	if err := os.Remove(filepath.Join(folder, "101.hea")); err != nil {
		t.Fatal(err)
	}
	w.Load(filepath.Join(folder, "renamed"))
	for name, words := range map[string]string{"101.hea": "never changed", "taken.hea": "also writes taken.dat"} {
		w.Keys("Ctrl+Shift+E")
		pick(t, w, "WFDB")
		w.Keys("Enter")
		w.Answer(filepath.Join(folder, name))
		w.Expect(words)
		w.Keys("Escape")
	}
	if kept, _ := os.ReadFile(filepath.Join(folder, "taken.dat")); string(kept) != "mine" {
		t.Error("a file was replaced without consent")
	}
}
