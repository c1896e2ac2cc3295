package ui

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/beatindex"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
)

// shiftLabels starts from the same beats, placed a little later, as another detector would.
func shiftLabels(w *uitest.Window) {
	set := signal.AnnotationSet{Marks: slices.Clone(w.Labels().Set.Marks)}
	for i := range set.Marks {
		set.Marks[i].Sample += int64(i % 2 * 3)
	}
	w.Edit(func(r *review.Review) error { return r.UseAnnotations("shifted", set) })
	w.Settle()
}

func TestASelectionKeepsItsBeatsUnderOtherLabels(t *testing.T) {
	for name, choose := range map[string]func(*uitest.Window){
		"one beat":     func(w *uitest.Window) { w.Keys("Right") },
		"the next":     func(w *uitest.Window) { w.Keys("Right", "Right") },
		"a stretch":    func(w *uitest.Window) { w.Keys("Ctrl+A") },
		"a list":       func(w *uitest.Window) { w.Select(host.Several(review.Samples(w.Labels().Beats[:6]))) },
		"a card":       func(w *uitest.Window) { w.Keys("Ctrl+3", "Right") },
		"an open card": func(w *uitest.Window) { w.Keys("Ctrl+3", "Right", "Enter", "Ctrl+A") },
	} {
		t.Run(name, func(t *testing.T) {
			w := labelledDemo(t)
			choose(w)
			want := len(w.Selection().Targets(w.Labels()))
			shiftLabels(w)
			if w.Keys("Q"); w.Labels().Counts[signal.Q] != want {
				t.Errorf("Q relabelled %d of the %d selected beats", w.Labels().Counts[signal.Q], want)
			}
		})
	}
}

func TestAListKeepsItsBeatsUnderOtherLabels(t *testing.T) {
	w := labelledDemo(t)
	w.Visit(host.BeatTour("Some", review.Samples(w.Labels().Beats[:6])), 0)
	shiftLabels(w)
	w.Keys("Ctrl+Shift+A", "Q")
	expectCodes(t, w, "QQQQQQN")
}

func TestAQuestionIsAnsweredAfterItsBeatHasMoved(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("E", "]", "Delete")
	w.Expect("Question 2")
}

func TestAKeyThatChangesNoCardStillLeadsToTheNext(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("Ctrl+3", "N")
	second := w.Selection().Beats
	if w.Keys("R", "Home", "N"); !slices.Equal(w.Selection().Beats, second) {
		t.Errorf("%d beats are selected, and the second card has %d", len(w.Selection().Beats), len(second))
	}
}

func TestTemplatesEditNothingWhileTheBeatsAreBeingGrouped(t *testing.T) {
	w := labelledDemo(t)
	before := w.Labels()
	w.Keys("Ctrl+A")
	w.Press("Ctrl+3")
	if w.Keys("Q"); w.Labels() != before {
		t.Error("Q relabelled the beats that were left selected in Trace")
	}
}

func TestUndoTakesBackALimitToOneLead(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load("")
	w.Choose("dwt-svm")
	w.Keys("Right", "Q")
	w.Choose("Only " + w.Record().LeadName(1))
	w.Keys("Ctrl+Z")
	if w.Choose("adaptive"); len(w.Labels().Source.Leads) != len(w.Record().Leads) {
		t.Errorf("the model read only the leads %v", w.Labels().Source.Leads)
	}
}

func TestTheIndexDoesNotOutlastALimitToOneLead(t *testing.T) {
	var keeper *beatindex.Keeper
	w := uitest.New(t, labelling.Add, func(h host.Host) { keeper = beatindex.New(h) })
	leads := func() (leads []int) {
		keeper.With(func(index *assist.Index, _ error) { leads = index.Leads() })
		w.Settle()
		return leads
	}
	w.Load("")
	w.Choose("Only " + w.Record().LeadName(0))
	if got := leads(); !slices.Equal(got, []int{0}) {
		t.Errorf("under a limit the beats are compared on the leads %v", got)
	}
	w.Choose("As the model chooses")
	if w.Choose("dwt-svm"); len(leads()) < 2 {
		t.Errorf("with no limit the beats are compared on the leads %v", leads())
	}
}

func TestARightClickOnNoCardsDoesNothing(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Keys("Ctrl+3")
	uitest.Find[surface](w).(fyne.SecondaryTappable).TappedSecondary(&fyne.PointEvent{})
	w.Expect("No record is open")
}
