package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

func codes(beats []review.Beat) string {
	var text strings.Builder
	for _, beat := range beats {
		text.WriteString(beat.Code.String())
	}
	return text.String()
}

func expectCodes(t *testing.T, w *uitest.Window, want string) {
	t.Helper()
	if got := codes(w.Labels().Beats[:len(want)]); got != want {
		t.Fatalf("the beats are %s, want %s", got, want)
	}
}

func TestEveryEditWorksFromTheKeyboardAndCanBeUndone(t *testing.T) {
	w := labelledDemo(t)
	first := w.Labels()
	w.Expect("Kappa 1.000")
	w.Keys("Right", "Q", "F", "X")
	w.Answer("L")
	expectCodes(t, w, "QFLVNNNS")
	w.Expect("3 corrected", "Kappa 0.9")

	w.Keys("Right", "Right", "Delete", "Left", "A")
	if got, want := selected(t, w).Sample, first.Beats[5].Sample; max(got-want, want-got) > 3 {
		t.Errorf("the deleted beat at %d came back at %d", want, got)
	}
	added := selected(t, w).Sample
	if w.Keys("]", "]", "["); selected(t, w).Sample != added+1 {
		t.Errorf("the beat at %d was nudged to %d", added, w.Selection().Cursor)
	}
	w.Keys("Shift+Right", "Shift+Right", "V")
	expectCodes(t, w, "QFLVNVVV")
	w.Keys("U")
	if labels := w.Labels(); len(labels.Unreadable) != 1 || len(labels.Beats) != len(first.Beats)-3 {
		t.Fatalf("unreadable %v with %d beats", labels.Unreadable, len(labels.Beats))
	}
	w.Keys("Shift+U", "R")
	w.Answer("afib")
	w.Keys("Left", "Left", "T")
	w.Answer("Müller felt dizzy")
	hasNote := func(note string) bool {
		return slices.ContainsFunc(w.Labels().Others, func(mark review.Mark) bool { return mark.Note == note })
	}
	if !hasNote("(AFIB") || !hasNote("Müller felt dizzy") || len(w.Labels().Unreadable) > 0 {
		t.Fatalf("the marks are %+v", w.Labels().Others)
	}
	if w.Keys("Shift+T"); hasNote("Müller felt dizzy") {
		t.Error("the note was not deleted")
	}

	last := w.Labels()
	for !w.Shows("nothing to undo") {
		w.Keys("Ctrl+Z")
	}
	if !slices.Equal(w.Labels().Set.Marks, first.Set.Marks) {
		t.Error("undoing all did not bring the first labels back")
	}
	for !w.Shows("nothing to redo") {
		w.Keys("Ctrl+Y")
	}
	if !slices.Equal(w.Labels().Set.Marks, last.Set.Marks) {
		t.Error("redoing all did not bring the last labels back")
	}
	w.Keys("Ctrl+H")
	w.Expect("Redone: Deleted the note")
	w.Tap("Export as CSV…")
	path := filepath.Join(t.TempDir(), "history.csv")
	w.Answer(path)
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), "Labelled one N beat as Q") {
		t.Errorf("the history is %q", text)
	}
}

func TestTheMouseAddsMovesAndSweepsBeats(t *testing.T) {
	const inLabels = 12
	w := labelledDemo(t)
	beats := w.Labels().Beats
	click(w, over(w, beats[1].Sample+10, onPaper), 0)
	w.Keys("Delete")
	click(w, over(w, beats[1].Sample+15, onPaper), fyne.KeyModifierShortcutDefault)
	added := selected(t, w).Sample
	if max(added-beats[1].Sample, beats[1].Sample-added) > 3 {
		t.Errorf("the click snapped to %d, want %d", added, beats[1].Sample)
	}
	drag(w, over(w, added, inLabels), over(w, added+36, inLabels), 0)
	if got := selected(t, w).Sample; got != added+36 {
		t.Errorf("the beat was dragged to %d, want %d", got, added+36)
	}
	drag(w, over(w, beats[6].Sample+50, onPaper), over(w, beats[4].Sample-50, onPaper), fyne.KeyModifierShift)
	w.Choose("Label as fusion")
	expectCodes(t, w, "NNNVFFFS")
}

func TestAKeyDoesNotEditABeatOutOfSight(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Right", "End", "V")
	expectCodes(t, w, "N")
	w.Keys("V")
	expectCodes(t, w, "V")

	w.Keys("Home", "Shift+Right", "End", "Q")
	expectCodes(t, w, "VNN")
	w.Keys("Q")
	expectCodes(t, w, "VQQ")

	for _, view := range []host.ViewName{host.Page, host.Trends, host.TwelveLead, host.Compare} {
		before := w.Labels()
		w.GoTo(host.Moment(before.Beats[0].Sample))
		w.ShowView(view)
		if w.Keys("Delete"); w.Labels() != before || w.CurrentView() != host.Trace {
			t.Errorf("in %s, Delete took the beat that was selected in Trace, or did not show it", view)
		}
	}
}

func TestCorrectionsOutlastAnotherModelAndASecondWindow(t *testing.T) {
	w := uitest.New(t, parts...)
	path := uitest.Copy(t, signaltest.Data(t, "mitdb/100"))
	w.Load(path)
	w.Keys("Right", "Right", "Q", "F6")
	expectCodes(t, w, "NQN")
	w.Until("it is saved", func() bool { return w.Saved() == "All edits saved" })

	other := uitest.Another(t, fyne.CurrentApp(), parts...)
	other.Load(path)
	other.Expect("Read-only")
	other.Keys("Right", "V")
	expectCodes(t, other, "NQN")

	w.Load("")
	other.Keys("Escape")
	other.Tap("Reload")
	other.Keys("Ctrl+Z", "Ctrl+Z")
	expectCodes(t, other, "NNN")
}

