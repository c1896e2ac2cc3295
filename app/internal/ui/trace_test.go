package ui

import (
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

// labelledDemo returns the window on the demo, labelled by its reference.
func labelledDemo(t *testing.T) *uitest.Window {
	t.Helper()
	w := uitest.New(t, parts...)
	w.LoadLabelled("")
	return w
}

// surface is the paper, or the grid of the Templates view.
type surface interface {
	fyne.CanvasObject
	fyne.Draggable
	fyne.Tappable
	fyne.Scrollable
	desktop.Mouseable
}

func press(w *uitest.Window, at fyne.Position, modifier fyne.KeyModifier) surface {
	target := uitest.Find[surface](w)
	target.MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}, Modifier: modifier})
	return target
}

func click(w *uitest.Window, at fyne.Position, modifier fyne.KeyModifier) {
	press(w, at, modifier).Tapped(&fyne.PointEvent{Position: at})
	w.Settle()
}

func drag(w *uitest.Window, from, to fyne.Position, modifier fyne.KeyModifier) {
	target := press(w, from, modifier)
	target.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}})
	target.DragEnd()
	w.Settle()
}

// over returns the point above a sample at the standard speed.
func over(w *uitest.Window, sample int64, y float32) fyne.Position {
	return fyne.NewPos(gutter+second*float32(w.Record().SecondsAt(sample)-w.Viewport().Start), y)
}

func selected(t *testing.T, w *uitest.Window) review.Beat {
	t.Helper()
	i, onBeat := w.Selection().Beat(w.Labels())
	if !onBeat {
		t.Fatalf("no beat is selected at %d", w.Selection().Cursor)
	}
	return w.Labels().Beats[i]
}

func TestZoomRunsFromOneBeatToTheWholeRecord(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("+", "+", "+", "+", "+")
	if length := w.Viewport().Length(); length > 1 {
		t.Errorf("the closest view is %v s", length)
	}
	w.Keys("W")
	if v := w.Viewport(); v.Start != 0 || math.Abs(v.End()-300) > 1e-6 {
		t.Errorf("the whole record is %+v", v)
	}
	w.Keys("0", "End")
	if v := w.Viewport(); v.Speed != 25 || math.Abs(v.End()-300) > 1e-6 {
		t.Errorf("the end is %+v", v)
	}
	before := w.Viewport()
	uitest.Find[surface](w).Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, 1e5)})
	if moved := before.Start - w.Viewport().Start; moved <= 0 || moved > before.Length() {
		t.Errorf("a huge turn of the wheel moved %v s", moved)
	}
}

func TestSearchesAndMatrixCellsLeadToTheirBeats(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("J", "J", "Shift+J")
	firstV := selected(t, w)
	if firstV != w.Labels().Beats[3] {
		t.Fatalf("the first V is %+v", firstV)
	}
	w.Keys("F", "K")
	firstS := selected(t, w)
	w.Keys("Delete", "Escape", "Home", "D")
	if selected(t, w).Sample != firstV.Sample {
		t.Errorf("the first disagreement is at %d", w.Selection().Cursor)
	}
	if w.Keys("D"); w.Selection().Cursor != firstS.Sample {
		t.Errorf("the missed beat is at %d, not %d", firstS.Sample, w.Selection().Cursor)
	}
	w.Keys("D")
	w.Expect("There is no next disagreement.")

	w.Tap(kit.Number(w.Labels().Counts[signal.S]))
	w.Keys(".", ".", ",")
	w.Expect("S beats:  2 of ")
	for _, object := range w.Objects() {
		if cell, ok := object.(*kit.Text); ok && cell.Text == "1" && cell.Color == theme.ColorNameError {
			cell.OnTapped()
		}
	}
	w.Expect("Reference V beats labelled F:  1 of 1")
}

func TestTheSelectedBeatShowsWhatEachModelSays(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load("")
	w.Keys("J")
	w.Expect("adaptive, confidence", "early", "Hermite fit", "db4 D3")
	for _, model := range analysis.Featured() {
		if count := len(slices.DeleteFunc(w.Texts(), func(text string) bool { return text != model })); count != 2 {
			t.Errorf("%s shows %d times, want as a choice and with its opinion", model, count)
		}
	}
	w.Choose("Pan-Tompkins")
	w.Choose("Only V1")
	if source := w.Labels().Source; source.Detector != method.PanTompkins || !slices.Equal(source.Leads, []int{1}) {
		t.Errorf("the labels are from %+v", source)
	}
}

