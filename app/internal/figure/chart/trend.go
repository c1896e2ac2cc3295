package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/holter"
	"ecgdesk/signal"
)

// trendParts is how many periods a printed trend has at most.
const trendParts = 330

type trend struct {
	*holter.Findings
	span    signal.Span
	periods []holter.Period
	step    string
}

// Trend shows heart rate, events and ectopy over a span.
func Trend(findings *holter.Findings, span signal.Span) Chart {
	periods, step := findings.Trend(span, trendParts)
	t := trend{findings, span, periods, holter.StepName(step)}
	return Chart{
		Title: findings.Record.Name + " · trend", Size: figure.Size{W: 180, H: 110}, Draw: t.draw,
		Numbers: func(table *figure.Table) error { return WritePeriods(table, findings, periods) },
	}
}

// draw stacks plots of unequal height, with their data areas in line.
func (t trend) draw(sheet *figure.Sheet, area figure.Rect) {
	const gap, axis = 2.5, 8.0
	const barShare, laneShare = 0.16, 0.045
	plots := []*plot.Plot{t.ratePlot(), t.ectopyPlot(sheet, signal.V), t.ectopyPlot(sheet, signal.S)}
	shares := []float64{1 - 2*barShare, barShare, barShare}
	if lanes := t.Lanes(); len(lanes) > 0 {
		share := laneShare * (float64(len(lanes)) + 0.2)
		plots, shares = slices.Insert(plots, 1, t.eventPlot(sheet, lanes)), slices.Insert(shares, 1, share)
		shares[0] -= share
	}
	ticks := t.Ticks(t.span, int(area.W/14))
	canvases, indents := make([]draw.Canvas, len(plots)), make([]vg.Length, len(plots))
	row := area
	for i, p := range plots {
		last := i == len(plots)-1
		if row.H = shares[i] * (area.H - float64(len(plots)-1)*gap - axis); last {
			row.H += axis
		}
		t.setTimeAxis(p, ticks, last)
		canvases[i] = sheet.Canvas(row)
		indents[i] = p.DataCanvas(canvases[i]).Min.X
		row.Y += row.H + gap
	}
	right := plots[len(plots)-1].DataCanvas(canvases[len(plots)-1]).Max.X
	for i, p := range plots {
		p.Draw(draw.Crop(canvases[i], slices.Max(indents)-indents[i], right-p.DataCanvas(canvases[i]).Max.X, 0, 0))
	}
}

func (t trend) setTimeAxis(p *plot.Plot, ticks []holter.Tick, labelled bool) {
	limit(&p.X, t.Record.SecondsAt(t.span.Start), t.Record.SecondsAt(t.span.End))
	var marks plot.ConstantTicks
	for _, tick := range ticks {
		marks = append(marks, plot.Tick{Value: tick.Seconds, Label: tick.Label})
	}
	p.X.Tick.Marker, p.X.Padding, p.Y.Padding = marks, 0, 0
	if !labelled {
		// Only a tick with a label gets a grid line.
		p.X.Tick.Label.Color, p.X.Tick.Label.Font.Size, p.X.Tick.Length = color.Transparent, 0.01, 0
		return
	}
	if p.X.Label.Text = "Time from the start"; t.Record.HasClock {
		p.X.Label.Text = "Time of day"
	}
	p.X.Label.Text += "; each bar covers " + t.step
}

func (t trend) box(span signal.Span, low, high float64) box {
	return box{t.Record.SecondsAt(span.Start), t.Record.SecondsAt(span.End), low, high}
}

func (t trend) ratePlot() *plot.Plot {
	p := figure.NewPlot("", "", "Heart rate, /min")
	band, mean := boxes{ink: figure.Tint(figure.Muted, 0.28)}, curve{style: draw.LineStyle{Color: figure.Ink, Width: 0.7}}
	for _, period := range t.periods {
		each := t.box(period.Span, min(period.Lowest.Rate, period.Mean), max(period.Highest.Rate, period.Mean))
		band.each, mean.points = append(band.each, each), append(mean.points, plotter.XY{X: (each.left + each.right) / 2, Y: period.Mean})
	}
	p.Add(rules(), band, mean)
	p.Y.Min, p.Y.Max = holter.RateLimits(t.periods)
	p.Y.Tick.Marker = figure.RoundTicks(8)
	return p
}

func (t trend) eventPlot(sheet *figure.Sheet, lanes []holter.Lane) *plot.Plot {
	p := figure.NewPlot("", "", "")
	p.Add(rules())
	var names plot.ConstantTicks
	for i, lane := range lanes {
		row, marks := float64(len(lanes)-i), boxes{ink: figure.Muted}
		if lane.Urgent && !sheet.Mono {
			marks.ink = figure.Alarm
		}
		for _, kind := range lane.Kinds {
			for _, span := range t.Spans(kind) {
				if span.End >= t.span.Start && span.Start < t.span.End {
					marks.each = append(marks.each, t.box(span, row-0.36, row+0.36))
				}
			}
		}
		p.Add(marks)
		names = append(names, plot.Tick{Value: row, Label: lane.Name})
	}
	limit(&p.Y, 0.4, float64(len(lanes))+0.6)
	p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = names, 6.5
	return p
}

func (t trend) ectopyPlot(sheet *figure.Sheet, class signal.Class) *plot.Plot {
	p := figure.NewPlot("", "", class.String()+" beats")
	bars, most := boxes{ink: classInk(sheet, class)}, 4.0
	for _, period := range t.periods {
		if count := float64(period.Counts[class]); count > 0 {
			bars.each, most = append(bars.each, t.box(period.Span, 0, count)), math.Max(most, count)
		}
	}
	p.Add(rules(), bars)
	limit(&p.Y, 0, most)
	p.Y.Tick.Marker = figure.RoundTicks(3)
	return p
}

// WritePeriods writes a row for each period of a trend or of the hourly table.
func WritePeriods(table *figure.Table, f *holter.Findings, periods []holter.Period) error {
	err := table.Header("start", "end", "time", "beats", "N", "S", "V", "F", "Q", "rate_min", "rate_mean", "rate_max",
		"v_couplets", "v_runs", "v_tachycardias", "s_couplets", "s_runs", "s_tachycardias", "pauses", "af_seconds", "unreadable_seconds")
	for _, p := range periods {
		if err != nil {
			break
		}
		err = table.Seconds(f.Record.SecondsAt(p.Start), f.Record.SecondsAt(p.End)).Text(f.Time(p.Start)).Count(p.Beats()).Count(p.Counts[:]...).
			Number(p.Lowest.Rate, p.Mean, p.Highest.Rate).
			Count(p.Events[holter.VCouplet], p.Events[holter.VRun]+p.Events[holter.VT], p.Events[holter.VT]).
			Count(p.Events[holter.SCouplet], p.Events[holter.SRun]+p.Events[holter.SVT], p.Events[holter.SVT]).
			Count(p.Events[holter.Pause]).Number(p.AFSeconds, p.UnreadableSeconds).End()
	}
	return err
}
