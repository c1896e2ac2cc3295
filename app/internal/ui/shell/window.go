package shell

import (
	"time"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

const (
	quitLabel = "Quit"

	widthKey  = "width"
	heightKey = "height"

	// The first window fits a screen of 1366 × 768 with a panel and a title bar.
	firstWidth, firstHeight = 1340, 690
	// longestSide is past any screen, and keeps a damaged setting from asking for gigabytes.
	longestSide = 8000
	// titleBar is the room that a desktop's frame takes above the window.
	titleBar = 36
)

func (s *Shell) rememberedSize() fyne.Size {
	side := func(key string, first float64) float32 {
		if stored := s.settings.FloatWithFallback(key, first); stored > 0 && stored <= longestSide {
			return float32(stored)
		}
		return float32(first)
	}
	return fyne.NewSize(side(widthKey, firstWidth), side(heightKey, firstHeight))
}

func (s *Shell) restoreSize() { s.window.Resize(s.rememberedSize()) }

// rememberSize ignores Fyne's rounding up, by which a window at a scale such
// as 1.25 would grow with each launch.
func (s *Shell) rememberSize() {
	const rounding = 2
	size := s.window.Canvas().Size()
	grown := size.Subtract(s.rememberedSize())
	if !s.window.FullScreen() && (min(grown.Width, grown.Height) < 0 || max(grown.Width, grown.Height) > rounding) {
		s.storeSize(size)
	}
}

func (s *Shell) storeSize(size fyne.Size) {
	s.settings.SetFloat(widthKey, float64(size.Width))
	s.settings.SetFloat(heightKey, float64(size.Height))
}

// Fit shrinks a window that is larger than the screen, whose size is room.
func (s *Shell) Fit(room fyne.Size) {
	size := s.window.Canvas().Size()
	if fitted := size.Min(room.SubtractWidthHeight(0, titleBar)); !room.IsZero() && fitted != size {
		s.window.Resize(fitted)
	}
}

func (s *Shell) addWindowActions() {
	s.AddActions(host.Action{
		Menu: host.ViewMenu, Label: "Full screen", Keys: []string{"F11"},
		Run: func() { s.window.SetFullScreen(!s.window.FullScreen()) },
	})
	s.AddActions(host.Action{Menu: host.FileMenu, Label: quitLabel, Keys: []string{"Ctrl+Q"}, Run: s.quit})
}

func (s *Shell) quit() {
	jobs := s.unfinished()
	if len(jobs) == 0 {
		s.leaveReview(s.window.Close, nil)
		return
	}
	s.ShowDialog(host.Dialog{
		Title: "Work is under way", Content: kit.NewParagraph(jobs[0].Title + " has not finished, and quitting stops it."),
		Size: fyne.NewSize(messageWidth, 0), Confirm: "Quit anyway",
		OnConfirm: func() error { s.leaveReview(s.window.Close, nil); return nil },
	})
}

// Release ends all work and closes the review, once the window has closed. It
// fails if edits could not be saved.
func (s *Shell) Release() error {
	s.rememberSize()
	writers := s.unfinished()
	s.dropJobs(true)
	defer awaitEnd(writers)
	if s.review == nil {
		return nil
	}
	defer s.review.Discard()
	return s.review.Close()
}

// awaitEnd gives cancelled jobs a moment to remove their half-written files.
func awaitEnd(jobs []*runningJob) {
	deadline := time.After(5 * time.Second)
	for _, job := range jobs {
		select {
		case <-job.ended:
		case <-deadline:
			return
		}
	}
}
