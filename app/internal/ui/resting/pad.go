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
	picture     raster.Canvas
	style       paper.Style
	small, bold *raster.Font
	draw        func(area image.Rectangle)
}

// CreateRenderer implements fyne.Widget.
func (p *pad) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(kit.NewPicture(func(width, height int, scale float64) image.Image {
		const smallText, boldText = 11, 12
		style := look.Paper(scale)
		if scale != p.style.Scale {
			p.small, p.bold = raster.NewFont(style.Regular, smallText*scale), raster.NewFont(style.Bold, boldText*scale)
		}
		p.style = style
		p.picture.Resize(width, height)
		p.picture.Fill(p.picture.Bounds(), style.Paper)
		p.draw(p.picture.Bounds())
		return p.picture.Image()
	}))
}

// px turns layout units into whole pixels.
func (p *pad) px(units float64) int { return max(1, pixel(units*p.style.Scale)) }

func pixel(value float64) int { return int(math.Round(value)) }

// pen returns the trace's pen.
func (p *pad) pen() raster.Pen { return raster.Pen{Ink: p.style.Trace, Width: 1.25 * p.style.Scale} }

// grid rules an area with square boxes, so that a big box has a corner at the origin.
func (p *pad) grid(area image.Rectangle, originX, originY, millimetre float64) {
	const bigBox, finest = 5, 3 // mm, and pixels to the mm
	for _, step := range []float64{1, bigBox} {
		ink := p.style.MajorGrid
		if step == 1 {
			ink = p.style.MinorGrid
		}
		pitch := step * millimetre
		if pitch < finest {
			continue
		}
		first := func(origin float64, edge int) float64 {
			return origin + math.Ceil((float64(edge)-origin)/pitch)*pitch
		}
		for x := first(originX, area.Min.X); pixel(x) < area.Max.X; x += pitch {
			p.picture.Fill(image.Rect(pixel(x), area.Min.Y, pixel(x)+1, area.Max.Y), ink)
		}
		for y := first(originY, area.Min.Y); pixel(y) < area.Max.Y; y += pitch {
			p.picture.Fill(image.Rect(area.Min.X, pixel(y), area.Max.X, pixel(y)+1), ink)
		}
	}
}

// caption writes small text on a clear ground, and returns where it ends.
func (p *pad) caption(text string, x, baseline int) int {
	end := x + p.small.Width(text)
	p.picture.Fill(image.Rect(x-p.px(3), baseline-p.px(11), end+p.px(3), baseline+p.px(4)), raster.Faded(p.style.Paper, 0xe0))
	return p.picture.Text(p.small, text, x, baseline, p.style.Muted)
}

// pointAt returns the pixel under a position.
func (p *pad) pointAt(position fyne.Position) image.Point {
	return image.Pt(int(float64(position.X)*p.style.Scale), int(float64(position.Y)*p.style.Scale))
}

func narrowed(values []float64) []float32 {
	narrow := make([]float32, len(values))
	for i, value := range values {
		narrow[i] = float32(value)
	}
	return narrow
}
