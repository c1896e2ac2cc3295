package kit

import "fyne.io/fyne/v2"

// Share is how much of a length a part takes: a fraction of the whole, within
// limits in layout units. So a view suits a small screen and a large one.
type Share struct{ Fraction, Least, Most float32 }

// Of returns the part's length. It is whole, so that edges lie on pixels.
func (s Share) Of(whole float32) float32 {
	return float32(int(min(max(s.Fraction*whole, s.Least), s.Most)))
}

// Side is where a part lies, from the main one.
type Side int

// The sides.
const (
	Above Side = iota
	Below
	Left
	Right
)

// NewShared gives a part its share, and the main object the rest. After a
// change to the share, call [Relayout].
func NewShared(main, part fyne.CanvasObject, side Side, share *Share) *fyne.Container {
	return &fyne.Container{Layout: sharing{share, side}, Objects: []fyne.CanvasObject{main, part}}
}

type sharing struct {
	*Share
	side Side
}

func (s sharing) MinSize(objects []fyne.CanvasObject) fyne.Size {
	main, part := objects[0].MinSize(), objects[1].MinSize()
	if s.side == Above || s.side == Below {
		return fyne.NewSize(max(main.Width, part.Width), main.Height+s.Least)
	}
	return fyne.NewSize(main.Width+s.Least, max(main.Height, part.Height))
}

func (s sharing) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	main, part, width, height := objects[0], objects[1], s.Of(size.Width), s.Of(size.Height)
	switch s.side {
	case Above:
		Place(part, 0, 0, size.Width, height)
		Place(main, 0, height, size.Width, size.Height-height)
	case Below:
		Place(main, 0, 0, size.Width, size.Height-height)
		Place(part, 0, size.Height-height, size.Width, height)
	case Left:
		Place(part, 0, 0, width, size.Height)
		Place(main, width, 0, size.Width-width, size.Height)
	case Right:
		Place(main, 0, 0, size.Width-width, size.Height)
		Place(part, size.Width-width, 0, width, size.Height)
	}
}

// Place moves and sizes an object.
func Place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}
