package beats

import (
	"context"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/palette"
	"ecgdesk/app/internal/published"
	"ecgdesk/app/internal/study"
	"ecgdesk/features/shape"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// The plane of QRS width and QTc, in ms, and the cells that it is judged in.
const (
	leastQRS, mostQRS = 40.0, 240.0
	leastQTc, mostQTc = 250.0, 750.0
	planeCells        = 50
	// settingBeats of each class lend a cell its other eight features.
	settingBeats = 12
	// shownBeats of each class are drawn.
	shownBeats = 150
)

// plane holds a classifier's mean score for V in each cell.
type plane [planeCells][planeCells]float64

// along returns the value that lies so many cells along an axis.
func along(cells, least, most float64) float64 { return least + cells*(most-least)/planeCells }

// survey averages over real beats' other features. Held at one value, as in the
// paper, they would describe a beat that is neither N nor V.
func (p *plane) survey(classifier models.Classifier, settings [][]float64) {
	scores := make([]float64, 2)
	for _, setting := range settings {
		row := slices.Clone(setting)
		for i := range planeCells {
			for j := range planeCells {
				row[shape.QRSWidth], row[shape.QTc] = along(float64(i)+0.5, leastQRS, mostQRS), along(float64(j)+0.5, leastQTc, mostQTc)
				classifier.Scores(row, scores)
				p[i][j] += scores[1] / float64(len(settings))
			}
		}
	}
}

// regionTints run from sure N to sure V.
var regionTints = []color.Color{
	figure.Tint(classColour(0), 0.3), figure.Tint(classColour(0), 0.14), figure.Tint(classColour(1), 0.16), figure.Tint(classColour(1), 0.36),
}

func classColour(label int) color.NRGBA {
	return palette.Class([]signal.Class{signal.N, signal.V}[label], false)
}

// Plot fills runs of equal cells, each reaching under the next so that no seams show.
func (p *plane) Plot(canvas draw.Canvas, plt *plot.Plot) {
	toX, toY := plt.Transforms(&canvas)
	tintAt := func(i, j int) int { return min(int(p[i][j]*float64(len(regionTints))), len(regionTints)-1) }
	for i := range planeCells {
		left, right := toX(along(float64(i), leastQRS, mostQRS)), toX(along(float64(min(i+2, planeCells)), leastQRS, mostQRS))
		for j, end := 0, 0; j < planeCells; j = end {
			for end < planeCells && tintAt(i, end) == tintAt(i, j) {
				end++
			}
			bottom, top := toY(along(float64(j), leastQTc, mostQTc)), toY(min(along(float64(end)+0.1, leastQTc, mostQTc), mostQTc))
			canvas.FillPolygon(regionTints[tintAt(i, j)], []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}})
		}
	}
}

// regionFigures draws what the trials learned, under training beats and under test beats.
func regionFigures(ctx context.Context, lab *lab, trials []*trial, names [2]string, seed uint64) ([]study.Figure, error) {
	features := trials[0].recipe.Features
	sample := func(p pool, each int) models.Dataset {
		data, _ := lab.dataset(features, p.deal(seed, []int{each, each})[0])
		return data
	}
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return published.GroupsBeats(t.classifier) })
	planes, settings := make([]plane, len(trials)), sample(trials[0].train, settingBeats).Rows
	if err := chunk.Each(ctx, len(trials), nil, func(i int) error { planes[i].survey(trials[i].classifier, settings); return nil }); err != nil {
		return nil, err
	}
	var figures []study.Figure
	for side, beats := range []pool{trials[0].train, trials[0].tests[0]} {
		dots := beatDots(sample(beats, shownBeats))
		var plots []*plot.Plot
		for i, t := range trials {
			p := figure.NewPlot(t.recipe.Name, "QRS width, ms", "QTc, ms")
			p.Add(&planes[i], dots[0], dots[1])
			p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = leastQRS, mostQRS, leastQTc, mostQTc
			p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(6), figure.RoundTicks(6)
			plots = append(plots, p)
		}
		title := fmt.Sprintf("Decision regions learned on %s, with beats of %s", names[0], names[side])
		plots = append(plots, regionKey(dots, names[side]))
		figures = append(figures, study.Panels([]string{"regions-training", "regions-test"}[side], title, 3, 60, plots...))
	}
	return figures, nil
}

func beatDots(data models.Dataset) [2]*plotter.Scatter {
	dots := [2]*plotter.Scatter{
		{GlyphStyle: draw.GlyphStyle{Color: classColour(0), Radius: 0.8, Shape: draw.CircleGlyph{}}},
		{GlyphStyle: draw.GlyphStyle{Color: classColour(1), Radius: 1.5, Shape: draw.CrossGlyph{}}},
	}
	for i, row := range data.Rows {
		if x, y := row[shape.QRSWidth], row[shape.QTc]; x >= leastQRS && x <= mostQRS && y >= leastQTc && y <= mostQTc {
			dots[data.Labels[i]].XYs = append(dots[data.Labels[i]].XYs, plotter.XY{X: x, Y: y})
		}
	}
	return dots
}

// regionKey is a plot of nothing but the legend.
func regionKey(dots [2]*plotter.Scatter, database string) *plot.Plot {
	key := figure.NewPlot(" ", "", "")
	key.HideAxes()
	key.Legend.Left, key.Legend.Padding = true, 3
	key.Legend.Add("N beat of "+database, dots[0])
	key.Legend.Add("V beat of "+database, dots[1])
	for i, meaning := range []string{"N: mean V score under 0.25", "N: 0.25 to 0.5", "V: 0.5 to 0.75", "V: over 0.75"} {
		key.Legend.Add(meaning, &plotter.Polygon{Color: regionTints[i]})
	}
	return key
}
