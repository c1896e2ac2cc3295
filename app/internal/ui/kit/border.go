package kit

import "fyne.io/fyne/v2"

// NewTightBorder is container.NewBorder with no padding between the parts.
// Any of the four sides may be nil.
func NewTightBorder(top, bottom, left, right, middle fyne.CanvasObject) *fyne.Container {
	c := &fyne.Container{Layout: tightBorder{top, bottom, left, right, middle}}
	for _, part := range []fyne.CanvasObject{middle, top, bottom, left, right} {
		if part != nil {
			c.Objects = append(c.Objects, part)
		}
	}
	return c
}

type tightBorder struct{ top, bottom, left, right, middle fyne.CanvasObject }

func needs(part fyne.CanvasObject) fyne.Size {
	if part == nil || !part.Visible() {
		return fyne.Size{}
	}
	return part.MinSize()
}

func (b tightBorder) MinSize([]fyne.CanvasObject) fyne.Size {
	top, bottom, left, right, middle := needs(b.top), needs(b.bottom), needs(b.left), needs(b.right), needs(b.middle)
	return fyne.NewSize(
		max(top.Width, bottom.Width, left.Width+middle.Width+right.Width),
		top.Height+bottom.Height+max(left.Height, middle.Height, right.Height),
	)
}

func (b tightBorder) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	place := func(part fyne.CanvasObject, x, y, width, height float32) {
		if part != nil && part.Visible() {
			Place(part, x, y, width, height)
		}
	}
	// Whole units keep the edges of what lies between on whole pixels.
	whole := func(v float32) float32 { return float32(int(v + 0.999)) }
	top, bottom := whole(needs(b.top).Height), whole(needs(b.bottom).Height)
	left, right := whole(needs(b.left).Width), whole(needs(b.right).Width)
	height := size.Height - top - bottom
	place(b.top, 0, 0, size.Width, top)
	place(b.bottom, 0, size.Height-bottom, size.Width, bottom)
	place(b.left, 0, top, left, height)
	place(b.right, size.Width-right, top, right, height)
	place(b.middle, left, top, size.Width-left-right, height)
}
