package beats

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	// pageWidth is a journal's two columns, in millimetres.
	pageWidth = 180
	timeLabel = "Time from the R peak, ms"
	// medoidSample is the number of a class's beats that its typical one is chosen from.
	medoidSample = 300
)

func figureOf(name, title string, rowHeight float64, columns int, plots ...*plot.Plot) study.Figure {
	rows := math.Ceil(float64(len(plots)) / float64(columns))
	return study.Figure{Name: name, Figure: figure.OfPlots(title, figure.Size{W: pageWidth, H: rows * rowHeight}, columns, plots...)}
}

// addCurve adds evenly spaced values to a plot.
func addCurve(p *plot.Plot, style draw.LineStyle, firstX, step float64, values []float64) *plotter.Line {
	line := &plotter.Line{LineStyle: style}
	for i, value := range values {
		line.XYs = append(line.XYs, plotter.XY{X: firstX + step*float64(i), Y: value})
	}
	p.Add(line)
	return line
}

func addWindow(p *plot.Plot, style draw.LineStyle, values []float64) *plotter.Line {
	const msPerSample = 1000.0 / published.Rate
	p.X.Tick.Marker = plot.ConstantTicks{{Value: -200, Label: "−200"}, {Value: -100}, {Label: "0"}, {Value: 100}, {Value: 200, Label: "200"}}
	return addCurve(p, style, -hermite.Before*msPerSample, msPerSample, values)
}

// shareY gives the plots one vertical scale.
func shareY(plots []*plot.Plot) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, p := range plots {
		least, most = min(least, p.Y.Min), max(most, p.Y.Max)
	}
	for _, p := range plots {
		p.Y.Min, p.Y.Max, p.Y.Tick.Marker = least, most, plot.TickerFunc(roundTicks)
	}
}

// roundTicks lie on multiples of 1, 2 or 5, so that the zero line always has one.
func roundTicks(least, most float64) (ticks []plot.Tick) {
	const mostSteps = 6
	if !(most > least) {
		return nil
	}
	exponent := math.Floor(math.Log10((most - least) / mostSteps))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if (most-least)/step > mostSteps {
			step *= factor
		}
	}
	for i := math.Ceil(least / step); i*step <= most+step/1e6; i++ {
		value := min(i*step+0, most)
		ticks = append(ticks, plot.Tick{Value: value, Label: strings.Replace(fmt.Sprintf("%.4g", value), "-", "−", 1)})
	}
	return ticks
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
	typical, err := specimens(lab, byRecipe[len(byRecipe)-2][0].recipe.Features, all, published.HermiteWidth)
	var beats, d3, d4, boxes []*plot.Plot
	for _, s := range typical {
		beat := figure.NewPlot(s.title, timeLabel, "mV")
		addWindow(beat, figure.SeriesLine(0), s.Window)
		beats, d3, d4 = append(beats, beat), append(d3, coefficientPlot(s.class+": D3", s.D3)), append(d4, coefficientPlot(s.class+": D4", s.D4))
	}
	for _, plots := range [][]*plot.Plot{beats, d3, d4} {
		shareY(plots)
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
	shareY(boxes)
	return []study.Figure{
		figureOf("beats", "A typical beat of each class, denoised", 50, 3, beats...),
		figureOf("d3", "D3 coefficients of the typical beats", 50, 3, d3...),
		figureOf("d4", "D4 coefficients of the typical beats", 50, 3, d4...),
		figureOf("box-plots", "Accuracy by class over the ten folds", 58, 2, boxes...),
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
	line := addCurve(p, figure.SeriesLine(0), 1, 1, coefficients)
	p.Add(&plotter.Scatter{XYs: line.XYs, GlyphStyle: draw.GlyphStyle{Color: figure.Ink, Radius: 1, Shape: draw.CircleGlyph{}}})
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
		addWindow(p, figure.SeriesLine(0), basis.Function(order))
		functions = append(functions, p)
	}
	typical, err := specimens(lab, published.HermiteFeatures(width), tested, width)
	for i, s := range typical {
		p := figure.NewPlot(s.title, timeLabel, "mV")
		beat, fit := addWindow(p, figure.SeriesLine(0), s.Window), addWindow(p, figure.SeriesLine(2), s.Fit)
		fit.Dashes = figure.SeriesLine(1).Dashes
		if fits = append(fits, p); i == 0 {
			p.Legend.Add("Beat", beat)
			p.Legend.Add("Fit", fit)
		}
	}
	shareY(functions)
	shareY(fits)
	return []study.Figure{
		figureOf("basis", fmt.Sprintf("Hermite functions of width %g samples", width), 42, 3, functions...),
		figureOf("fits", "A typical beat of each type, and its fit by 25 Hermite functions", 50, 3, fits...),
	}, err
}
