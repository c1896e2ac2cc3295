package trace

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
)

// sheet is the paper. The cursor, the range and the calipers are objects above
// it that only move, since a change to the picture uploads all of it.
type sheet struct {
	widget.BaseWidget
	view    *view
	strip   paper.Strip
	picture *canvas.Raster
	// reported is the last failure to read that the user was told of.
	reported error

	cursor, halo, swept *canvas.Rectangle
	legs                *caliperLegs
	gesture             gesture
}

func newSheet(v *view) *sheet {
	s := &sheet{view: v, cursor: &canvas.Rectangle{}, halo: &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 1.5}, swept: &canvas.Rectangle{}}
	s.picture, s.legs = kit.NewPicture(s.draw), newCaliperLegs()
	s.ExtendBaseWidget(s)
	return s
}

func (s *sheet) draw(width, height int, scale float64) image.Image {
	v := s.view
	if v.scene.Source == nil {
		return image.Transparent
	}
	frame := s.strip.Draw(width, height, &v.scene, v.style(scale))
	if err := v.scene.Source.Err(); err != nil && s.reported == nil {
		s.reported = err
		v.host.Post(func() {
			v.host.Notify(host.Notice{Key: samplesNotice, Level: host.Failure, Text: kit.Sentence(err.Error())})
		})
	} else if err == nil {
		s.reported = nil
	}
	return frame
}

func (s *sheet) CreateRenderer() fyne.WidgetRenderer {
	s.colorMarkers()
	markers := container.NewWithoutLayout(s.swept, s.cursor, s.halo, s.legs.content)
	return kit.Renderer(container.NewStack(s.picture, markers), func() {
		s.colorMarkers()
		s.picture.Refresh()
		markers.Refresh()
	})
}

func (s *sheet) colorMarkers() {
	accent := look.Color(theme.ColorNamePrimary)
	s.halo.StrokeColor, s.halo.FillColor = accent, color.Transparent
	s.cursor.FillColor, s.swept.FillColor = raster.Faded(accent, 120), raster.Faded(accent, 30)
	s.legs.color()
}

func (*sheet) MinSize() fyne.Size { return fyne.NewSize(320, 180) }

func (s *sheet) Resize(size fyne.Size) {
	s.BaseWidget.Resize(size)
	s.fitViewport()
	s.placeMarkers()
}

func (s *sheet) fitViewport() {
	viewport := s.view.host.Viewport()
	viewport.Width = max(float64(s.Size().Width-s.view.gutter())/s.view.millimetre, 1)
	s.view.host.SetViewport(viewport.WithSpeed(viewport.Speed, viewport.Start))
}

// layout is the frame's layout, in layout units.
func (s *sheet) layout() paper.Layout {
	return s.view.style(1).LayOut(int(s.Size().Width), int(s.Size().Height), s.view.scene.Reference.Title != "")
}

func (s *sheet) perSecond() float64 { return s.view.scene.View.Speed * s.view.millimetre }

func (s *sheet) timeAt(x float32) float64 {
	return s.view.scene.View.Start + float64(x-s.view.gutter())/s.perSecond()
}

// xOf returns the place of a time, held a little outside the sheet at most.
func (s *sheet) xOf(seconds float64) float32 {
	x := float64(s.view.gutter()) + (seconds-s.view.scene.View.Start)*s.perSecond()
	return float32(min(max(x, -1), float64(s.Size().Width)+1))
}

func (s *sheet) sampleAt(x float32) int64 {
	record := s.view.host.Record()
	return s.view.scene.View.Within(record.SampleAt(s.timeAt(x)), record.Rate)
}

// box places a rectangle within the plot, or hides it if none of it is there.
func (s *sheet) box(object fyne.CanvasObject, left, top, right, bottom float32) {
	left, right = max(left, s.view.gutter()), min(right, s.Size().Width)
	if kit.SetVisible(object, right > left); right > left {
		kit.Place(object, left, top, right-left, bottom-top)
	}
}

func (s *sheet) placeMarkers() {
	record, selection, layout := s.view.host.Record(), s.view.host.Selection(), s.layout()
	if record == nil || s.view.scene.Source == nil {
		return
	}
	s.placeCursor(selection.Cursor)
	left, right := s.xOf(record.SecondsAt(selection.Range.Start)), s.xOf(record.SecondsAt(selection.Range.End))
	if selection.HasRange() {
		right = max(right, left+1)
	}
	s.box(s.swept, left, 0, right, float32(layout.Paper.Max.Y))
	s.legs.place(s, s.view.calipers)
}

func (s *sheet) placeCursor(sample int64) {
	const haloReach = 10
	layout, x := s.layout(), float32(-1)
	if sample != host.NoCursor {
		x = s.xOf(s.view.host.Record().SecondsAt(sample))
	}
	_, onBeat := s.view.host.Selection().Beat(s.view.host.Labels())
	top, haloed := float32(0), onBeat && x >= s.view.gutter() && x <= s.Size().Width
	// Like the letter that it rings, the halo may reach into the gutter.
	if kit.SetVisible(s.halo, haloed); haloed {
		top = float32(layout.Paper.Min.Y)
		kit.Place(s.halo, x-haloReach, 1, min(2*haloReach, s.Size().Width-x+haloReach), float32(layout.Labels.Max.Y-2))
	}
	s.box(s.cursor, x-0.5, top, x+0.5, float32(layout.Paper.Max.Y))
}
