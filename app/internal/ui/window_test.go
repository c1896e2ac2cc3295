package ui

import (
	"bytes"
	"image"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

// At scale 1, time begins 60 pixels in, and a second is 100 pixels.
const gutter, second, onPaper = 60, 100, 300

func TestRealWindowFollowsKeysAndMouseAndRemembers(t *testing.T) {
	startScreen(t)
	w := open(t, "")
	w.expect("Synthetic")

	w.keys("j")
	firstV := w.expect("V  Ventricular, ").Cursor
	w.keys("shift+Right", "shift+Right")
	w.expect("3 beats selected")
	w.keys("Escape", "Escape")
	w.expect("No beat is selected")
	w.mouse(gutter+int(firstV*second/360)+3, onPaper, "click", "1")
	w.until("a click selects the beat", func(s state) bool { return s.Cursor == firstV })

	w.keys("s")
	w.until("the edit is saved", func(s state) bool { return s.Origins[review.Corrected] == 1 && s.Saved == "All edits saved" })
	w.keys("ctrl+z")
	w.until("it is undone", func(s state) bool { return s.Origins[review.Corrected] == 0 })

	w.mouse(700, onPaper, "mousedown", "1", "mousemove", "650", "300", "mousemove", "400", "300", "mouseup", "1")
	w.until("a drag pans by 3 s", func(s state) bool { return math.Abs(s.Viewport.Start-3) < 0.02 })
	w.mouse(500, onPaper, "click", "5")
	w.until("the wheel pans", func(s state) bool { return s.Viewport.Start > 3.1 })
	w.keys("g")
	w.answer("Go to", "2:00")
	w.until("2:00 shows", func(s state) bool { return math.Abs(s.Viewport.Middle()-120) < 0.01 })

	bad := filepath.Join(t.TempDir(), "empty.hea")
	if err := os.WriteFile(bad, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	w.keys("ctrl+o")
	w.answer("Open", bad)
	w.expect("The record did not open")
	w.keys("Escape")
	w.click("hermite-1nn")
	w.expect("Model: hermite-1nn")
	w.keys("plus", "Up")
	w.until("it has grown", func(s state) bool {
		// Fyne takes back a resize that meets a new layout, so ask again.
		w.xdotool("windowsize", w.id, "1500", "800")
		return s.Size == image.Pt(1500, 800) && s.Viewport.Gain == 20
	})
	w.quit()

	w = open(t, "")
	if s := w.expect("Model: hermite-1nn"); s.Size != image.Pt(1500, 800) || s.Viewport.Speed != 50 || s.Viewport.Gain != 20 {
		t.Errorf("the window came back at %v with %+v", s.Size, s.Viewport)
	}
}

func TestTaskCorrectARecordSurviveAKillAndExportItsLabels(t *testing.T) {
	path := uitest.Copy(t, signaltest.Data(t, "mitdb/208"))
	startScreen(t)
	w := open(t, path)

	w.click(string(host.Templates))
	largest := w.expect("0 reviewed").Selected
	w.keys("r")
	w.expect("1 reviewed")
	w.keys("v")
	w.expect("2 reviewed")
	w.keys("e")
	for question := 1; question <= 2; question++ {
		w.expect("Question " + strconv.Itoa(question))
		w.keys("f")
		next := "Question " + strconv.Itoa(question+1)
		if s := w.until("the answer is taken", func(s state) bool { return s.find("would become F") >= 0 || s.find(next) >= 0 }); s.find(next) < 0 {
			w.keys("y")
		}
	}
	w.expect("Question 3")
	before := w.until("all is saved", func(s state) bool { return s.Saved == "All edits saved" })
	if judged := before.Origins[review.Confirmed] + before.Origins[review.Corrected]; judged <= largest+2 {
		t.Fatalf("only %d beats are judged, and the first group alone has %d", judged, largest)
	}
	w.kill()

	w = open(t, path)
	if after := w.state(); after.Counts != before.Counts || after.Origins != before.Origins {
		t.Errorf("reopened with %v of origins %v, want %v of %v", after.Counts, after.Origins, before.Counts, before.Origins)
	}
	w.keys("ctrl+l")
	csv := w.save("Export the labels", "208.csv")
	if got, want := bytes.Count(csv, []byte(",F,F,")), before.Counts[signal.F]; got != want {
		t.Errorf("the CSV has %d F beats, want %d", got, want)
	}
}

func TestTaskReviewADayAndPrintTheReport(t *testing.T) {
	path := dayOf208(t)
	startScreen(t)
	w := open(t, path)

	w.click(string(host.Trends))
	w.until("Trends shows", func(s state) bool { return s.View == host.Trends && !s.Busy })
	w.keys("Down", "Return")
	w.until("an event leads to its trace", func(s state) bool { return s.View == host.Trace && s.Cursor != host.NoCursor })
	w.keys("c")
	w.expect(" bpm")
	w.keys("p")
	w.answer("Keep a strip", "Worst event")
	w.expect("Kept ")
	w.keys("ctrl+p")
	w.answer("Holter report", "Muller")
	w.until("it asks where", func(s state) bool { return s.find("Name") >= 0 && s.find("Home") >= 0 })
	if pdf := w.save("", "day.pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) || bytes.Count(pdf, []byte("/Type /Page\n")) < 3 {
		t.Errorf("the report has %d bytes, and is no PDF of several pages", len(pdf))
	}
}

func TestTaskCompareModelsAndExportAFigure(t *testing.T) {
	path := signaltest.Data(t, "mitdb/200")
	startScreen(t)
	w := open(t, path)

	w.click(string(host.Compare))
	w.expect("The models differ on")
	w.click("Export table…")
	if table := w.save("Export the comparison", "models.csv"); !bytes.Contains(table, []byte("hermite-1nn")) {
		t.Errorf("the comparison is %q", table)
	}
	w.keys("Return")
	w.until("the first difference shows", func(s state) bool { return s.View == host.Trace && s.find(":  1 of ") >= 0 })
	w.keys("ctrl+e")
	w.click("Save…")
	w.until("it asks where", func(s state) bool { return s.find("Home") >= 0 })
	if pdf := w.save("", "strip.pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("the figure begins with %.20q", pdf)
	}
}
