package beats

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/features/hermite"
	"ecgdesk/models/score"
)

const (
	timeLabel = "Time from the R peak, ms"
	// medoidSample is the number of a class's beats that its typical one is chosen from.
	medoidSample = 300
)

// addWindow adds the samples around a beat to a plot.
func addWindow(p *plot.Plot, legend string, style draw.LineStyle, values []float64) {
	const msPerSample = 1000.0 / published.Rate
	p.X.Tick.Marker = plot.ConstantTicks{{Value: -200, Label: "−200"}, {Value: -100}, {Label: "0"}, {Value: 100}, {Value: 200, Label: "200"}}
	study.AddLine(p, legend, style, study.Series(-hermite.Before*msPerSample, msPerSample, values))
}

// specimen is the typical beat of a class.
type specimen struct {
	class, title string
	published.BeatView
}

// specimens returns each class's medoid: the beat most like the others in shape.
// By distance it would be the smallest beat of a varied class.
func specimens(lab *lab, features published.Features, p pool, width float64) ([]specimen, error) {
	var found []specimen
	for label, class := range p.classes {
		data, members := lab.dataset(features, p.where(func(b beat) bool { return b.label == label }))
		if len(data.Rows) == 0 {
			continue
		}
		stride, best, leastSum := 1+len(data.Rows)/medoidSample, 0, math.Inf(1)
		for i := 0; i < len(data.Rows); i += stride {
			var sum float64
			for k := 0; k < len(data.Rows); k += stride {
				sum -= floats.Dot(data.Rows[i], data.Rows[k]) / (floats.Norm(data.Rows[i], 2) * floats.Norm(data.Rows[k], 2))
			}
			if sum < leastSum {
				best, leastSum = i, sum
			}
		}
		s := members.beats[best].subject
		sample := s.input.Beats[members.beats[best].index]
		view, err := published.Inspect(s.input.Record, s.input.Lead, sample)
		if err == nil {
			view, err = published.ViewOf(view.Window, width)
		}
		if err != nil {
			return nil, err
		}
		title := fmt.Sprintf("%s: record %s at %s", class, s.name, timetext.Format(s.input.Record.SecondsAt(sample), 0))
		found = append(found, specimen{class, title, view})
	}
	return found, nil
}

func dwtFigureSet(lab *lab, all pool, byRecipe [][]*trial) ([]study.Figure, error) {
	// Our variant's features hold the whole beat, and the paper's only its QRS complex.
	ours := slices.IndexFunc(byRecipe, func(folds []*trial) bool { return folds[0].recipe.Ours })
	typical, err := specimens(lab, byRecipe[ours][0].recipe.Features, all, published.HermiteWidth)
	var beats, d3, d4, boxes []*plot.Plot
	for _, s := range typical {
		beat := figure.NewPlot(s.title, timeLabel, "mV")
		addWindow(beat, "", figure.SeriesLine(0), s.Window)
		beats, d3, d4 = append(beats, beat), append(d3, coefficientPlot(s.class+": D3", s.D3)), append(d4, coefficientPlot(s.class+": D4", s.D4))
	}
	for _, plots := range [][]*plot.Plot{beats, d3, d4} {
		study.ShareY(plots)
	}
	for _, folds := range byRecipe {
		series := make([][]float64, len(all.classes)+1)
		for _, fold := range folds {
			for label, share := range sensitivitiesAndAccuracy(fold.matrices[0]) {
				series[label] = append(series[label], share)
			}
		}
		title := folds[0].row(0, study.Paper, "").Label()
		boxes = append(boxes, study.BoxPlot(title, "Accuracy over ten folds, %", append(slices.Clone(all.classes), "All"), series))
	}
	study.ShareY(boxes)
	return []study.Figure{
		study.Panels("beats", "A typical beat of each class, denoised", 3, 50, beats...),
		study.Panels("d3", "D3 coefficients of the typical beats", 3, 50, d3...),
		study.Panels("d4", "D4 coefficients of the typical beats", 3, 50, d4...),
		study.Panels("box-plots", "Accuracy by class over the ten folds", 2, 58, boxes...),
	}, err
}

func sensitivitiesAndAccuracy(matrix score.Confusion) []float64 {
	var shares []float64
	for label := range matrix {
		shares = append(shares, matrix.Sensitivity(label))
	}
	return append(shares, matrix.Accuracy())
}

func coefficientPlot(title string, coefficients []float64) *plot.Plot {
	p := figure.NewPlot(title, "Coefficient", "mV")
	points := study.Series(1, 1, coefficients)
	study.AddLine(p, "", figure.SeriesLine(0), points)
	p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: figure.Ink, Radius: 1, Shape: draw.CircleGlyph{}}})
	return p
}

func hermiteFigureSet(lab *lab, tested pool, width float64) ([]study.Figure, error) {
	basis, err := hermite.NewBasis(hermite.Functions, width)
	if err != nil {
		return nil, err
	}
	var functions, fits []*plot.Plot
	for _, order := range []int{0, 1, 2, 3, 4, 8, 12, 18, hermite.Functions - 1} {
		p := figure.NewPlot(fmt.Sprintf("Order %d", order), timeLabel, "")
		addWindow(p, "", figure.SeriesLine(0), basis.Function(order))
		functions = append(functions, p)
	}
	typical, err := specimens(lab, published.HermiteFeatures(width), tested, width)
	for i, s := range typical {
		p := figure.NewPlot(s.title, timeLabel, "mV")
		legends, dashed := [2]string{}, figure.SeriesLine(2)
		if dashed.Dashes = figure.SeriesLine(1).Dashes; i == 0 {
			legends = [2]string{"Beat", "Fit"}
		}
		addWindow(p, legends[0], figure.SeriesLine(0), s.Window)
		addWindow(p, legends[1], dashed, s.Fit)
		fits = append(fits, p)
	}
	study.ShareY(functions)
	study.ShareY(fits)
	return []study.Figure{
		study.Panels("basis", fmt.Sprintf("Hermite functions of width %g samples", width), 3, 42, functions...),
		study.Panels("fits", "A typical beat of each type, and its fit by 25 Hermite functions", 3, 50, fits...),
	}, err
}
