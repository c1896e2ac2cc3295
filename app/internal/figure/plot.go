package figure

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// gonum measures text in its default font, so that must be the one that is drawn.
func init() {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	plotter.DefaultFont, plotter.DefaultFontSize = plot.DefaultFont, 7
}

// NewPlot returns an empty gonum plot in the product's style, with text of a
// size that journals take.
func NewPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font.Size, p.Title.TextStyle.Font.Weight, p.Title.Padding = 9, xfont.WeightBold, 4
	p.Legend.TextStyle.Font.Size, p.Legend.ThumbnailWidth, p.Legend.Padding, p.Legend.Top = 7, 14, 2, true
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font.Size, axis.Label.Padding, axis.Padding = 8, 2, 2
		axis.Tick.Label.Font.Size, axis.Tick.Length = 7, 3
		axis.Color, axis.Tick.Color = Muted, Muted
	}
	return p
}

// SeriesLine returns the style of a plot's index-th curve. Curves differ in
// dashes as well as in colour, so that black and white tells them apart.
func SeriesLine(index int) draw.LineStyle {
	colours := []color.NRGBA{
		Ink, {0x00, 0x72, 0xb2, 0xff}, {0xd0, 0x4a, 0x00, 0xff}, {0x00, 0x85, 0x60, 0xff},
		{0xb0, 0x4f, 0x8e, 0xff}, {0xc8, 0x8a, 0x00, 0xff}, {0x3f, 0xa0, 0xd8, 0xff},
	}
	dashes := [][]vg.Length{nil, {4, 1.5}, {1, 1.2}, {5, 1.5, 1, 1.5}, {2.2, 2.2}}
	return draw.LineStyle{Color: colours[index%len(colours)], Width: 0.9, Dashes: dashes[index%len(dashes)]}
}

// RoundTicks cuts an axis into at most so many round steps.
func RoundTicks(most float64) plot.Ticker {
	const slack = 1e-9
	return plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		if !(high > low) {
			return nil
		}
		step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
		for _, factor := range []float64{1, 2, 5, 10} {
			if (high-low)/(step*factor) <= most {
				step *= factor
				break
			}
		}
		for i := int(math.Ceil(low/step - slack)); float64(i) <= high/step+slack; i++ {
			value := float64(i) * step
			label := strconv.FormatFloat(value, 'g', 6, 64)
			ticks = append(ticks, plot.Tick{Value: min(max(value, low), high), Label: strings.ReplaceAll(label, "-", "−")})
		}
		return ticks
	})
}

// Canvas returns a part of the sheet for gonum to draw on.
func (s *Sheet) Canvas(area Rect) draw.Canvas {
	target := &canvas{sheet: s}
	target.origin, target.right, target.up = Point{area.X, area.Bottom()}, Point{X: mmPerPoint}, Point{Y: -mmPerPoint}
	vg.Initialize(target)
	return draw.NewCanvas(target, vg.Length(area.W/mmPerPoint), vg.Length(area.H/mmPerPoint))
}

// Plots draws gonum plots in rows of so many columns, with their axes in line.
// A nil plot leaves its cell empty.
func (s *Sheet) Plots(area Rect, columns int, plots ...*plot.Plot) {
	if len(plots) == 0 {
		return
	}
	grid := make([][]*plot.Plot, (len(plots)+columns-1)/columns)
	for row := range grid {
		grid[row] = make([]*plot.Plot, columns)
		copy(grid[row], plots[row*columns:])
	}
	tiles := draw.Tiles{Rows: len(grid), Cols: columns, PadX: 4 * vg.Millimeter, PadY: 3 * vg.Millimeter}
	cells := plot.Align(grid, tiles, s.Canvas(area))
	for i, each := range plots {
		if each != nil {
			each.Draw(cells[i/columns][i%columns])
		}
	}
}
