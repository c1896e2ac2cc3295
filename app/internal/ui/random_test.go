package ui

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/uitest"
)

// randomKeys are listed, not taken from the actions, so that none opens a file or a connection.
var randomKeys = strings.Fields(`Ctrl+1 Ctrl+1 Ctrl+1 Ctrl+2 Ctrl+3 Ctrl+3 Ctrl+4 Ctrl+5 N S V F Q Delete A [ ] U Shift+U Shift+T
	E Shift+E Y Shift+Y Ctrl+Z Ctrl+Y F6 J K D F3 . , Ctrl+Shift+A Ctrl+A Right Right Left Up Down Shift+Right Shift+Right
	Shift+Down Alt+Right PageDown Home End Space Enter Escape R M P Shift+P O B W 0`)

func pressAtRandom(t *testing.T, w *uitest.Window, random *rand.Rand, count int) {
	t.Helper()
	var pressed []string
	for range count {
		key := randomKeys[random.IntN(len(randomKeys))]
		pressed = append(pressed, key)
		w.Press(key)
		for _, shows := w.Dialog(); shows; _, shows = w.Dialog() {
			w.Press("Escape")
		}
		w.Settle()
		// An open card goes on showing its deleted beats.
		for _, sample := range w.Selection().Beats {
			if _, onBeat := host.At(sample).Beat(w.Labels()); !onBeat && w.CurrentView() != host.Templates {
				t.Fatalf("no beat lies at the selected sample %d after %v", sample, pressed)
			}
		}
	}
}

func TestAnyKeysCanBeUndoneAndOutlastReopening(t *testing.T) {
	for seed := range uint64(2) {
		w := labelledDemo(t)
		first := w.Labels()
		w.Keys("Right", "Q")
		pressAtRandom(t, w, rand.New(rand.NewPCG(seed, 0)), 120)
		last := w.Labels()

		w.ShowView(host.Trace)
		if w.Load(""); !slices.Equal(w.Labels().Beats, last.Beats) || !slices.Equal(w.Labels().Others, last.Others) {
			t.Errorf("seed %d: reopening gave other labels", seed)
		}
		for err := error(nil); err == nil; {
			_, err = w.Review().Undo()
		}
		if labels := w.Review().Labels(); !slices.Equal(labels.Beats, first.Beats) || !slices.Equal(labels.Others, first.Others) {
			t.Errorf("seed %d: undoing everything did not bring the first labels back", seed)
		}
	}
}
