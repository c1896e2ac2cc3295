package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ecgdesk/app/internal/ui/look"
)

// NewColumn puts objects one below another, with no room between them.
func NewColumn(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(0), objects...)
}

// NewCell returns the text of a dense table. It gives way where it has no room.
func NewCell(text string, ink fyne.ThemeColorName) *Text {
	t := NewText(text)
	t.SizeName, t.Color, t.Shrinks = look.TableText, ink, true
	return t
}

// NewNumberCell is [NewCell] at the right of its place. It is never cut short,
// since a part of a number would read as another.
func NewNumberCell(text string, ink fyne.ThemeColorName) *Text {
	t := NewCell(text, ink)
	t.Align, t.Shrinks = fyne.TextAlignTrailing, false
	return t
}
