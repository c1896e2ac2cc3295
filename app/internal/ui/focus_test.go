package ui

import (
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
)

// expectEscapeToGetThrough presses it on all that Tab can lead to.
func expectEscapeToGetThrough(t *testing.T, w *uitest.Window, where string) {
	t.Helper()
	canvas, heard := w.Window().Canvas(), false
	defer canvas.SetOnTypedKey(canvas.OnTypedKey())
	canvas.SetOnTypedKey(func(*fyne.KeyEvent) { heard = true })
	for _, object := range w.Objects() {
		focusable, takesKeys := object.(fyne.Focusable)
		// Outside a dialog, Escape only leaves a field.
		if _, isField := object.(*kit.Entry); takesKeys && !isField {
			heard = false
			if focusable.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape}); !heard {
				t.Errorf("in %s, a %T swallows Escape", where, object)
			}
		}
	}
}

func TestNothingThatTabLeadsToSwallowsEscape(t *testing.T) {
	w := labelledDemo(t)
	for _, view := range host.Tabs() {
		w.ShowView(view)
		w.Settle()
		expectEscapeToGetThrough(t, w, string(view))
	}
	for _, key := range []string{"Ctrl+Shift+E", "Ctrl+H", "Ctrl+O", "Ctrl+E"} {
		w.Keys(key)
		expectEscapeToGetThrough(t, w, "the dialog of "+key)
		w.Keys("Escape")
	}
}
