package review

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func fresh(t *testing.T) *Review {
	t.Helper()
	userdirtest.Isolate(t)
	return openForTest(t, recordIn(t, t.TempDir(), 1))
}

func TestAnotherModelNeverOverridesAPerson(t *testing.T) {
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Confirm(at(200)))
	must(t, review.Delete(at(300)))
	must(t, review.Move(400, 440))
	must(t, review.AddBeat(550, signal.CodeFusion))
	must(t, review.SetCode(at(600), 16))
	must(t, review.Carry(at(100, 700), signal.Q))
	must(t, review.SetUnreadable(signal.Span{Start: 750, End: 950}, true))
	must(t, review.Group(at(1000)))
	must(t, review.AddMark(signal.Annotation{Sample: 1000, Code: signal.CodeRhythm, Note: "(AFIB"}))
	before := review.Labels()

	must(t, review.UseAnalysis(resultOf("second", signal.S, testBeats, 3)))
	labels := review.Labels()
	want := []Beat{
		{Sample: 100, Code: signal.CodeVentricular, Class: signal.V, Origin: Corrected, Confidence: 75},
		{Sample: 200, Code: signal.CodeNormal, Class: signal.N, Origin: Confirmed, Confidence: 75},
		{Sample: 440, Code: signal.CodeNormal, Class: signal.N, Origin: Corrected, Confidence: 75},
		{Sample: 503, Code: signal.CodeSupraventricular, Class: signal.S, Confidence: 75},
		{Sample: 550, Code: signal.CodeFusion, Class: signal.F, Origin: Corrected},
		{Sample: 700, Code: signal.CodeUnknown, Class: signal.Q, Origin: Carried, Confidence: 75},
		{Sample: 1003, Code: signal.CodeSupraventricular, Class: signal.S, Confidence: 75, Group: 1},
	}
	if diff := cmp.Diff(want, labels.Within(signal.Span{End: 1050})); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(before.Others, labels.Others); diff != "" || labels.Source.Model != "second" {
		t.Error(diff, labels.Source)
	}

	_, err := review.Undo()
	must(t, err)
	if diff := cmp.Diff(before.Set, review.Labels().Set); diff != "" || review.Labels().Source.Model != "first" {
		t.Errorf("undoing the switch: %s", diff)
	}
}

func TestDeletedDoubleDetectionSparesTheTrueBeat(t *testing.T) {
	review := fresh(t)
	doubled := resultOf("doubled", signal.N, 2, 0)
	doubled.Beats = at(100, 112)
	must(t, review.UseAnalysis(doubled))
	must(t, review.Delete(at(112)))
	must(t, review.UseAnalysis(resultOf("second", signal.V, 1, 1)))
	if beat := beatAt(review, 101); beat.Class != signal.V {
		t.Errorf("the true beat is lost: %+v", review.Labels().Beats)
	}
}

func TestBeatMovedFromBesideADeletedNoteStaysAway(t *testing.T) {
	review, note := fresh(t), signal.Annotation{Sample: 400, Code: signal.CodeNote, Note: "look"}
	must(t, errors.Join(review.AddMark(note), review.DeleteMark(note), review.Move(400, 440)))
	must(t, review.UseAnalysis(resultOf("second", signal.S, testBeats, 0)))
	if beats := review.Labels().Within(signal.Span{Start: 350, End: 450}); len(beats) != 1 || beats[0].Sample != 440 {
		t.Errorf("the model brought the beat back: %+v", beats)
	}
}

func TestClassKeyKeepsACodeOfThatClass(t *testing.T) {
	review := fresh(t)
	left, _ := signal.ParseCode("L")
	must(t, review.UseAnnotations("atr", signal.AnnotationSet{Marks: []signal.Annotation{{Sample: 100, Code: left}}}))
	must(t, review.SetClass(at(100), signal.N))
	if beat := beatAt(review, 100); beat.Code != left || beat.Origin != Confirmed {
		t.Errorf("got %+v", beat)
	}
}

