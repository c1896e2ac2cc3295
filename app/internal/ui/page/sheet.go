package page

import (
	"context"
	"image"
	"image/color"
	"math"
	"slices"

	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

const lineSeconds = 60

// Sizes in layout units.
const (
	lowestLine  = 34
	gutter      = 76
	rulerHeight = 18
	tinyText    = 9
)

// linesIn returns a round number of minutes for a page of some height.
func linesIn(height float64) int {
	for _, lines := range [...]int{30, 20, 15, 10} {
		if float64(lines)*lowestLine <= height-rulerHeight {
			return lines
		}
	}
	return 5
}

// scene is what a page shows.
type scene struct {
	record *signal.Record
	labels *review.Labels
	lead   int
	// first is the minute of the top line, of so many lines.
	first, lines int
	// swing is the height of a line, in the lead's units.
	swing float64
	// inTrace is the seconds that the Trace view shows.
	inTrace [2]float64
	clock   bool
}

// line is one minute of a lead, less its median.
type line struct {
	record       *signal.Record
	lead, minute int
	values       []float32
	err          error
}

// sheet draws scenes into one image, and keeps the lines that it has read.
type sheet struct {
	surface.Board
	// tiny letters the ectopic beats.
	tiny  *raster.Font
	lines []line
	// area holds the lines, of which it shows count.
	area  image.Rectangle
	count int
}

func (p *sheet) draw(width, height int, s *scene, style paper.Style) *image.RGBA {
	if style.Scale != p.Style.Scale {
		p.tiny = raster.NewFont(style.Bold, tinyText*style.Scale)
	}
	p.Prepare(width, height, style)
	p.Fill(p.Bounds(), style.Band)
	p.area, p.count = image.Rect(p.Px(gutter), p.Px(rulerHeight), width-p.Px(8), height-p.Px(6)), s.lines
	if s.record == nil || s.lines == 0 || p.area.Dx() < lineSeconds {
		return p.Image()
	}
	p.read(s)
	p.drawRuler()
	for row := range p.count {
		p.drawBackground(s, row)
	}
	for row := range p.count {
		p.drawLine(s, row)
	}
	return p.Image()
}

// read fills the lines that are not at hand, on all cores, since filters take most of a turn's time.
func (p *sheet) read(s *scene) {
	if len(p.lines) != p.count {
		p.lines = make([]line, p.count)
	}
	_ = chunk.EachWith(context.Background(), p.count, nil, func(scratch *[]float64, row int) error {
		minute := s.first + row
		if l := &p.lines[minute%p.count]; l.record != s.record || l.lead != s.lead || l.minute != minute {
			l.record, l.lead, l.minute = s.record, s.lead, minute
			l.read(scratch)
		}
		return nil
	})
}

func (l *line) read(scratch *[]float64) {
	lead := l.record.Leads[l.lead]
	first := int64(math.Round(float64(l.minute) * lineSeconds * lead.Rate))
	count := int(max(0, min(int64(lineSeconds*lead.Rate)+1, lead.Samples-first)))
	samples := slices.Grow((*scratch)[:0], count)[:count]
	*scratch, l.values = samples, l.values[:0]
	if l.err = l.record.Read(l.lead, first, samples); l.err != nil {
		return
	}
	middle := quantiles(samples, 101, 0.5)[0]
	for _, value := range samples {
		l.values = append(l.values, float32(value-middle))
	}
}

// quantiles are judged from about so many of the valid values, and are 0 if there are none.
func quantiles(values []float64, enough int, shares ...float64) []float64 {
	some := make([]float64, 0, enough+1)
	for i := 0; i < len(values); i += len(values)/enough + 1 {
		if !math.IsNaN(values[i]) {
			some = append(some, values[i])
		}
	}
	slices.Sort(some)
	found := make([]float64, len(shares))
	for i := 0; i < len(shares) && len(some) > 0; i++ {
		found[i] = some[int(shares[i]*float64(len(some)-1))]
	}
	return found
}

// usualSwing returns a line's height at which ordinary beats leave room for ectopic ones.
func usualSwing(record *signal.Record, lead int) float64 {
	const places, seconds, room = 9, 3, 1.7
	swings := make([]float64, places)
	samples := make([]float64, int(seconds*record.Leads[lead].Rate)+1)
	for i := range swings {
		if record.Read(lead, record.Leads[lead].Samples*int64(i)/places, samples) == nil {
			ends := quantiles(samples, len(samples), 0, 1)
			swings[i] = ends[1] - ends[0]
		}
	}
	return room * max(0.3, quantiles(swings, 2*places, 0.5)[0])
}

func (p *sheet) x(seconds float64) int {
	return p.area.Min.X + int(min(max(seconds/lineSeconds, 0), 1)*float64(p.area.Dx()))
}

func (p *sheet) row(row int) image.Rectangle {
	return image.Rect(p.area.Min.X, p.area.Min.Y+row*p.area.Dy()/p.count, p.area.Max.X, p.area.Min.Y+(row+1)*p.area.Dy()/p.count)
}

func (p *sheet) timeAt(at image.Point, first int) float64 {
	row := max(0, (at.Y-p.area.Min.Y)*p.count/max(1, p.area.Dy()))
	return lineSeconds * (float64(first+row) + max(0, float64(at.X-p.area.Min.X))/float64(max(1, p.area.Dx())))
}

func (p *sheet) drawRuler() {
	for i, label := range [...]string{"0 s", "10", "20", "30", "40", "50"} {
		x := p.x(float64(10 * i))
		p.Fill(image.Rect(x, p.area.Min.Y-p.Px(3), x+p.Px(0.5), p.area.Max.Y), p.Grid())
		p.CenteredText(p.Small, label, x, p.area.Min.Y-p.Px(5), p.Style.Muted)
	}
}

// drawBackground marks what is unreadable, flutter, and what the Trace view shows.
func (p *sheet) drawBackground(s *scene, row int) {
	area, from := p.row(row), float64(s.first+row)*lineSeconds
	wash := func(start, end float64, ink color.NRGBA) {
		if end > from && start < from+lineSeconds {
			p.Fill(image.Rect(p.x(start-from), area.Min.Y, p.x(end-from)+1, area.Max.Y), ink)
		}
	}
	for _, span := range s.labels.Unreadable {
		wash(s.record.SecondsAt(span.Start), s.record.SecondsAt(span.End), raster.Faded(p.Style.Muted, 56))
	}
	for _, span := range s.labels.Flutter {
		wash(s.record.SecondsAt(span.Start), s.record.SecondsAt(span.End), raster.Faded(p.Style.Alarm, 48))
	}
	if s.inTrace[1]-s.inTrace[0] < lineSeconds {
		wash(s.inTrace[0], s.inTrace[1], raster.Faded(p.Style.Accent, 26))
	}
}

func (p *sheet) drawLine(s *scene, row int) {
	l, area, from := &p.lines[(s.first+row)%p.count], p.row(row), float64(s.first+row)*lineSeconds
	if from >= s.record.Seconds() {
		return
	}
	baseline, rate := area.Min.Y+area.Dy()*3/5, s.record.Leads[s.lead].Rate
	at := raster.Placement{X: float64(area.Min.X), Step: float64(area.Dx()) / lineSeconds / rate, Y: float64(baseline), Scale: -float64(area.Dy()) / s.swing}
	p.Clip(p.Bounds())
	p.Text(p.Small, s.time(from), p.Px(6), baseline+p.Px(3), p.Style.Muted)
	if l.err != nil {
		p.Text(p.Small, l.err.Error(), area.Min.X, baseline, p.Style.Alarm)
		return
	}
	if row == 0 && s.record.Leads[s.lead].Units == signal.Millivolts {
		x := area.Min.X - p.Px(7)
		p.Fill(image.Rect(x, baseline+int(at.Scale), x+p.Px(2), baseline), p.Style.Trace)
		p.Text(p.Small, "1 mV", x-p.Px(34), p.area.Min.Y-p.Px(5), p.Style.Muted)
	}
	reach := area.Inset(-area.Dy() / 2).Intersect(p.area.Inset(-p.Px(6)))
	p.Clip(reach)
	p.Line(l.values, at, raster.Pen{Ink: p.Style.Trace, Width: 0.9 * p.Style.Scale})
	for _, beat := range s.labels.Within(signal.Span{Start: s.record.SampleAt(from), End: s.record.SampleAt(from + lineSeconds)}) {
		if beat.Class != signal.N {
			p.drawEctopic(l, beat.Class, s.record.SecondsAt(beat.Sample)-from, at, area, reach)
		}
	}
}

// drawEctopic draws the beat at so many seconds into a line again in its class's colour, and letters it.
func (p *sheet) drawEctopic(l *line, class signal.Class, seconds float64, at raster.Placement, area, reach image.Rectangle) {
	ink, from, to := p.Style.Classes[class], seconds-strip.BeforeBeat, seconds+strip.AfterBeat
	index := func(seconds float64) int { return min(max(0, int(seconds*l.record.Leads[l.lead].Rate)), len(l.values)) }
	at.X += float64(index(from)) * at.Step
	p.Clip(image.Rect(p.x(from)-1, reach.Min.Y, p.x(to)+2, reach.Max.Y))
	p.Line(l.values[index(from):index(to)], at, raster.Pen{Ink: ink, Width: 1.5 * p.Style.Scale})
	p.Clip(p.Bounds())
	p.Text(p.tiny, class.String(), p.x(seconds)+p.Px(2.5), area.Min.Y+p.Px(tinyText), ink)
}
