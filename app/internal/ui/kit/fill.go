package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Fill is a rectangle in a colour of the theme.
type Fill struct {
	widget.BaseWidget
	Color fyne.ThemeColorName
}

// NewFill returns a rectangle to stack behind content.
func NewFill(ink fyne.ThemeColorName) *Fill {
	f := &Fill{Color: ink}
	f.ExtendBaseWidget(f)
	return f
}

// CreateRenderer implements fyne.Widget.
func (f *Fill) CreateRenderer() fyne.WidgetRenderer {
	box := canvas.NewRectangle(theme.Color(f.Color))
	return Renderer(box, func() {
		box.FillColor = theme.Color(f.Color)
		box.Refresh()
	})
}

// Renderer is widget.NewSimpleRenderer with a refresh of the caller's own,
// for a widget that must not refresh all of its content.
func Renderer(content fyne.CanvasObject, refresh func()) fyne.WidgetRenderer {
	return &refresher{widget.NewSimpleRenderer(content), refresh}
}

type refresher struct {
	fyne.WidgetRenderer
	refresh func()
}

func (r *refresher) Refresh() { r.refresh() }
