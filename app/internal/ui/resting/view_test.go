package resting

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/trace"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal/signaltest"
)

func open(t *testing.T, path string) (*uitest.Window, *view) {
	t.Helper()
	var v *view
	w := uitest.New(t, func(h host.Host) { editing.Add(h) }, labelling.Add, func(h host.Host) { v = add(h) })
	w.Load(path)
	w.ShowView(host.TwelveLead)
	w.Settle()
	return w, v
}

func openCopy(t *testing.T, name string) (*uitest.Window, *view) {
	t.Helper()
	return open(t, uitest.Copy(t, signaltest.Data(t, name)))
}

func drag(w *uitest.Window, e *editor, from, to float64) {
	x := func(ms float64) float32 { return e.Size().Width * float32((ms-e.from)/(e.to-e.from)) }
	e.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x(to), 50)}, Dragged: fyne.NewDelta(x(to)-x(from), 0)})
	e.DragEnd()
	w.Settle()
}

func TestDiagnosisIsExplained(t *testing.T) {
	w, v := openCopy(t, "chapman/JS00001")
	w.Photograph("twelve-lead")
	w.Expect("Atrial fibrillation or flutter", "usual for this class", "runner-up", "cannot detect acute infarction", "No P waves", "85 years, male")
	w.Keys("Space")
	w.Expect("For: " + v.result.Diagnoses[1].Name)
	w.Tap("Show all")
	w.Expect("too few examples")
	w.Keys("M", "M")
	w.Expect("Diagnosis: modular-mlp", "third-degree AV block, second-degree AV block, atrial fibrillation")
}

func TestDraggedBoundaryIsKeptAndUndone(t *testing.T) {
	w, v := openCopy(t, "ptbxl/00003_hr")
	w.Photograph("twelve-lead-normal")
	measured := v.ecg
	if got := v.result.Headline(); got != "Normal" {
		t.Fatalf("the record reads %q", got)
	}
	drag(w, v.editor, measured.Bounds.T.End, measured.Bounds.T.End+100)
	if math.Abs(v.ecg.QT-measured.QT-100) > 1 {
		t.Fatalf("QT went from %v to %v ms", measured.QT, v.ecg.QT)
	}
	w.Expect("Check: long QTc", "Normal, but flagged", "Reset boundaries")
	w.Photograph("twelve-lead-flagged")

	path := w.Record().Path
	w.Load("")
	w.Load(path)
	if math.Abs(v.ecg.QT-measured.QT-100) > 1 {
		t.Fatalf("after reopening, QT is %v ms", v.ecg.QT)
	}
	w.Keys("Ctrl+Z")
	if v.ecg.Bounds != measured.Bounds {
		t.Errorf("after undo, the bounds are %v", v.ecg.Bounds)
	}
}

func TestDragAwayFromBoundariesChangesNothing(t *testing.T) {
	w, v := open(t, "")
	drag(w, v.editor, v.editor.to-1, 0)
	if v.corrections.Bounds != nil {
		t.Errorf("the bounds became %v", v.corrections.Bounds)
	}
}

func TestKeysCorrectAndReset(t *testing.T) {
	w, v := open(t, "")
	measured := v.ecg
	w.Keys("B", "Left", "Left")
	if v.editor.chosen != diagnosis.POnset || v.ecg.PR != measured.PR+4 {
		t.Errorf("%v was moved, and PR went from %v to %v ms", v.editor.chosen, measured.PR, v.ecg.PR)
	}
	if w.Keys("P"); !math.IsNaN(v.ecg.PR) {
		t.Errorf("without a P wave, PR is %v ms", v.ecg.PR)
	}
	if w.Keys("R"); v.ecg.Bounds != measured.Bounds {
		t.Errorf("after a reset, the bounds are %v", v.ecg.Bounds)
	}
}

func TestLongRecordWithFewLeads(t *testing.T) {
	w, v := open(t, "")
	w.Photograph("twelve-lead-demo")
	w.Expect("too few leads", "Heart rate", "0:00 to 0:10")
	w.Keys("PageDown", "Right")
	w.Expect("0:10 to 0:20", "Reset boundaries")
	// The correction belongs to its own stretch.
	if w.Keys("PageDown"); v.ecg.Bounds != v.measured.Bounds || w.Shows("Reset boundaries") {
		t.Error("the correction followed to another stretch")
	}
	w.Keys("PageUp")
	w.Expect("Reset boundaries")
	w.Keys("PageDown", "Right")
	w.Expect("in place of the boundaries corrected at 0:10")
}

func TestARestingECGOpensHereAndALongRecordInTrace(t *testing.T) {
	w := uitest.New(t, trace.Add, Add)
	expect := func(path string, want host.ViewName) {
		t.Helper()
		if w.Load(path); w.CurrentView() != want {
			t.Errorf("%q opened in %s, want %s", path, w.CurrentView(), want)
		}
	}
	resting := signaltest.Data(t, "ptbxl/00003_hr")
	expect(resting, host.TwelveLead)
	w.Expect("Heart rate")
	expect("", host.Trace)
	expect(resting, host.TwelveLead)
	w.ShowView(host.Trace)
	expect(signaltest.Data(t, "chapman/JS00001"), host.Trace)
}

func TestAgeIsTypedIn(t *testing.T) {
	w, _ := open(t, "")
	w.Keys("A")
	w.Answer("200")
	w.Expect("from 0 to 120")
	w.Answer("63")
	w.Expect("63 years, sex unknown")
}

func TestExportFromAnotherView(t *testing.T) {
	w := uitest.New(t, trace.Add, Add)
	w.Load("")
	w.Choose("Twelve-lead page…")
	w.Tap("Save…")
	path := filepath.Join(t.TempDir(), "page.pdf")
	w.Answer(path)
	if written, err := os.ReadFile(path); err != nil || !bytes.HasPrefix(written, []byte("%PDF")) {
		t.Errorf("no PDF was written: %v", err)
	}
}

func TestBadModelLeavesTheOneBefore(t *testing.T) {
	w, v := open(t, "")
	v.measure(0, filepath.Join(t.TempDir(), "gone.model"))
	w.Settle()
	w.Expect("no twelve-lead model")
	if v.model.Name != diagnosis.Default {
		t.Errorf("the model is %s", v.model.Name)
	}
}
