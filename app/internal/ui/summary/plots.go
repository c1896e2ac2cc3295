package summary

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/raster"
)

// The plots take the height that the panel has left, within these limits.
const leastPlotHeight, mostPlotHeight = 36, 120

// plots show a beat as the published methods see it: with its Hermite fit, and
// as wavelet coefficients.
type plots struct {
	content *fyne.Container
	picture *canvas.Raster
	canvas  raster.Canvas
	view    *published.BeatView
}

var plotColumns = columns{2, 1, 1}

func newPlots() *plots {
	p := &plots{}
	p.picture = kit.NewPicture(p.draw)
	fit := kit.NewCaption("Hermite fit")
	fit.Color = theme.ColorNamePrimary
	beat := container.New(layout.NewCustomPaddedHBoxLayout(-5), kit.NewCaption("Beat and"), fit)
	titles := plotColumns.row(beat, kit.NewCaption("db4 D3"), kit.NewCaption("db4 D4"))
	body := kit.NewShared(layout.NewSpacer(), p.picture, kit.Above, &kit.Share{Fraction: 1, Least: leastPlotHeight, Most: mostPlotHeight})
	p.content = kit.NewTightBorder(titles, nil, nil, nil, body)
	p.content.Hidden = true
	return p
}

func (p *plots) show(view *published.BeatView) {
	p.view = view
	if kit.SetVisible(p.content, view != nil); view != nil {
		p.picture.Refresh()
	}
}

func (p *plots) draw(width, height int, scale float64) image.Image {
	c, style, gap := &p.canvas, look.Paper(scale), int(3*scale)
	c.Resize(width, height)
	c.Fill(c.Bounds(), look.Color(theme.ColorNameBackground))
	if p.view == nil {
		return c.Image()
	}
	panel := func(from, to int) image.Rectangle {
		area := image.Rect(from*width/4+gap, 0, to*width/4, height)
		c.Clip(area)
		c.Fill(area, style.Band)
		c.Frame(area, 1, style.Rule)
		return area.Inset(gap)
	}
	window, fit, area := raster.Narrow(p.view.Window), raster.Narrow(p.view.Fit), panel(0, 2)
	at := raster.Fit(area, len(window), raster.RangeOf(window).Union(raster.RangeOf(fit)))
	c.Line(window, at, raster.Pen{Ink: style.Trace, Width: 1.6 * scale})
	c.Line(fit, at, raster.Pen{Ink: style.Accent, Width: 1.1 * scale})
	d3, d4 := raster.Narrow(p.view.D3), raster.Narrow(p.view.D4)
	both := raster.RangeOf(d3).Union(raster.RangeOf(d4)).Union(raster.Range{})
	stems(c, panel(2, 3), d3, both, scale, style.Trace)
	stems(c, panel(3, 4), d4, both, scale, style.Trace)
	return c.Image()
}

func stems(c *raster.Canvas, area image.Rectangle, values []float32, limits raster.Range, scale float64, ink color.NRGBA) {
	at := raster.Fit(area, len(values), limits)
	for i, value := range values {
		x := int(at.X + float64(i)*at.Step)
		stem := image.Rect(x, int(at.Y), x+max(1, int(1.5*scale)), int(at.Y+float64(value)*at.Scale))
		stem.Max.Y++
		c.Fill(stem, ink)
	}
}
