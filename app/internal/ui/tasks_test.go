package ui

import (
	"bytes"
	"strconv"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

// The three tasks run in the real window, each on one screen. To run them on
// every screen, and keep a screenshot of each step and the files that they make:
//
//	ECGDESK_SCREENSHOTS=FOLDER go test ./app/internal/ui -run Task -screens -timeout 1h

func TestTaskReviewADayAndPrintTheReport(t *testing.T) {
	onScreens(t, laptop, func(t *testing.T, s screen) {
		w := s.fill(t, dayOf208(t))
		w.step("day-1-trace")

		w.click(string(host.Trends))
		w.expect("Lowest rate")
		w.step("day-2-trends")
		w.keys("Down", "Return")
		w.until("an event leads to its trace", func(s state) bool { return s.View == host.Trace && s.Cursor != host.NoCursor })
		w.keys("c")
		w.expect("Drag on the paper to measure")
		w.step("day-3-calipers")
		w.keys("p")
		w.answer("Keep a strip", "Worst event")
		w.expect("Kept ")

		w.click(string(host.Page))
		w.expect("A minute a line")
		w.step("day-4-page")

		w.keys("ctrl+p")
		w.dialog("Holter report")
		w.write("Muller")
		w.expect("Page 1 of")
		w.step("day-5-report")
		w.keys("Return")
		w.dialog("Save the report")
		w.step("day-6-save")
		expectPDF(t, w.save("Save the report", "day.pdf"), "Muller", "Worst event", "Ventricular couplet")
	})
}

func TestTaskCorrectARecordSurviveAKillAndExportItsLabels(t *testing.T) {
	onScreens(t, cramped, func(t *testing.T, s screen) {
		path := uitest.Copy(t, signaltest.Data(t, "mitdb/208"))
		w := s.fill(t, path)
		largest := correctByTemplates(w)
		answerQuestions(w, 2)
		before := w.until("all is saved", func(s state) bool { return s.Saved == "All edits saved" })
		if judged := before.Origins[review.Confirmed] + before.Origins[review.Corrected]; judged <= largest+2 {
			t.Fatalf("only %d beats are judged, and the first group alone has %d", judged, largest)
		}
		w.kill()

		w = s.fill(t, path)
		if after := w.state(); after.Counts != before.Counts || after.Origins != before.Origins {
			t.Errorf("reopened with %v of origins %v, want %v of %v", after.Counts, after.Origins, before.Counts, before.Origins)
		}
		w.keys("ctrl+h")
		w.dialog("History")
		w.step("correct-4-history")
		w.keys("Escape", "ctrl+l")
		csv := w.save("Export the labels", "208.csv")
		w.step("correct-5-exported")
		if got, want := bytes.Count(csv, []byte(",F,F,")), before.Counts[signal.F]; got != want {
			t.Errorf("the CSV has %d F beats, want %d", got, want)
		}
	})
}

// correctByTemplates reviews the largest group, whose size it returns, and relabels the next.
func correctByTemplates(w *realWindow) (largest int) {
	w.click(string(host.Templates))
	largest = w.expect("0 reviewed").Selected
	w.keys("r")
	w.expect("1 reviewed")
	w.keys("v")
	w.expect("2 reviewed")
	w.step("correct-1-templates")
	w.keys("Return")
	w.expect("Beat 1 of ")
	w.step("correct-2-group")
	return largest
}

// answerQuestions calls each beat F, and carries the answer where that is offered.
func answerQuestions(w *realWindow, count int) {
	w.keys("e")
	w.expect("Question 1")
	w.step("correct-3-question")
	for answered := 1; answered <= count; answered++ {
		next := "Question " + strconv.Itoa(answered+1)
		w.keys("f")
		if s := w.until("the answer is taken", func(s state) bool { return s.find("would become F") >= 0 || s.find(next) >= 0 }); s.find(next) < 0 {
			w.keys("y")
		}
		w.expect(next)
	}
}

func TestTaskCompareModelsAndExportAFigure(t *testing.T) {
	onScreens(t, monitor, func(t *testing.T, s screen) {
		w := s.fill(t, signaltest.Data(t, "mitdb/200"))
		w.click(string(host.Compare))
		w.expect("The models differ on")
		w.keys("Down", "Down", "Down")
		w.step("compare-1-models")
		w.click("Export table…")
		if table := w.save("Export the comparison", "models.csv"); !bytes.Contains(table, []byte("hermite-1nn")) {
			t.Errorf("the comparison is %q", table)
		}
		w.keys("Return")
		w.until("the chosen difference shows", func(s state) bool { return s.View == host.Trace && s.find(":  4 of ") >= 0 })
		w.step("compare-2-difference")
		w.keys("ctrl+e")
		w.expect("Page 1 of")
		w.step("compare-3-figure")
		w.click("Save…")
		expectPDF(t, w.save("Save the figure", "strip.pdf"), "MLII", "25 mm/s")
	})
}

func expectPDF(t *testing.T, pdf []byte, words ...string) {
	t.Helper()
	text := figuretest.Text(t, pdf)
	for _, wanted := range words {
		if !strings.Contains(text, wanted) {
			t.Errorf("the PDF lacks %q", wanted)
		}
	}
}
