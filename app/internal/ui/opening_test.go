package ui

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
)

// Each view is left while it draws from afar, works on fresh labels, and a
// second model runs. This is the test that the race detector needs most.
func TestRecordsOpenAndCloseInTheMiddleOfAnalysis(t *testing.T) {
	w := uitest.New(t, parts...)
	edited := uitest.Copy(t, signaltest.Data(t, "mitdb/200"))
	paths := []string{edited, "", signaltest.Data(t, "svdb/800")}
	openNext := func(path string) {
		last := w.Record()
		w.Open(path, formats.Options{})
		w.Until("its review loads", func() bool { return w.Record() != last && w.Review() != nil })
	}
	var corrected []int64
	for round, view := range host.Tabs() {
		openNext(paths[1+round%2])
		if !labelling.Busy(w) {
			t.Fatal("no analysis is under way")
		}
		w.ShowView(host.Trace)
		w.Press("W")
		w.Window().Canvas().Capture()

		w.ShowView(view)
		openNext(edited)
		w.Until("it has labels", func() bool { return w.Labels().Started() })
		corrected = append(corrected, w.Labels().Beats[100*round].Sample)
		w.Edit(func(r *review.Review) error { return r.SetClass(corrected[round:], signal.Q) })
		w.Press("F6")
	}

	for _, path := range paths {
		w.Open(path, formats.Options{})
	}
	w.Load(edited)
	for _, sample := range corrected {
		if i, _ := w.Labels().Nearest(sample); w.Labels().Beats[i].Class != signal.Q {
			t.Errorf("the correction at %d is lost", sample)
		}
	}
	labelling.Use(w, analysis.DefaultModel)
	w.Load("")
	if dialog, shows := w.Dialog(); shows || len(w.Notices()) > 0 || len(w.Labels().Beats) != len(signal.Beats(w.Record().Marks)) {
		t.Errorf("ended on %s with %d beats, the dialog %q and %v", w.Record().Name, len(w.Labels().Beats), dialog.Title, w.Notices())
	}
}

func TestARecordWaitsUntilAQuestionAboutTheLastIsAnswered(t *testing.T) {
	w := uitest.New(t, parts...)
	path := uitest.Copy(t, signaltest.Data(t, "mitdb/100"))
	w.Load("")
	w.Keys("J")
	w.Open(path, formats.Options{})
	w.Keys("T")
	if w.Record().Name != "demo" {
		t.Fatal("the record changed beneath the dialog")
	}
	w.Answer("meant for the demo")
	w.Until("the next record has labels", func() bool { return w.Record().Name == "100" && w.Labels().Started() })
	if w.Review().Edited() {
		t.Error("the note went into the wrong record")
	}
}

func TestDroppedFilesOpenTheirRecord(t *testing.T) {
	w := uitest.New(t, parts...)
	stem := strings.TrimSuffix(signaltest.Data(t, "mitdb/100.hea"), ".hea")
	for _, paths := range [][]string{{stem + ".atr", stem + ".dat", stem + ".hea"}, {stem + ".atr"}, {stem + ".dat"}} {
		last := w.Record()
		w.Drop(paths...)
		if w.Settle(); w.Record() == last || w.Record().Name != "100" {
			t.Fatalf("%v gave %q", paths, w.Texts())
		}
	}
	w.Drop(filepath.Dir(stem))
	w.Settle()
	w.Expect("Records in mitdb")
}

func TestTheEditsCannotBeSavedOver(t *testing.T) {
	w := uitest.New(t, parts...)
	w.LoadLabelled(uitest.Copy(t, signaltest.Data(t, "mitdb/100")))
	w.Keys("J", "S")
	if err := w.Review().Save(); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{w.Review().Status().Journal, w.Review().Status().LabelsFile} {
		w.Keys("Ctrl+Shift+L")
		w.Answer(path)
		w.Expect("holds your edits")
		w.Keys("Escape")
	}
}

func TestQuittingAsksAboutAFileBeingWrittenAndLeavesNoneOfIt(t *testing.T) {
	w, folder := uitest.New(t), t.TempDir()
	writing := make(chan struct{})
	w.SaveAs(host.Save{}, func(ctx context.Context, _ io.Writer, _ string) error {
		close(writing)
		<-ctx.Done()
		return errors.New("stopped")
	})
	uitest.Find[*kit.Entry](w).Replace(filepath.Join(folder, "report.pdf"))
	w.Press("Enter")
	<-writing
	w.Press("Ctrl+Q")
	w.Expect("Saving report.pdf has not finished")
	if err := w.Release(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

func TestReloadingTheEditsTakesAnAnalysisOffTheStatusBar(t *testing.T) {
	w := uitest.New(t, parts...)
	w.LoadLabelled(uitest.Copy(t, signaltest.Data(t, "mitdb/100")))
	w.Keys("J", "S")
	if err := w.Review().Save(); err != nil {
		t.Fatal(err)
	}
	w.Choose("Continue edits")
	labelling.Use(w, "dwt-svm")
	w.Answer(w.Review().Status().Journal)
	if slices.Contains(w.Texts(), "Cancel") || !w.Review().Edited() {
		t.Errorf("the window shows %q", w.Texts())
	}
}

func TestAModelLeftOverFromAnotherRecordIsPointedOut(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load("")
	if w.Choose("dwt-svm"); len(w.Notices()) > 0 {
		t.Errorf("a choice just made brings %v", w.Notices())
	}
	w.Load("")
	w.Expect("labelled with dwt-svm, which you chose last")
	if w.Tap("Use the default"); w.Labels().Source.Model != "adaptive" || len(w.Notices()) > 0 {
		t.Errorf("the labels are from %s, under %v", w.Labels().Source, w.Notices())
	}
}
