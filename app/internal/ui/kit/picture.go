package kit

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// NewPicture returns a raster whose pixels are the screen's. Draw gets the
// size in device pixels and how many of them make a layout unit. It is called
// only while the picture shows, after a Refresh or a change of size or theme.
func NewPicture(draw func(width, height int, scale float64) image.Image) *canvas.Raster {
	picture := &canvas.Raster{ScaleMode: canvas.ImageScalePixels}
	picture.Generator = func(width, height int) image.Image {
		scale := 1.0
		if size := picture.Size(); size.Width > 0 && width > 0 {
			// Fyne's scales are tenths; the rest of the ratio is rounding.
			scale = max(0.1, math.Round(10*float64(width)/float64(size.Width))/10)
		}
		return draw(max(width, 1), max(height, 1), scale)
	}
	return picture
}

// Sized gives an object a least size. A zero leaves that side to the object.
func Sized(width, height float32, object fyne.CanvasObject) *fyne.Container {
	return &fyne.Container{Layout: leastSize{width, height}, Objects: []fyne.CanvasObject{object}}
}

type leastSize struct{ width, height float32 }

func (l leastSize) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().Max(fyne.NewSize(l.width, l.height))
}

func (leastSize) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }
