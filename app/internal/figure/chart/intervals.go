package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

// Histogram shows the RR intervals by the class of the beat that ends them. Its
// counts are on a logarithmic scale, where a single early beat still shows.
func Histogram(findings *holter.Findings) Chart {
	histogram := findings.Histogram()
	edge := func(bin int) float64 { return 1000 * (histogram.Start + float64(bin)*histogram.Width) }
	return Chart{
		Title: findings.Record.Name + " · RR histogram", Size: figure.Size{W: 110, H: 70},
		Draw: func(sheet *figure.Sheet, area figure.Rect) {
			const floor = -0.3
			p := figure.NewPlot("", "RR interval, ms", "Beats")
			p.Add(rules())
			top := 1.0
			for _, class := range signal.Classes() {
				bars, outline := boxes{ink: figure.Tint(classInk(sheet, class), 0.55)}, curve{style: figure.SeriesLine(int(class))}
				if outline.style.Color, outline.style.Width = classInk(sheet, class), 1; !sheet.Mono {
					outline.style.Dashes = nil
				}
				for bin, counts := range histogram.Counts {
					height := max(math.Log10(float64(counts[class])), floor)
					if counts[class] > 0 {
						bars.each, top = append(bars.each, box{edge(bin), edge(bin + 1), floor, height}), max(top, height)
					}
					outline.points = appendStep(outline.points, edge(bin), edge(bin+1), height, floor)
				}
				if len(bars.each) > 0 && class == signal.N {
					p.Add(bars)
					p.Legend.Add(class.String(), bars)
				} else if len(bars.each) > 0 {
					p.Add(outline)
					p.Legend.Add(class.String(), outline)
				}
			}
			limit(&p.X, 0, 1000*findings.IntervalLimit())
			limit(&p.Y, floor, top+0.1)
			p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(area.W/14), plot.TickerFunc(powersOfTen)
			sheet.Plots(area, 1, p)
		},
		Numbers: func(table *figure.Table) error {
			err := table.Header("from_ms", "to_ms", "N", "S", "V", "F", "Q")
			for bin := 0; bin < len(histogram.Counts) && err == nil; bin++ {
				to := edge(bin + 1)
				if bin == len(histogram.Counts)-1 {
					to = math.NaN()
				}
				err = table.Number(edge(bin), to).Count(histogram.Counts[bin][:]...).End()
			}
			return err
		},
	}
}

// appendStep adds a bin to a histogram's outline, which is left out along the floor.
func appendStep(outline plotter.XYs, left, right, height, floor float64) plotter.XYs {
	outline = append(outline, plotter.XY{X: left, Y: height})
	if height == floor {
		outline = append(outline, plotter.XY{Y: math.NaN()})
	}
	return append(outline, plotter.XY{X: right, Y: height})
}

func powersOfTen(_, high float64) (ticks []plot.Tick) {
	for power := range int(high) + 1 {
		ticks = append(ticks, plot.Tick{Value: float64(power), Label: strconv.Itoa(int(math.Pow10(power)))})
	}
	return ticks
}

// Poincare places each beat by the intervals before and after it. Those past
// the axes' end lie on the edge.
func Poincare(findings *holter.Findings) Chart {
	return Chart{
		Title: findings.Record.Name + " · Poincaré plot", Size: figure.Size{W: 90, H: 88},
		Draw: func(sheet *figure.Sheet, area figure.Rect) {
			end := 1000 * findings.IntervalLimit()
			p := figure.NewPlot("", "RR before the beat, ms", "RR after the beat, ms")
			p.Add(rules(), evenCurve(draw.LineStyle{Color: figure.Rule, Width: 0.4}, 0, end, []float64{0, end}))
			glyphs := [...]draw.GlyphDrawer{draw.CircleGlyph{}, draw.CrossGlyph{}, draw.PyramidGlyph{}, draw.PlusGlyph{}, draw.BoxGlyph{}}
			for class, points := range distinctPairs(findings, end) {
				if len(points) == 0 {
					continue
				}
				dots := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: classInk(sheet, signal.Class(class)), Radius: 1.1, Shape: glyphs[class]}}
				sample := *dots
				if sample.Radius = 2.2; signal.Class(class) == signal.N {
					dots.Radius = 0.6
				}
				p.Add(dots)
				p.Legend.Add(signal.Class(class).String(), &sample)
			}
			limit(&p.X, 0, end)
			limit(&p.Y, 0, end)
			side := min(area.W-2, area.H)
			p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(side/11), figure.RoundTicks(side/11)
			sheet.Plots(figure.Rect{X: area.X + (area.W-side-2)/2, Y: area.Y, W: side + 2, H: side}, 1, p)
		},
		Numbers: func(table *figure.Table) error {
			if err := table.Header("seconds", "class", "rr_before_ms", "rr_after_ms"); err != nil {
				return err
			}
			for i, pair := range findings.Pairs {
				beat := findings.Beats[i]
				if err := table.Seconds(findings.Record.SecondsAt(beat.Sample)).Text(beat.Class.String()).Number(1000*pair[0], 1000*pair[1]).End(); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

// distinctPairs keeps one point of each class in each cell of a fine grid, since the rest would hide behind it.
func distinctPairs(findings *holter.Findings, end float64) (points [signal.ClassCount]plotter.XYs) {
	const cells = 200
	seen := new([cells + 1][cells + 1][signal.ClassCount]bool)
	for i, pair := range findings.Pairs {
		class, x, y := findings.Beats[i].Class, min(1000*pair[0], end), min(1000*pair[1], end)
		if cell := &seen[int(x/end*cells)][int(y/end*cells)][class]; !*cell {
			*cell, points[class] = true, append(points[class], plotter.XY{X: x, Y: y})
		}
	}
	return points
}
