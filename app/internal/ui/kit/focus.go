package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// List is a list that, once Tab has led to it, keeps only the keys that move
// through it and choose a row.
type List struct{ widget.List }

// NewList is as Fyne's.
func NewList(length func() int, create func() fyne.CanvasObject, update func(widget.ListItemID, fyne.CanvasObject)) *List {
	l := &List{}
	l.Length, l.CreateItem, l.UpdateItem = length, create, update
	l.ExtendBaseWidget(l)
	return l
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyUp || event.Name == fyne.KeyDown || event.Name == fyne.KeySpace {
		l.List.TypedKey(event)
	} else {
		passKey(l, event)
	}
}

// TypedRune implements fyne.Focusable.
func (l *List) TypedRune(r rune) { passRune(l, r) }

// Grid is a table that leaves all keys to the window.
type Grid struct{ widget.Table }

// NewGrid is as Fyne's NewTable.
func NewGrid(length func() (rows, columns int), create func() fyne.CanvasObject, update func(widget.TableCellID, fyne.CanvasObject)) *Grid {
	g := &Grid{}
	g.Length, g.CreateCell, g.UpdateCell = length, create, update
	g.ExtendBaseWidget(g)
	return g
}

// TypedKey implements fyne.Focusable.
func (g *Grid) TypedKey(event *fyne.KeyEvent) { passKey(g, event) }

// TypedRune implements fyne.Focusable.
func (g *Grid) TypedRune(r rune) { passRune(g, r) }

// Slider is a slider that leaves all keys to the window.
type Slider struct{ widget.Slider }

// NewSlider returns a slider from 0 to 1, in steps of 1.
func NewSlider() *Slider {
	s := &Slider{}
	s.Max, s.Step = 1, 1
	s.ExtendBaseWidget(s)
	return s
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(event *fyne.KeyEvent) { passKey(s, event) }

// TypedRune implements fyne.Focusable.
func (s *Slider) TypedRune(r rune) { passRune(s, r) }
