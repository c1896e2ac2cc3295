package tabular

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/study"
	"ecgdesk/features/twelvelead"
)

// addPublished marks a paper's figures with triangles.
func addPublished(p *plot.Plot, points plotter.XYs) {
	if len(points) > 0 {
		marks := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: figure.SeriesLine(1).Color, Radius: 3, Shape: draw.PyramidGlyph{}}}
		p.Add(marks)
		p.Legend.Add("published", marks)
	}
}

// sharePercentAxis gives the panels one scale, with room for a legend at the top.
func sharePercentAxis(panels []*plot.Plot) {
	low, high := study.ShareY(panels)
	var ticks []plot.Tick
	step := 5.0
	if high-low > 30 {
		step = 10
	}
	low = max(0, step*math.Floor((low-0.5)/step))
	for value := low; value <= 100; value += step {
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.Itoa(int(value))})
	}
	for _, p := range panels {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = low, high+0.2*(high-low), plot.ConstantTicks(ticks)
	}
}

// accuracyFigure has one panel a group, with a box of each trial's folds.
func accuracyFigure(groups ...[]*trial) study.Figure {
	var panels []*plot.Plot
	for _, group := range groups {
		var names []string
		var series [][]float64
		var published plotter.XYs
		for i, t := range group {
			names, series = append(names, t.name()), append(series, t.accuracies)
			if t.published.accuracy > 0 {
				published = append(published, plotter.XY{X: float64(i), Y: 100 * t.published.accuracy})
			}
		}
		p := study.BoxPlot(group[0].view.title, "Accuracy (%)", names, series)
		addPublished(p, published)
		p.Legend.Left = true
		panels = append(panels, p)
	}
	sharePercentAxis(panels)
	return study.Panels("accuracy", "Accuracy over the ten folds", 2, 70, panels...)
}

// rocFigure has one panel for each of the largest classes, against the rest.
func rocFigure(name, title string, trials []*trial, legend func(*trial) string) study.Figure {
	const mostPanels = 9
	v := trials[0].view
	classes, examples := classesWith(v.Table, folds), v.Examples()
	slices.SortStableFunc(classes, func(a, b int) int { return examples[b] - examples[a] })
	classes = classes[:min(mostPanels, len(classes))]
	if slices.Sort(classes); len(v.Classes) == 2 {
		classes = classes[1:]
	}
	title += ", with their AUC"
	var panels []*plot.Plot
	for _, class := range classes {
		p := figure.NewPlot(fmt.Sprintf("%s (n = %d)", classTitle(v, class), examples[class]), "1 − specificity", "Sensitivity")
		p.Legend.Top, p.Legend.YOffs = false, 2
		study.AddLine(p, "", draw.LineStyle{Color: figure.Rule, Width: 0.5}, plotter.XYs{{X: 0, Y: 0}, {X: 1, Y: 1}})
		for i, t := range trials {
			curve := t.roc(class)
			points := make(plotter.XYs, len(curve.FalsePositiveRate))
			for j := range points {
				points[j] = plotter.XY{X: curve.FalsePositiveRate[j], Y: curve.TruePositiveRate[j]}
			}
			study.AddLine(p, fmt.Sprintf("%s %.2f", legend(t), curve.AUC()), figure.SeriesLine(i), points)
		}
		panels = append(panels, p)
	}
	switch {
	case len(panels) == 1:
		return study.Panels(name, title, 1, 110, panels...)
	case len(panels) > 4:
		return study.Panels(name, title, 3, 62, panels...)
	}
	return study.Panels(name, title, 2, 85, panels...)
}

// classTitle names a numbered class only where the numbers' meaning is known.
func classTitle(v *view, class int) string {
	number, err := strconv.Atoi(v.Classes[class])
	switch {
	case err != nil:
		return fit(v.Classes[class], 35)
	case isUCI(v.Table):
		return twelvelead.Class(number).String()
	}
	return "Class " + v.Classes[class]
}

// fit shortens a user's text to so many millimetres.
func fit(text string, width float64) string { return figure.Font{Size: 8}.Fit(text, width) }

func weightFigure(v *view, weights []weight) study.Figure {
	const mostShown = 25
	weights = weights[:min(mostShown, len(weights))]
	p := figure.NewPlot("", "Weight: each fold, and their mean", "")
	var names []string
	var each, means plotter.XYs
	for _, w := range slices.Backward(weights) {
		for _, value := range w.byFold {
			each = append(each, plotter.XY{X: value, Y: float64(len(names))})
		}
		means = append(means, plotter.XY{X: w.mean, Y: float64(len(names))})
		names = append(names, fit(v.Columns[w.column].Name, 45))
	}
	p.Add(&plotter.Scatter{XYs: each, GlyphStyle: draw.GlyphStyle{Color: figure.Muted, Radius: 1.2, Shape: draw.RingGlyph{}}},
		&plotter.Scatter{XYs: means, GlyphStyle: draw.GlyphStyle{Color: figure.SeriesLine(2).Color, Radius: 2.5, Shape: draw.BoxGlyph{}}})
	p.NominalY(names...)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1, -0.7, float64(len(names))-0.5
	return study.Panels("weights", "The features that the genetic algorithm weighs most", 1, 30+4*float64(len(names)), p)
}

// sweepFigure has our sweep on all features, and beside it the thesis's.
func (s *modularStudy) sweepFigure() study.Figure {
	panel := func(title string, accuracy func(*trial) float64) *plot.Plot {
		p := figure.NewPlot(title, "RELIEF features a class", "Accuracy (%)")
		for i, hidden := range sweptHidden {
			var points plotter.XYs
			for _, point := range s.sweep {
				if point.view == s.all() && point.hidden == hidden {
					points = append(points, plotter.XY{X: float64(point.features), Y: 100 * accuracy(point.trial)})
				}
			}
			study.AddLine(p, fmt.Sprintf("%d hidden units", hidden), figure.SeriesLine(i), points)
			p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: figure.SeriesLine(i).Color, Radius: 1.5, Shape: draw.CircleGlyph{}}})
		}
		var ticks plot.ConstantTicks
		for _, features := range sweptFeatures {
			ticks = append(ticks, plot.Tick{Value: float64(features), Label: strconv.Itoa(features)})
		}
		p.X.Tick.Marker, p.X.Min, p.X.Max = ticks, p.X.Min-1, p.X.Max+1
		return p
	}
	panels := []*plot.Plot{panel("Features chosen inside the folds", func(t *trial) float64 { return t.Matrix.Accuracy() })}
	if isUCI(s.all().Table) {
		panels = append(panels, panel("Published", func(t *trial) float64 { return t.published.accuracy }))
	}
	sharePercentAxis(panels)
	return study.Panels("sweep", "The class-modular MLP by features a class and hidden units", 2, 70, panels...)
}

func (s *modularStudy) screeFigure() study.Figure {
	p := figure.NewPlot("", "Component", "Eigenvalue")
	var means []float64
	for _, values := range s.eigenvalues() {
		means = append(means, stat.Mean(values, nil))
	}
	study.AddLine(p, "mean over the folds", figure.SeriesLine(0), study.Series(1, 1, means))
	addPublished(p, study.Series(1, 1, s.publishedEigenvalues()))
	p.X.Min, p.Y.Min, p.Y.Tick.Marker = 0, 0, figure.RoundTicks(6)
	return study.Panels("scree", "The components that hold 95% of the variance", 1, 70, p)
}