func TestUnreadableStretchRestoresTheQualityAfterIt(t *testing.T) {
	review := fresh(t)
	noisy := signal.Annotation{Sample: 150, Code: signal.CodeNoise, Subtype: 1}
	must(t, review.UseAnnotations("atr", signal.AnnotationSet{Marks: []signal.Annotation{noisy, {Sample: 200, Code: 1}, {Sample: 400, Code: 1}}}))
	must(t, review.SetUnreadable(signal.Span{Start: 100, End: 300}, true))
	noisy.Sample = 300
	want := []signal.Annotation{{Sample: 100, Code: signal.CodeNoise, Subtype: -1}, noisy, {Sample: 400, Code: 1}}
	if diff := cmp.Diff(want, review.Labels().Set.Marks); diff != "" {
		t.Error(diff)
	}
	must(t, review.SetUnreadable(signal.Span{Start: 150, End: 200}, false))
	if diff := cmp.Diff([]signal.Span{{Start: 100, End: 150}, {Start: 200, End: 300}}, review.Labels().Unreadable); diff != "" {
		t.Error(diff)
	}
}

func TestRefusedEditsChangeNothing(t *testing.T) {
	review := fresh(t)
	before := review.Labels()
	_, undoErr := review.Undo()
	for cause, err := range map[string]error{
		"already a beat":     review.AddBeat(102, signal.CodeNormal),
		"a beat here":        review.Move(100, 199),
		"outside":            review.AddBeat(1e6, signal.CodeNormal),
		"not the code":       review.AddBeat(150, signal.CodeNote),
		"no beat":            review.Delete(at(150)),
		"not a WFDB":         review.SetCode(at(100), 60),
		"shorten":            review.AddMark(signal.Annotation{Code: signal.CodeNote, Note: strings.Repeat("é", 128)}),
		"no longer":          review.DeleteMark(signal.Annotation{Code: signal.CodeNote}),
		"select a stretch":   review.SetUnreadable(signal.Span{Start: 1e6, End: 2e6}, true),
		"cannot be stored":   review.SetValue(sourceKey, "", ""),
		"is nothing to undo": undoErr,
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if review.Labels() != before || review.Edited() || review.Status().State != Unedited {
		t.Error("a refused edit left a trace")
	}
}

func TestAgreementFollowsEachEdit(t *testing.T) {
	review := fresh(t)
	review.SetReference("other", review.Labels().Set)
	must(t, review.SetClass(at(100, 200, 300), signal.V))
	if accuracy := review.Comparison().Tally.Accuracy(); accuracy != 0.9 {
		t.Errorf("accuracy %v after 3 of 30 changed", accuracy)
	}
	_, err := review.Undo()
	must(t, err)
	if accuracy := review.Comparison().Tally.Accuracy(); accuracy != 1 {
		t.Errorf("accuracy %v after undo", accuracy)
	}
	if _, err := review.Undo(); !errors.Is(err, ErrNothingToUndo) {
		t.Errorf("undid the start: %v", err)
	}
}

func TestHistoryExportListsEveryEvent(t *testing.T) {
	review := fresh(t)
	must(t, review.SetClass(at(200), signal.V))
	_, err := review.Undo()
	must(t, err)
	var text strings.Builder
	must(t, review.WriteHistoryCSV(&text))
	var rows []string
	for line := range strings.Lines(text.String()) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ",")
		rows = append(rows, rest)
	}
	want := []string{
		"action,sample,seconds,description",
		"start,,,Started from the model first",
		"edit,200,2.000000,Labelled one N beat as V",
		"undo,200,2.000000,Labelled one N beat as V",
	}
	if diff := cmp.Diff(want, rows); diff != "" {
		t.Error(diff)
	}
}

func TestHistoryTellsConfirmingFromChanging(t *testing.T) {
	review := fresh(t)
	must(t, review.UseAnalysis(resultOf("long", signal.N, 1201, 0)))
	samples := Samples(review.Labels().Beats)
	must(t, errors.Join(review.SetClass(samples[:1], signal.N), review.SetClass(samples[1:], signal.V)))
	if events := review.History(); events[1].Text != "Confirmed one N beat" || events[2].Text != "Labelled 1,200 beats as V" {
		t.Errorf("got %+v", events)
	}
}

func TestSnapFindsTheQRSBesideATallTWave(t *testing.T) {
	record := synth.Generate(synth.Config{Seconds: 20, TallT: true})
	for _, beat := range signal.Beats(record.Marks) {
		for _, miss := range []float64{-0.08, 0.08} {
			got := Snap(record, []int{0}, beat.Sample+record.SampleAt(miss))
			if off := record.SecondsAt(got - beat.Sample); math.Abs(off) > 0.015 {
				t.Fatalf("a click %v s off the beat at %d snaps %v s off", miss, beat.Sample, off)
			}
		}
	}
}
