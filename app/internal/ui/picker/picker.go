// Package picker is a list for a dialog, steered from a text field that keeps the keys.
package picker

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

// None is the chosen row while there is none.
const None = -1

const pageRows = 10

// List has one chosen row. A click chooses a row, and a second click accepts it.
type List struct {
	Field  *kit.Entry
	Count  func() int
	NewRow func() *fyne.Container
	// Fill shows a row in the objects of a container from NewRow.
	Fill                 func(row int, objects []fyne.CanvasObject)
	OnChosen, OnAccepted func(row int)
	// OneClick, if set, reports the rows that the first click accepts.
	OneClick func(row int) bool

	list            *kit.List
	chosen, clicked int
}

// Build returns the list's widgets, with no row chosen.
func (l *List) Build() fyne.CanvasObject {
	l.list = kit.NewList(l.Count, func() fyne.CanvasObject {
		return container.NewStack(kit.NewFill(theme.ColorNameSelection), l.NewRow())
	}, l.fill)
	l.list.HideSeparators, l.list.OnSelected = true, l.click
	l.Field.OnKey = l.TypedKey
	l.chosen, l.clicked = None, None
	return container.NewStack(kit.NewFill(look.Panel), l.list)
}

func (l *List) fill(row int, object fyne.CanvasObject) {
	layers := object.(*fyne.Container).Objects
	kit.SetVisible(layers[0], row == l.chosen)
	layers[0].Resize(object.Size())
	l.Fill(row, layers[1].(*fyne.Container).Objects)
}

// click counts the clicks itself, without the delay that Fyne's double taps bring.
func (l *List) click(row int) {
	l.list.UnselectAll()
	l.FocusField()
	if row == l.clicked || l.OneClick != nil && l.OneClick(row) {
		l.OnAccepted(row)
		return
	}
	l.Choose(row)
	l.clicked = row
}

// FocusField gives the keys back to the field, if its dialog shows.
func (l *List) FocusField() {
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(l.Field); canvas != nil && canvas.Overlays().Top() != nil {
		canvas.Focus(l.Field)
	}
}

// Chosen returns the chosen row, or [None].
func (l *List) Chosen() int { return l.chosen }

// Choose takes the nearest row that there is.
func (l *List) Choose(row int) {
	l.Mark(min(max(0, row), l.Count()-1))
	l.OnChosen(l.chosen)
}

// Mark shows a row, or [None], as chosen, and does not call OnChosen.
func (l *List) Mark(row int) {
	l.chosen, l.clicked = row, None
	l.list.Refresh()
	if row == None {
		l.list.ScrollToOffset(0)
	} else {
		l.list.ScrollTo(row)
	}
}

// Refresh shows rows that have changed.
func (l *List) Refresh() { l.list.Refresh() }

// TypedKey moves the choice, and reports whether the key is one that does.
func (l *List) TypedKey(key fyne.KeyName) bool {
	step, moves := map[fyne.KeyName]int{fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: pageRows, fyne.KeyPageUp: -pageRows}[key]
	if moves {
		l.Choose(l.chosen + step)
	}
	return moves
}
