package uitest

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
)

// Walk visits every visible object of the topmost dialog or menu, or else of
// the window, with its place on the canvas.
func Walk(window fyne.Window, visit func(fyne.CanvasObject, fyne.Position)) {
	root := window.Canvas().Overlays().Top()
	if root == nil {
		root = window.Content()
	}
	walk(root, fyne.Position{}, visit)
}

func walk(object fyne.CanvasObject, at fyne.Position, visit func(fyne.CanvasObject, fyne.Position)) {
	if !object.Visible() {
		return
	}
	at = at.Add(object.Position())
	visit(object, at)
	var children []fyne.CanvasObject
	switch parent := object.(type) {
	case *widget.Label, *kit.Text:
	case *fyne.Container:
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		walk(child, at, visit)
	}
}

// Objects returns all that [Walk] visits.
func (w *Window) Objects() []fyne.CanvasObject {
	var objects []fyne.CanvasObject
	Walk(w.Window(), func(object fyne.CanvasObject, _ fyne.Position) { objects = append(objects, object) })
	return objects
}

// TextOf returns the words on an object, if it is text.
func TextOf(object fyne.CanvasObject) string {
	switch shown := object.(type) {
	case *widget.Label:
		return shown.Text
	case *kit.Text:
		return shown.Text
	case *canvas.Text:
		return shown.Text
	}
	return ""
}

// Texts returns the words on all of [Window.Objects].
func (w *Window) Texts() []string {
	var texts []string
	for _, object := range w.Objects() {
		if text := TextOf(object); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// Shows reports whether some text holds these words.
func (w *Window) Shows(words string) bool {
	return slices.ContainsFunc(w.Texts(), func(text string) bool { return strings.Contains(text, words) })
}

// Expect fails unless each of the words shows.
func (w *Window) Expect(words ...string) {
	w.tb.Helper()
	for _, wanted := range words {
		if !w.Shows(wanted) {
			w.tb.Fatalf("%q does not show among %q", wanted, w.Texts())
		}
	}
}

// Tap clicks the first button or link with exactly this text, and settles.
func (w *Window) Tap(text string) {
	w.tb.Helper()
	for _, object := range w.Objects() {
		button, isButton := object.(*kit.Button)
		link, isLink := object.(*kit.Text)
		if isButton && button.Text == text || isLink && link.Text == text && link.OnTapped != nil {
			object.(fyne.Tappable).Tapped(&fyne.PointEvent{})
			w.Settle()
			return
		}
	}
	w.tb.Fatalf("there is no %q to click among %q", text, w.Texts())
}

// Find returns the first visible object of a type.
func Find[T fyne.CanvasObject](w *Window) T {
	w.tb.Helper()
	for _, object := range w.Objects() {
		if found, ok := object.(T); ok {
			return found
		}
	}
	var none T
	w.tb.Fatalf("no %T shows", none)
	return none
}