func TestEditsThatCannotBeSavedAreShownAndCanGoElsewhere(t *testing.T) {
	w := uitest.New(t, parts...)
	// The demo's edits go to the data folder, where a file now stands.
	t.Setenv("XDG_DATA_HOME", writeFile(t, filepath.Join(t.TempDir(), "blocked"), nil))
	w.LoadLabelled("")
	w.Keys("Right", "V")
	w.Until("the failure shows", func() bool { return w.Saved() == "NOT SAVED" })
	w.Expect("only in this window")

	w.Load("")
	w.Expect("Your edits are not saved")
	w.Keys("Enter")
	folder := t.TempDir()
	w.Answer(folder)
	w.Choose("Continue edits")
	w.Answer(filepath.Join(folder, "demo.journal"))
	expectCodes(t, w, "VNNV")
}

func TestAnyAnnotationFileCanBeTheStartOrTheReference(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Right", "V", "Ctrl+Shift+L")
	path := filepath.Join(t.TempDir(), "demo.anna")
	w.Answer(path)
	w.Keys("Ctrl+Z")
	w.Choose("Compare with a file")
	w.Answer(path)
	w.Expect("against demo.anna", "Kappa 0.9")
	w.Choose("Start from a file")
	w.Answer(path)
	w.Expect("Labels: demo.anna", "Kappa 1.000")
	w.Choose("No reference")
	w.Expect("There is no reference")
}

func TestTemplatesRelabelReviewSplitAndMergeGroups(t *testing.T) {
	w := labelledDemo(t)
	counts := w.Labels().Counts
	w.Keys("Ctrl+3")
	largest := w.Selection().Beats
	if len(largest) < counts[signal.N]*9/10 {
		t.Fatalf("the first card has %d of %d normal beats", len(largest), counts[signal.N])
	}
	w.Keys("R")
	w.Expect("1 reviewed")
	w.Tap(kit.Number(len(largest)) + " reviewed")
	if tour, _ := w.Tour(); len(tour.Stops) != len(largest) {
		t.Errorf("the Summary leads to %d of the %d reviewed beats", len(tour.Stops), len(largest))
	}
	w.Keys("Ctrl+3")
	second := w.Selection().Beats
	if w.Keys("Q"); w.Labels().Counts[signal.Q] != len(second) || slices.Equal(w.Selection().Beats, second) {
		t.Errorf("relabelled %d of the second card's %d beats, or did not move on", w.Labels().Counts[signal.Q], len(second))
	}
	if w.Keys("Ctrl+Z", "Home", "P"); len(w.Selection().Beats) >= len(largest) {
		t.Error("the largest group was not split")
	}
	w.Keys("Ctrl+A", "M")
	w.Expect("1 group,")

	w.Keys("Enter", "O")
	if earliest := w.Labels().Within(signal.Span{Start: w.Selection().Cursor, End: w.Selection().Cursor + 1}); earliest[0].Class == signal.N {
		t.Error("the most premature beat is a normal one")
	}
	click(w, fyne.NewPos(300, 50), fyne.KeyModifierShift)
	w.Expect("3 beats selected")
	w.Keys("P")
	w.Expect("2 groups")
	w.Photograph("templates")
	if w.Keys("Ctrl+1"); len(w.Selection().Beats) > 0 {
		t.Error("a group stays selected in another view")
	}
}

func TestARightClickOffersTheEditsOfACard(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Ctrl+3", "Right")
	second := w.Selection().Beats
	w.Keys("Home")
	uitest.Find[surface](w).(fyne.SecondaryTappable).TappedSecondary(&fyne.PointEvent{Position: fyne.NewPos(260, 50)})
	if w.Expect("Label as ventricular"); !slices.Equal(w.Selection().Beats, second) {
		t.Errorf("%d beats are selected, and the card has %d", len(w.Selection().Beats), len(second))
	}
}

func TestAnAnswerIsCarriedInOneStep(t *testing.T) {
	w := labelledDemo(t)
	ventricular := review.Samples(slices.DeleteFunc(slices.Clone(w.Labels().Beats), func(beat review.Beat) bool { return beat.Class != signal.V }))
	w.Keys("J", "F")
	w.Expect("Carry F to ")
	w.Keys("Shift+Y")
	tour, _ := w.Tour()
	for _, stop := range tour.Stops {
		if !slices.Contains(ventricular, stop.Start) {
			t.Errorf("the label would carry to the unlike beat at %d", stop.Start)
		}
	}
	if w.Keys("Y"); w.Labels().Counts[signal.F] != 1+len(tour.Stops) {
		t.Errorf("%d beats are F after carrying to %d", w.Labels().Counts[signal.F], len(tour.Stops))
	}
	if w.Keys("Ctrl+Z"); w.Labels().Counts[signal.F] != 1 {
		t.Error("the carry was not one step")
	}

	w.Keys("E")
	skipped := selected(t, w)
	if w.Keys("E"); selected(t, w) == skipped || w.CurrentView() != host.Trace {
		t.Error("a skipped question was asked again")
	}
	w.Keys("Delete")
	w.Expect("Question 2")
	if w.Keys("Shift+E"); w.Shows("Question") {
		t.Error("the questions go on")
	}
}
