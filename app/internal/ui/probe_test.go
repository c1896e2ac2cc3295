package ui

import (
	"bufio"
	"encoding/json"
	"fmt"
	"image"
	"os"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/shell"
	"ecgdesk/app/internal/ui/uitest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// windowVariable makes the test binary run the real window on a record, in
// place of the tests. A probe in it answers each line of input with its state.
const windowVariable = "ECGDESK_TEST_WINDOW"

// afterAFrame is the line that the probe answers only once it has been drawn again.
const afterAFrame = "frame"

func TestMain(m *testing.M) {
	path, isWindow := os.LookupEnv(windowVariable)
	if !isWindow {
		os.Exit(m.Run())
	}
	parts = append(parts, probe)
	if err := Run(path, formats.Options{}); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// state is what the real window shows. Places are in the screen's pixels.
type state struct {
	Record, Saved, Dialog string
	Busy                  bool
	View                  host.ViewName
	// Least is the size that the window's content, or a dialog above it, cannot go below.
	Size, Least image.Point
	Viewport    paper.Viewport
	Cursor      int64
	Selected    int
	Counts      [signal.ClassCount]int
	Origins     [5]int
	Texts       []placedText
	// FirstTrace and FirstLabels are when the frames that first showed them were done.
	FirstTrace, FirstLabels time.Time
}

type placedText struct {
	Text   string
	Middle image.Point
}

func probe(h host.Host) {
	window := h.(*shell.Shell)
	var now state
	// The picture is drawn in a frame, and what it posts runs after that frame.
	stamp := func(moment *time.Time, reached bool) {
		if reached && moment.IsZero() {
			h.Post(func() { *moment = time.Now() })
		}
	}
	answer := func() { _ = json.NewEncoder(os.Stdout).Encode(observe(window, now)) }
	owed := false
	picture := kit.NewPicture(func(int, int, float64) image.Image {
		if owed {
			owed = false
			h.Post(answer)
		}
		stamp(&now.FirstTrace, h.Record() != nil)
		stamp(&now.FirstLabels, h.Labels().Started())
		return image.Transparent
	})
	h.AddIndicator(kit.Sized(1, 1, picture))
	h.Watch(func(host.Change) {
		if now.FirstLabels.IsZero() {
			picture.Refresh()
		}
	})
	go func() {
		for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
			if lines.Text() != afterAFrame {
				h.Post(answer)
				continue
			}
			h.Post(func() {
				owed = true
				picture.Refresh()
			})
		}
		os.Exit(1) // The test has gone.
	}()
}

func observe(w *shell.Shell, s state) state {
	canvas := w.Window().Canvas()
	pixel := func(at fyne.Position) image.Point { return image.Pt(canvas.PixelCoordinateForPosition(at)) }
	if w.Record() != nil {
		s.Record = w.Record().Name
	}
	dialog, _ := w.Dialog()
	s.Saved, s.Dialog, s.Busy, s.View = w.Saved(), dialog.Title, w.Busy(), w.CurrentView()
	s.Size, s.Viewport = pixel(fyne.NewPos(canvas.Size().Width, canvas.Size().Height)), w.Viewport()
	least := canvas.Content().MinSize()
	if above := canvas.Overlays().Top(); above != nil {
		least = least.Max(above.MinSize())
	}
	s.Least = pixel(fyne.NewPos(least.Width, least.Height))
	s.Cursor, s.Selected, s.Counts, s.Origins = w.Selection().Cursor, len(w.Selection().Beats), w.Labels().Counts, w.Labels().Origins
	uitest.Walk(w.Window(), func(object fyne.CanvasObject, at fyne.Position) {
		if text := uitest.TextOf(object); text != "" {
			s.Texts = append(s.Texts, placedText{text, pixel(at.AddXY(object.Size().Width/2, object.Size().Height/2))})
		}
	})
	return s
}
