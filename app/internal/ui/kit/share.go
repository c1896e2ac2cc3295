package kit

import "fyne.io/fyne/v2"

// Share is how much of a length a part takes: a fraction of the whole, within
// limits in layout units. So a view suits a small screen and a large one.
type Share struct{ Fraction, Least, Most float32 }

// Of returns the part's length. It is whole, so that edges lie on pixels.
func (s Share) Of(whole float32) float32 {
	return float32(int(min(max(s.Fraction*whole, s.Least), s.Most)))
}

// WithBelow gives a share of the height to a part below the main one.
func WithBelow(main, below fyne.CanvasObject, share Share) *fyne.Container {
	return &fyne.Container{Layout: sharing{share, true}, Objects: []fyne.CanvasObject{main, below}}
}

// WithBeside gives a share of the width to a part right of the main one.
func WithBeside(main, beside fyne.CanvasObject, share Share) *fyne.Container {
	return &fyne.Container{Layout: sharing{share, false}, Objects: []fyne.CanvasObject{main, beside}}
}

type sharing struct {
	Share
	below bool
}

func (s sharing) MinSize(objects []fyne.CanvasObject) fyne.Size {
	main, part := objects[0].MinSize(), objects[1].MinSize()
	if s.below {
		return fyne.NewSize(max(main.Width, part.Width), main.Height+s.Least)
	}
	return fyne.NewSize(main.Width+s.Least, max(main.Height, part.Height))
}

func (s sharing) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	main, corner := size, fyne.Position{}
	if s.below {
		main.Height -= s.Of(size.Height)
		corner.Y = main.Height
	} else {
		main.Width -= s.Of(size.Width)
		corner.X = main.Width
	}
	objects[0].Resize(main)
	objects[1].Move(corner)
	objects[1].Resize(size.SubtractWidthHeight(corner.X, corner.Y))
}
