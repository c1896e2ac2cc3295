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
