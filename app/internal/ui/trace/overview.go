package trace

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
)

// overview is the whole record in one bar, with a window on the part that shows.
type overview struct {
	widget.BaseWidget
	view    *view
	drawing paper.Overview
	picture *canvas.Raster
	window  *canvas.Rectangle
}

func newOverview(v *view) *overview {
	o := &overview{view: v, window: &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 2}}
	o.picture = kit.NewPicture(func(width, height int, scale float64) image.Image {
		if v.scene.Source == nil {
			return image.Transparent
		}
		return o.drawing.Draw(width, height, v.scene.Source.Record(), &v.scene, v.style(scale))
	})
	o.ExtendBaseWidget(o)
	return o
}

func (o *overview) CreateRenderer() fyne.WidgetRenderer {
	refresh := func() {
		accent := look.Color(theme.ColorNamePrimary)
		o.window.StrokeColor, o.window.FillColor = accent, raster.Faded(accent, 40)
		o.window.Refresh()
		o.picture.Refresh()
	}
	refresh()
	return kit.Renderer(container.NewStack(o.picture, container.NewWithoutLayout(o.window)), refresh)
}

func (o *overview) Resize(size fyne.Size) {
	o.BaseWidget.Resize(size)
	o.placeWindow()
}

func (o *overview) placeWindow() {
	const leastWidth, axisHeight = 5, 19
	viewport, left := o.view.host.Viewport(), o.view.gutter()
	across, duration := o.Size().Width-left, max(viewport.Duration, 1e-3)
	width := max(across*float32(min(viewport.Length()/duration, 1)), leastWidth)
	o.window.Move(fyne.NewPos(left+min(across*float32(viewport.Start/duration), across-width), 1))
	o.window.Resize(fyne.NewSize(width, o.Size().Height-axisHeight-1))
}

func (o *overview) jump(x float32) {
	viewport, left := o.view.host.Viewport(), o.view.gutter()
	o.view.host.SetViewport(viewport.Around(viewport.Duration * float64((x-left)/(o.Size().Width-left))))
}

func (o *overview) Tapped(event *fyne.PointEvent) { o.jump(event.Position.X) }

func (o *overview) Dragged(event *fyne.DragEvent) { o.jump(event.Position.X) }

func (*overview) DragEnd() {}

func (o *overview) Scrolled(event *fyne.ScrollEvent) {
	o.view.wheel(event, o.view.host.Viewport().Middle())
}

func (*overview) Cursor() desktop.Cursor { return desktop.PointerCursor }
