package resting

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
)

// pad is a widget that draws on ECG paper, in device pixels.
type pad struct {
	widget.BaseWidget
	sheet paper.Sheet
	draw  func(area image.Rectangle)
}

// CreateRenderer implements fyne.Widget.
func (p *pad) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(kit.NewPicture(func(width, height int, scale float64) image.Image {
		p.sheet.Prepare(width, height, look.Paper(scale))
		p.sheet.Fill(p.sheet.Bounds(), p.sheet.Style.Paper)
		p.draw(p.sheet.Bounds())
		return p.sheet.Image()
	}))
}

func (p *pad) px(units float64) int { return p.sheet.Px(units) }

func pixel(value float64) int { return int(math.Round(value)) }

// pen returns the trace's pen.
func (p *pad) pen() raster.Pen {
	return raster.Pen{Ink: p.sheet.Style.Trace, Width: 1.25 * p.sheet.Style.Scale}
}

// grid rules an area with square boxes, so that a big box has a corner at the origin.
func (p *pad) grid(area image.Rectangle, originX, originY, millimetre float64) {
	const bigBox, finest = 5, 3 // mm, and pixels to the mm
	for _, step := range []float64{1, bigBox} {
		ink := p.sheet.Style.MajorGrid
		if step == 1 {
			ink = p.sheet.Style.MinorGrid
		}
		pitch := step * millimetre
		if pitch < finest {
			continue
		}
		first := func(origin float64, edge int) float64 {
			return origin + math.Ceil((float64(edge)-origin)/pitch)*pitch
		}
		for x := first(originX, area.Min.X); pixel(x) < area.Max.X; x += pitch {
			p.sheet.Fill(image.Rect(pixel(x), area.Min.Y, pixel(x)+1, area.Max.Y), ink)
		}
		for y := first(originY, area.Min.Y); pixel(y) < area.Max.Y; y += pitch {
			p.sheet.Fill(image.Rect(area.Min.X, pixel(y), area.Max.X, pixel(y)+1), ink)
		}
	}
}

// caption writes small text on a clear ground.
func (p *pad) caption(text string, x, baseline int) {
	end := x + p.sheet.Small.Width(text)
	p.sheet.Fill(image.Rect(x-p.px(3), baseline-p.px(11), end+p.px(3), baseline+p.px(4)), raster.Faded(p.sheet.Style.Paper, 0xe0))
	p.sheet.Text(p.sheet.Small, text, x, baseline, p.sheet.Style.Muted)
}

// pointAt returns the pixel under a position.
func (p *pad) pointAt(position fyne.Position) image.Point {
	return image.Pt(int(float64(position.X)*p.sheet.Style.Scale), int(float64(position.Y)*p.sheet.Style.Scale))
}
