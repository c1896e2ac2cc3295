package trends

import (
	"image"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

func show(t *testing.T, path string) (w *uitest.Window, v *View) {
	t.Helper()
	w = uitest.New(t, func(h host.Host) {
		h.AddView(host.View{Name: host.Trace, Build: func() fyne.CanvasObject { return kit.NewText("") }, Update: func(host.Change) {}})
		editing.Add(h)
		v = Add(h)
	})
	w.LoadLabelled(path)
	w.ShowView(host.Trends)
	w.Settle()
	return w, v
}

func TestKeysGoThroughTheEventsAndIntoTheTrace(t *testing.T) {
	w, v := show(t, "")
	w.Expect("Ventricular tachycardia", "Lowest rate", "Poincaré")
	w.Keys("Down", "K")
	second := v.findings.Events[1]
	w.Expect(second.Kind.String()+" · "+v.findings.Time(second.Start), "Kept")
	if kept := holter.KeptStrips(w.Labels()); len(kept) != 1 || !kept[0].Span.Contains(second.Start) {
		t.Errorf("kept %v", kept)
	}
	w.Keys("Enter")
	if w.CurrentView() != host.Trace || w.Selection().Cursor != second.Start {
		t.Errorf("in %s at %d, want Trace at %d", w.CurrentView(), w.Selection().Cursor, second.Start)
	}
}

func TestAClickOnAnEventLeadsToIt(t *testing.T) {
	w, v := show(t, "")
	event := v.findings.Of(holter.SVT)[0]
	w.Tap(v.findings.Time(event.Start))
	if tour, _ := w.Tour(); w.CurrentView() != host.Trace || w.Selection().Cursor != event.Start || tour.Title != holter.SVT.String() {
		t.Errorf("in %s at %d on the tour %q", w.CurrentView(), w.Selection().Cursor, tour.Title)
	}
}

func TestASweptSelectionCanBeRelabelled(t *testing.T) {
	w, v := show(t, "")
	w.Photograph("trends-demo")
	early := v.beatsWhere(func(beat int) bool { return v.findings.RR[beat] < 0.6 })
	v.poincare.surface.OnSweep(image.Rect(0, 0, v.poincare.before.pixel(0.6), 10000))
	if got := w.Selection().Beats; len(got) == 0 || slices.ContainsFunc(got, func(sample int64) bool { return !slices.Contains(early, sample) }) {
		t.Fatalf("the Poincaré plot selected %v of %v", got, early)
	}
	v.histogram.surface.OnSweep(image.Rect(0, 0, v.histogram.seconds.pixel(0.7), 10))
	w.Edit(func(r *review.Review) error { return r.SetClass(w.Selection().Beats, signal.N) })
	w.Settle()
	if len(v.findings.Of(holter.VT)) > 0 || w.Shows("Ventricular tachycardia") {
		t.Error("the findings did not follow the correction")
	}
}

func TestAFalseRunIsRelabelledFromTheList(t *testing.T) {
	w, v := show(t, "")
	run, next, before := v.findings.Events[0], v.findings.Events[1], w.Labels().Counts[signal.V]
	w.Keys("B", "N")
	if gone := before - w.Labels().Counts[signal.V]; run.Kind != holter.VT || gone != run.Beats {
		t.Errorf("%d V beats went with %+v", gone, run)
	}
	if chosen, _ := v.events.event(); chosen.Span != next.Span || len(w.Selection().Beats) > 0 {
		t.Errorf("the list went on to %+v with %d beats selected, want %+v", chosen, len(w.Selection().Beats), next)
	}
}

func TestAClickOnTheTrendLeadsToThatMoment(t *testing.T) {
	w, v := show(t, "")
	w.Photograph("trends-demo")
	v.timeline.surface.OnSweep(image.Rect(v.timeline.time.pixel(100*360), 0, v.timeline.time.pixel(200*360), 10))
	w.Expect("Whole record")
	w.Photograph("trends-zoomed")
	v.timeline.surface.OnTap(image.Pt((v.timeline.time.from+v.timeline.time.to)/2, 20))
	if at := w.Record().SecondsAt(w.Selection().Cursor); w.CurrentView() != host.Trace || at < 149 || at > 151 {
		t.Errorf("in %s at %v s, want Trace at 150 s", w.CurrentView(), at)
	}
}

func TestFlutterHeadsTheListAndAFCanBeRuledOut(t *testing.T) {
	w, v := show(t, uitest.Copy(t, signaltest.Data(t, "mitdb/207")))
	w.Expect("Possible VT or VF, check · 25:41")
	w.Photograph("trends-207")
	w.Tap("   3 more")
	w.Expect("Fewer")
	w.LoadLabelled(uitest.Copy(t, signaltest.Data(t, "mitdb/201")))
	w.ShowView(host.Trends)
	w.Settle()
	episodes := len(v.findings.Of(holter.AF))
	v.events.look(v.events.firstOf(holter.AF))
	w.Tap("Not AF")
	if left := len(v.findings.Of(holter.AF)); left != episodes-1 {
		t.Errorf("%d of %d episodes are left", left, episodes)
	}
}

func TestWithoutLabelsTheViewSaysWhy(t *testing.T) {
	w := uitest.New(t, func(h host.Host) { Add(h) })
	w.Load("")
	w.ShowView(host.Trends)
	w.Expect("There are no labels yet")
}

func TestAFigureThatCannotBeMeasuredHasNoUnit(t *testing.T) {
	w, v := show(t, "")
	w.Edit(func(r *review.Review) error {
		return r.AddMark(signal.Annotation{Code: signal.CodeRhythm, Note: "(AFIB"})
	})
	if w.Settle(); !math.IsNaN(v.findings.HRV.SDNN) || w.Shows("– ms") {
		t.Errorf("in AF throughout, SDNN is %v among %q", v.findings.HRV.SDNN, w.Texts())
	}
}
