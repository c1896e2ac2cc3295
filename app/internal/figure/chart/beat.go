package chart

import (
	"errors"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/published"
)

// Beat shows one beat with its Hermite fit, that fit's coefficients, and its wavelet bands.
func Beat(title string, view published.BeatView) Chart {
	const step = 1000.0 / published.Rate
	start := -step * float64(view.Peak)
	return Chart{
		Title: title, Size: figure.Size{W: 170, H: 105},
		Draw: func(sheet *figure.Sheet, area figure.Rect) {
			p := figure.NewPlot(title, "Time from the beat, ms", "mV")
			window, fit := evenCurve(figure.SeriesLine(0), start, step, view.Window), evenCurve(figure.SeriesLine(1), start, step, view.Fit)
			p.Add(rules(), window, fit)
			// The legend gets a band of its own, since a T wave often fills that corner.
			p.Y.Max += (p.Y.Max - p.Y.Min) / 4
			p.Legend.Add("Denoised", window)
			p.Legend.Add("Hermite fit", fit)
			p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(6), figure.RoundTicks(6)
			sheet.Plots(area, 2, p, stems("Hermite coefficients", "Order", view.Coefficients),
				stems("Wavelet band D3", "Coefficient", view.D3), stems("Wavelet band D4", "Coefficient", view.D4))
		},
		Numbers: func(table *figure.Table) error {
			err := table.Header("series", "x", "value")
			write := func(name string, start, step float64, values []float64) {
				for i, value := range values {
					err = errors.Join(err, table.Text(name).Number(start+float64(i)*step, value).End())
				}
			}
			write("denoised", start, step, view.Window)
			write("hermite_fit", start, step, view.Fit)
			write("hermite_coefficient", 0, 1, view.Coefficients)
			write("d3", 0, 1, view.D3)
			write("d4", 0, 1, view.D4)
			return err
		},
	}
}

func stems(title, across string, values []float64) *plot.Plot {
	p := figure.NewPlot(title, across, "")
	lines := curve{style: draw.LineStyle{Color: figure.Ink, Width: 2.5}}
	for i, value := range values {
		lines.points = append(lines.points, plotter.XY{X: float64(i)}, plotter.XY{X: float64(i), Y: value}, plotter.XY{Y: math.NaN()})
	}
	p.Add(rules(), lines, evenCurve(draw.LineStyle{Color: figure.Muted, Width: 0.4}, -1, float64(len(values)+1), []float64{0, 0}))
	p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(8), figure.RoundTicks(6)
	return p
}
