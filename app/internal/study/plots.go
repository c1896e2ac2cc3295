package study

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
)

// pageWidth is two columns of a journal, in millimetres.
const pageWidth = 180

// Panels returns a figure of plots in rows of a given height, under its title.
func Panels(name, title string, columns int, rowHeight float64, plots ...*plot.Plot) Figure {
	const heading, margin = 7, 3
	rows := (len(plots) + columns - 1) / columns
	size := figure.Size{W: pageWidth, H: heading + float64(rows)*rowHeight}
	if len(plots) == 1 {
		columns, size.W = 1, pageWidth*2/3
	}
	page := func(sheet *figure.Sheet) error {
		font := figure.Font{Size: 10, Bold: true}
		sheet.Text(font, figure.Pt(margin, heading-1), font.Fit(title, sheet.W-2*margin))
		sheet.Plots(figure.Rect{Y: heading, W: sheet.W, H: sheet.H - heading}.Inset(margin), columns, plots...)
		return nil
	}
	return Figure{name, figure.Figure{Title: title, Size: size, Pages: []figure.Page{page}}}
}

// AddLine adds a curve to a plot, and to its legend unless that text is empty.
func AddLine(p *plot.Plot, legend string, style draw.LineStyle, points plotter.XYs) {
	line := &plotter.Line{XYs: points, LineStyle: style}
	if p.Add(line); legend != "" {
		p.Legend.Add(legend, line)
	}
}

// Series returns evenly spaced values as points.
func Series(firstX, step float64, values []float64) plotter.XYs {
	points := make(plotter.XYs, len(values))
	for i, value := range values {
		points[i] = plotter.XY{X: firstX + step*float64(i), Y: value}
	}
	return points
}

// ShareY gives the plots one vertical scale with round ticks, and returns its ends.
func ShareY(plots []*plot.Plot) (low, high float64) {
	const mostSteps = 6
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range plots {
		low, high = min(low, p.Y.Min), max(high, p.Y.Max)
	}
	for _, p := range plots {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = low, high, figure.RoundTicks(mostSteps)
	}
	return low, high
}

// BoxPlot draws one box for each series of shares, as percentages. It leaves out NaN.
func BoxPlot(title, yLabel string, names []string, series [][]float64) *plot.Plot {
	p := figure.NewPlot(title, "", yLabel)
	for i, shares := range series {
		var values plotter.Values
		for _, share := range slices.DeleteFunc(slices.Clone(shares), math.IsNaN) {
			values = append(values, 100*share)
		}
		// A series with no values has no box, and keeps its name on the axis.
		if box, err := plotter.NewBoxPlot(6*vg.Millimeter, float64(i), values); err == nil {
			box.FillColor = figure.Tint(figure.Muted, 0.2)
			box.BoxStyle.Width, box.WhiskerStyle.Dashes = 0.5, nil
			box.MedianStyle = draw.LineStyle{Color: figure.SeriesLine(2).Color, Width: 1}
			box.GlyphStyle.Radius = 1.5
			p.Add(box)
		}
	}
	p.NominalX(names...)
	p.X.Min, p.X.Max = -0.5, float64(len(names))-0.5
	return p
}
