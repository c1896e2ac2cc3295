package ui

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"testing"

	"ecgdesk/app/internal/review"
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
	w.until("the gain has grown", func(s state) bool { return s.Viewport.Gain == 20 })
	w.resize(image.Pt(1500, 800))
	w.quit()

	w = open(t, "")
	if s := w.expect("Model: hermite-1nn"); s.Size != image.Pt(1500, 800) || s.Viewport.Speed != 50 || s.Viewport.Gain != 20 {
		t.Errorf("the window came back at %v with %+v", s.Size, s.Viewport)
	}
}