func TestOnlyTheUserLimitsTheNextModelToALead(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load("")
	first := w.Labels()
	if w.Choose("dwt-svm"); w.Shows(" only") {
		t.Error("a single-lead model shows as a limit")
	}
	if w.Choose("adaptive"); !slices.Equal(w.Labels().Source.Leads, []int{0, 1}) || !slices.Equal(w.Labels().Beats, first.Beats) {
		t.Errorf("after a single-lead model, the labels are from %+v", w.Labels().Source)
	}
	for lead := range w.Record().Leads {
		w.Choose("Only " + w.Record().LeadName(lead))
		w.Choose("dwt-svm")
		if w.Choose("adaptive"); !slices.Equal(w.Labels().Source.Leads, []int{lead}) {
			t.Errorf("limited to lead %d, the labels are from %+v", lead, w.Labels().Source)
		}
		w.Expect("Model: adaptive, " + w.Record().LeadName(lead) + " only")
	}
}

func TestCalipersReadTimeRateAndHeightAndFollowTheRuler(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("C")
	drag(w, fyne.NewPos(100, 300), fyne.NewPos(175, 240), 0)
	w.Expect("750 ms   80/min   1.50 mV")
	w.Keys("M", "Ctrl+Shift+Right", "PageDown", "PageUp")
	w.Expect("760 ms")

	w.Choose("Calibrate")
	w.Answer("none")
	w.Expect("in millimetres, between")
	w.Answer("80,0 mm") // A millimetre is now 5 units.
	drag(w, fyne.NewPos(400, 400), fyne.NewPos(525, 350), 0)
	w.Expect("1000 ms   60/min   1.00 mV")
}

func TestFiltersAndLeadsChangeWhatIsDrawnAndAreNamed(t *testing.T) {
	w := labelledDemo(t)
	w.Keys("B", "5", "6", "I", "Z", "L")
	if got, want := w.Display().Describe(w.Record()), "wavelet denoised, baseline 0.5 Hz, mains 60 Hz, MLII inverted"; got != want {
		t.Errorf("the filters are %q, want %q", got, want)
	}
	w.Expect("Filtered", "1 of 2 leads")
	peak := make([]float64, 1)
	if err := w.Filtered().Read(0, w.Labels().Beats[1].Sample, peak); err != nil || peak[0] > -0.3 {
		t.Errorf("the inverted R wave reads %v (%v)", peak, err)
	}
	if w.Keys("Shift+Z"); w.Filtered() != w.Record() {
		t.Error("a filter is still on")
	}
}

func TestGoToTakesTheTimeOfDayPastMidnight(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load(writeRecord(t, "night 1 1 7200 23:30:00\nnight.dat 16 1/mmHg 16 0 0 0 0 ABP\n", make([]byte, 14400)))
	for text, want := range map[string]int64{"00:15": 2700, "23:45:30": 930, "90s": 90} {
		w.Keys("G")
		if w.Answer(text); w.Selection().Cursor != want {
			t.Errorf("%s leads to %d s, want %d", text, w.Selection().Cursor, want)
		}
	}
	w.Keys("G")
	w.Answer("3:00")
	w.Expect("ends at 01:30:00")
}

func TestOverADayATimeNamesItsDay(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load(writeRecord(t, "days 1 1 101111 21:30:00\ndays.dat 16 1/mmHg 16 0 0 0 0 ABP\n", make([]byte, 2*101111)))
	for text, want := range map[string]int64{"22:00 day 1": 1800, "22:00:05 day 2": 88205, "0:30, Day 3": 97200} {
		w.Keys("G")
		if w.Answer(text); w.Selection().Cursor != want {
			t.Errorf("%s leads to %d s, want %d", text, w.Selection().Cursor, want)
		}
	}
	w.Keys("G")
	w.Answer("9:00 day 1")
	w.Expect("starts at 21:30:00 day 1 and ends at 01:35:11 day 3")
	w.Keys("Escape", "Ctrl+2", "End")
	w.Expect(" day 3 to 01:35:11 · 100%")
}

func TestARecordOfLabelsAloneLastsAsLongAsThey(t *testing.T) {
	w := uitest.New(t, parts...)
	w.Load(signaltest.Data(t, "afdb/00735"))
	w.Choose("Start from qrs")
	w.Keys("End", "Left")
	if beats := w.Labels().Beats; w.Viewport().Start < 3600 || selected(t, w) != beats[len(beats)-1] {
		t.Errorf("the end is %+v, with the cursor at %d", w.Viewport(), w.Selection().Cursor)
	}
}

func TestAStripIsKeptWithItsCaptionAndDropped(t *testing.T) {
	w := labelledDemo(t)
	w.GoTo(host.Moment(36_000))
	w.Keys("P")
	w.Answer("Dizzy")
	strips := holter.KeptStrips(w.Labels())
	if len(strips) != 1 || strips[0].Caption != "Dizzy" || !strips[0].Span.Contains(36_000) {
		t.Fatalf("kept %+v", strips)
	}
	if w.Keys("Home", "O", "Shift+P"); len(holter.KeptStrips(w.Labels())) > 0 {
		t.Error("the strip is still kept")
	}
}
