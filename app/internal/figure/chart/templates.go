package chart

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

const (
	templateColumns = 5
	templateHeight  = 40
	// membersShown lie behind a template's median.
	membersShown = 15
)

// Templates shows the commonest shapes of each class on one lead of a record,
// which may be a filtered view: each as a median over some of its beats.
func Templates(findings *holter.Findings, record *signal.Record, lead int) (Chart, error) {
	shapes, err := findings.Shapes(record, lead)
	if err != nil {
		return Chart{}, err
	}
	if len(shapes) == 0 {
		return Chart{}, fmt.Errorf("%s of %s: %w; choose another lead", record.LeadName(lead), record.Name, ErrNoShapes)
	}
	start, step := -1000*holter.ShapeBefore, 1000/record.Leads[lead].Rate
	low, high := -0.2, 0.2
	for _, shape := range shapes {
		low, high = min(low, 1.15*slices.Min(shape.Median)), max(high, 1.15*slices.Max(shape.Median))
	}
	return Chart{
		Title: record.Name + " · templates",
		Size:  figure.Size{W: 190, H: templateHeight * float64((len(shapes)+templateColumns-1)/templateColumns)},
		Draw: func(sheet *figure.Sheet, area figure.Rect) {
			var plots []*plot.Plot
			for i, shape := range shapes {
				p := shapePlot(sheet, shape, start, step)
				if limit(&p.Y, low, high); i%templateColumns == 0 {
					p.Y.Label.Text = record.LeadName(lead) + ", " + record.Leads[lead].Units
				}
				plots = append(plots, p)
			}
			sheet.Plots(area, templateColumns, plots...)
		},
		Numbers: func(table *figure.Table) error {
			err := table.Header("template", "class", "share_of_class", "ms", "median")
			for number, shape := range shapes {
				for i := 0; i < len(shape.Median) && err == nil; i++ {
					err = table.Count(number+1).Text(shape.Class.String()).Number(shape.Share, start+float64(i)*step, shape.Median[i]).End()
				}
			}
			return err
		},
	}, nil
}

// ErrNoShapes is why a lead has no templates.
var ErrNoShapes = errors.New("no beat lies whole on valid samples")

func shapePlot(sheet *figure.Sheet, shape holter.Shape, start, step float64) *plot.Plot {
	p := figure.NewPlot(fmt.Sprintf("%.0f%% of %s beats", 100*shape.Share, shape.Class), "ms", "")
	ink := figure.Ink
	if shape.Class != signal.N && !sheet.Mono {
		ink = classInk(sheet, shape.Class)
	}
	p.Title.TextStyle.Color, p.Title.TextStyle.Font.Size = ink, 8
	p.Add(rules())
	for i := 0; i < len(shape.Members); i += len(shape.Members)/membersShown + 1 {
		p.Add(evenCurve(draw.LineStyle{Color: figure.Tint(ink, 0.25), Width: 0.3}, start, step, shape.Members[i]))
	}
	p.Add(evenCurve(draw.LineStyle{Color: ink, Width: 0.9}, start, step, shape.Median))
	p.X.Tick.Marker, p.Y.Tick.Marker = figure.RoundTicks(4), figure.RoundTicks(5)
	return p
}
