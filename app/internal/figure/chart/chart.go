// Package chart makes the gonum plots of a review: the trend, the RR histogram,
// the Poincaré plot, the confusion matrix, templates, and a single beat.
package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/palette"
	"ecgdesk/signal"
)

// Chart is a plot that can lie anywhere on a page.
type Chart struct {
	Title string
	// Size suits the chart as a figure by itself.
	Size    figure.Size
	Draw    func(*figure.Sheet, figure.Rect)
	Numbers func(*figure.Table) error
}

// Figure returns the chart on a page of its own. What the size leaves at 0 follows from the chart's.
func (c Chart) Figure(size figure.Size) (figure.Figure, error) {
	const margin, leastShare = 3, 0.4
	if size.W == 0 {
		size.W = c.Size.W
	}
	if size.H == 0 {
		size.H = c.Size.H * max(0.7, size.W/c.Size.W)
	}
	if size.W < leastShare*c.Size.W || size.H < leastShare*c.Size.H {
		return figure.Figure{}, fmt.Errorf("this plot takes at least %.0f × %.0f mm; choose a larger size", math.Ceil(leastShare*c.Size.W), math.Ceil(leastShare*c.Size.H))
	}
	return figure.Figure{Title: c.Title, Size: size, Numbers: c.Numbers, Pages: []figure.Page{func(sheet *figure.Sheet) error {
		c.Draw(sheet, sheet.Bounds().Inset(margin))
		return nil
	}}}, nil
}

// classInk gives each class a grey of its own in black and white.
func classInk(sheet *figure.Sheet, class signal.Class) color.NRGBA {
	if sheet.Mono {
		return figure.Tint(figure.Black, [...]float64{0.3, 0.65, 1, 0.5, 0.8}[class])
	}
	if class == signal.N {
		return figure.Tint(palette.Class(class, false), 0.7)
	}
	return palette.Class(class, false)
}

func rules() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Vertical = draw.LineStyle{Color: figure.Tint(figure.Rule, 0.6), Width: 0.3}
	grid.Horizontal = grid.Vertical
	return grid
}

func limit(axis *plot.Axis, low, high float64) { axis.Min, axis.Max = low, high }

// box is a rectangle in a plot's own units.
type box struct{ left, right, low, high float64 }

// boxes fills rectangles. Each shows, however thin or low it is.
type boxes struct {
	ink  color.NRGBA
	each []box
}

func (b boxes) Plot(c draw.Canvas, p *plot.Plot) {
	const thinnest = 0.5
	x, y := p.Transforms(&c)
	var path vg.Path
	for _, each := range b.each {
		if math.IsNaN(each.low + each.high) {
			continue
		}
		low := vg.Point{X: max(x(each.left), c.Min.X), Y: max(y(each.low), c.Min.Y)}
		high := vg.Point{X: max(min(x(each.right), c.Max.X), low.X+thinnest), Y: max(min(y(each.high), c.Max.Y), low.Y+thinnest)}
		path = append(path, vg.Rectangle{Min: low, Max: high}.Path()...)
	}
	c.SetColor(b.ink)
	c.Fill(path)
}

func (b boxes) Thumbnail(c *draw.Canvas) {
	c.SetColor(b.ink)
	c.Fill(draw.Crop(*c, 5, 0, 1, -1).Path())
}

// curve joins points. Unlike plotter.Line it leaves a gap at NaN.
type curve struct {
	style  draw.LineStyle
	points plotter.XYs
}

// evenCurve puts values at equal steps from a start.
func evenCurve(style draw.LineStyle, start, step float64, values []float64) curve {
	points := make(plotter.XYs, len(values))
	for i, value := range values {
		points[i] = plotter.XY{X: start + float64(i)*step, Y: value}
	}
	return curve{style, points}
}

func (l curve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	lines := [][]vg.Point{nil}
	for _, point := range l.points {
		if last := len(lines) - 1; math.IsNaN(point.Y) {
			lines = append(lines, nil)
		} else {
			lines[last] = append(lines[last], vg.Point{X: x(point.X), Y: y(point.Y)})
		}
	}
	c.StrokeLines(l.style, c.ClipLinesY(lines...)...)
}

func (l curve) DataRange() (left, right, low, high float64) {
	known := slices.DeleteFunc(slices.Clone(l.points), func(point plotter.XY) bool { return math.IsNaN(point.Y) || math.IsInf(point.Y, 0) })
	return plotter.XYRange(known)
}

func (l curve) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(l.style, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// writeAt sets text at a point of a plot.
func writeAt(p *plot.Plot, x, y float64, text string, change func(*draw.TextStyle)) {
	style := p.X.Tick.Label
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	change(&style)
	p.Add(note{x, y, text, style})
}

type note struct {
	x, y  float64
	text  string
	style draw.TextStyle
}

func (n note) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	c.FillText(n.style, vg.Point{X: x(n.x), Y: y(n.y)}, n.text)
}
