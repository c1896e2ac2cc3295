package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Entry is a text field that leaves some keys to the window: Escape, and Enter
// unless it has several lines or an OnSubmitted of its own. In a dialog they
// cancel and confirm; elsewhere they give the keys back to the view.
type Entry struct {
	widget.Entry
	// OnKey, if set, sees each key first and reports whether it used it.
	OnKey func(key fyne.KeyName) bool
}

// NewEntry returns a field that holds text, with the cursor at its end.
func NewEntry(text, placeholder string) *Entry {
	e := &Entry{}
	e.Text, e.PlaceHolder, e.CursorColumn = text, placeholder, len([]rune(text))
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// Replace sets the text and puts the cursor at its end.
func (e *Entry) Replace(text string) {
	e.SetText(text)
	e.CursorColumn = len([]rune(text))
	e.Refresh()
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if e.OnKey != nil && e.OnKey(event.Name) {
		return
	}
	enter := event.Name == fyne.KeyReturn || event.Name == fyne.KeyEnter
	canvas := fyne.CurrentApp().Driver().CanvasForObject(e)
	switch {
	case canvas == nil, event.Name != fyne.KeyEscape && (!enter || e.MultiLine || e.OnSubmitted != nil):
		e.Entry.TypedKey(event)
	case canvas.Overlays().Top() != nil && canvas.OnTypedKey() != nil:
		canvas.OnTypedKey()(event)
	default:
		canvas.Unfocus()
	}
}

// TypedShortcut implements fyne.Shortcutable. Outside a dialog, the keys that
// have nothing to do with text, such as Ctrl+1, still reach the window.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	canvas := fyne.CurrentApp().Driver().CanvasForObject(e)
	window, listens := canvas.(fyne.Shortcutable)
	if keys, custom := shortcut.(*desktop.CustomShortcut); custom && listens && canvas.Overlays().Top() == nil && len(keys.KeyName) == 1 &&
		keys.Modifier == fyne.KeyModifierShortcutDefault {
		window.TypedShortcut(shortcut)
		return
	}
	e.Entry.TypedShortcut(shortcut)
}

// AcceptsTab implements fyne.Tabbable. Tab leaves even a field of several lines.
func (*Entry) AcceptsTab() bool { return false }
