// Package surface is a picture that answers to the pointer, and a board to draw
// it on. The Page and Trends views are made of these.
package surface

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
)

// leastSweep is how many layout units a drag must cover to be more than an unsteady click.
const leastSweep = 4

// Surface tells its handlers, any of which may be nil, of places in the picture's own pixels.
type Surface struct {
	widget.BaseWidget
	OnTap func(image.Point)
	// OnSweep gets the rectangle that was dragged out. With Tall it has the picture's full height.
	OnSweep func(image.Rectangle)
	Tall    bool
	// OnHover is also called when the pointer leaves.
	OnHover  func(at image.Point, inside bool)
	OnResize func()

	picture *canvas.Raster
	// band lies above the picture and only moves, so that a drag redraws nothing.
	band     *canvas.Rectangle
	scale    float64
	from, to fyne.Position
}

// New returns a surface that draws as [kit.NewPicture] does.
func New(draw func(width, height int, scale float64) image.Image) *Surface {
	s := &Surface{band: &canvas.Rectangle{StrokeWidth: 1}, scale: 1}
	s.band.Hidden = true
	s.picture = kit.NewPicture(func(width, height int, scale float64) image.Image {
		s.scale = scale
		return draw(width, height, scale)
	})
	s.ExtendBaseWidget(s)
	return s
}

// CreateRenderer implements fyne.Widget.
func (s *Surface) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(s.picture, container.NewWithoutLayout(s.band)))
}

// Redraw draws the picture again.
func (s *Surface) Redraw() { s.picture.Refresh() }

// Resize implements fyne.CanvasObject.
func (s *Surface) Resize(size fyne.Size) {
	changed := size != s.Size()
	if s.BaseWidget.Resize(size); changed && s.OnResize != nil {
		s.OnResize()
	}
}

func (s *Surface) pixel(at fyne.Position) image.Point {
	return image.Pt(int(math.Round(float64(at.X)*s.scale)), int(math.Round(float64(at.Y)*s.scale)))
}

// Cursor implements desktop.Cursorable.
func (s *Surface) Cursor() desktop.Cursor {
	if s.OnSweep != nil {
		return desktop.CrosshairCursor
	}
	return desktop.PointerCursor
}

// Tapped implements fyne.Tappable.
func (s *Surface) Tapped(event *fyne.PointEvent) {
	if s.OnTap != nil {
		s.OnTap(s.pixel(event.Position))
	}
}

// Dragged implements fyne.Draggable.
func (s *Surface) Dragged(event *fyne.DragEvent) {
	if s.to = event.Position; s.band.Hidden {
		s.from = event.Position.Subtract(event.Dragged)
		s.band.StrokeColor = look.Color(theme.ColorNamePrimary)
		s.band.FillColor = raster.Faded(look.Color(theme.ColorNamePrimary), 40)
		s.band.Show()
	}
	if s.OnSweep != nil {
		corner, size := s.swept()
		s.band.Move(corner)
		s.band.Resize(size)
	}
}

func (s *Surface) swept() (fyne.Position, fyne.Size) {
	low := fyne.NewPos(max(0, min(s.from.X, s.to.X)), max(0, min(s.from.Y, s.to.Y)))
	high := fyne.NewPos(min(s.Size().Width, max(s.from.X, s.to.X)), min(s.Size().Height, max(s.from.Y, s.to.Y)))
	if s.Tall {
		low.Y, high.Y = 0, s.Size().Height
	}
	return low, fyne.NewSize(high.X-low.X, high.Y-low.Y)
}

// DragEnd implements fyne.Draggable.
func (s *Surface) DragEnd() {
	s.band.Hide()
	switch corner, size := s.swept(); {
	case math.Hypot(float64(s.to.X-s.from.X), float64(s.to.Y-s.from.Y)) < leastSweep:
		s.Tapped(&fyne.PointEvent{Position: s.from})
	case s.OnSweep != nil:
		s.OnSweep(image.Rectangle{Min: s.pixel(corner), Max: s.pixel(corner.Add(size))})
	}
}

// MouseIn implements desktop.Hoverable.
func (s *Surface) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (s *Surface) MouseMoved(event *desktop.MouseEvent) {
	if s.OnHover != nil {
		s.OnHover(s.pixel(event.Position), true)
	}
}

// MouseOut implements desktop.Hoverable.
func (s *Surface) MouseOut() {
	if s.OnHover != nil {
		s.OnHover(image.Point{}, false)
	}
}
