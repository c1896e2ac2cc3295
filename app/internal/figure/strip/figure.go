package strip

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/recording"
)

const (
	lineGap = 3.0
	// usualSeconds fit on a line unless the figure's width is given.
	usualSeconds = 10
)

var (
	titleFont   = figure.Font{Size: 8, Bold: true}
	captionFont = figure.Font{Size: 8}
	scaleFont   = figure.Font{Size: 7.5}
)

// frame is the text around a strip that is a figure by itself.
type frame struct {
	strip          Strip
	width, margin  float64
	caption, scale []string
}

// newFrame leaves a margin that printers can reach on a whole sheet of paper.
func newFrame(strip Strip, size figure.Size) frame {
	f := frame{strip: strip, margin: 3}
	if turned := size.Landscape(); turned == figure.A4.Landscape() || turned == figure.Letter.Landscape() {
		f.margin = 9
	}
	return f.withWidth(size.W - 2*f.margin)
}

func (f frame) withWidth(width float64) frame {
	f.width, f.caption, f.scale = width, captionFont.Wrap(f.strip.Caption, width), nil
	if titleFont.Width(f.strip.title())+scaleFont.Width(f.strip.Scale())+15 > width {
		f.scale = scaleFont.Wrap(f.strip.Scale(), width)
	}
	return f
}

// top returns where the first line of the strip begins.
func (f frame) top() float64 {
	return f.margin + titleFont.Leading() + float64(len(f.caption)+len(f.scale))*captionFont.Leading() + 0.8
}

func (f frame) draw(sheet *figure.Sheet, page, pages int) {
	at, title := figure.Pt(f.margin, f.margin+0.75*titleFont.Leading()), f.strip.title()
	if pages > 1 {
		title += fmt.Sprintf(" · %d/%d", page+1, pages)
	}
	sheet.Text(titleFont, at, titleFont.Fit(title, f.width))
	if f.scale == nil {
		sheet.Text(scaleFont.Aligned(figure.Right), figure.Pt(at.X+f.width, at.Y), f.strip.Scale())
	}
	for _, line := range f.scale {
		at.Y += captionFont.Leading()
		sheet.Text(scaleFont, at, line)
	}
	for _, line := range f.caption {
		at.Y += captionFont.Leading()
		sheet.Text(captionFont, at, line)
	}
}

// Figure returns the strip on as many lines and pages as it takes. A size
// without a width holds ten seconds a line, and one without a height is as tall
// as its lines, up to the height of A4 on its side.
func (s Strip) Figure(size figure.Size) (figure.Figure, error) {
	const narrowest = 60
	s, err := s.settled()
	if err != nil {
		return figure.Figure{}, err
	}
	frame := newFrame(s, size)
	if size.W == 0 {
		lineWidth := min(s.Length*s.Speed, usualSeconds*max(s.Speed, DefaultSpeed))
		frame = frame.withWidth(max(narrowest, PulseWidth+wholeBoxes(lineWidth)))
		size.W = frame.width + 2*frame.margin
	}
	around := frame.top() + frame.margin
	within := figure.Size{W: frame.width}
	if size.H > 0 {
		within.H = max(1, size.H-around)
	}
	lines, err := s.Wrap(within)
	if err != nil {
		return figure.Figure{}, err
	}
	pitch := lines.Height() + lineGap
	perPage := min(lines.Count, max(1, int((cmp.Or(size.H, figure.A4.W)-around+lineGap)/pitch+1e-6)))
	size.H = cmp.Or(size.H, around+float64(perPage)*pitch-lineGap)
	return frame.paged(size, lines.Count, perPage, func(sheet *figure.Sheet, line int) error {
		return lines.Draw(sheet, figure.Pt(frame.margin, frame.top()+float64(line%perPage)*pitch), line)
	}), nil
}

func (f frame) paged(size figure.Size, lines, perPage int, drawLine func(*figure.Sheet, int) error) figure.Figure {
	pages := make([]figure.Page, (lines+perPage-1)/perPage)
	for page := range pages {
		pages[page] = func(sheet *figure.Sheet) error {
			f.draw(sheet, page, len(pages))
			for line := page * perPage; line < min(lines, (page+1)*perPage); line++ {
				if err := drawLine(sheet, line); err != nil {
					return err
				}
			}
			return nil
		}
	}
	return figure.Figure{Title: f.strip.title(), Size: size, Pages: pages, Numbers: f.strip.writeSamples}
}

// TwelveLeadFigure returns a page of the 3 × 4 layout for each ten seconds.
func (s Strip) TwelveLeadFigure(size figure.Size) (figure.Figure, error) {
	const usualHeight = 135
	if s.Leads = StandardLeads(s.Record); s.Leads == nil {
		return figure.Figure{}, fmt.Errorf("%s lacks some of the twelve standard leads; draw it as a strip", recording.Title(s.Record))
	}
	s, err := s.settled()
	if err != nil {
		return figure.Figure{}, err
	}
	frame := newFrame(s, size)
	if size.W == 0 {
		frame = frame.withWidth(PulseWidth + wholeBoxes(TwelveLeadSeconds*s.Speed))
		size.W = frame.width + 2*frame.margin
	}
	size.H = cmp.Or(size.H, frame.top()+bigBox*4*math.Ceil(usualHeight/4*max(1, s.Gain/DefaultGain)/bigBox)+s.labelHeight()+axisHeight+frame.margin)
	area := figure.Rect{X: frame.margin, Y: frame.top(), W: frame.width, H: size.H - frame.top() - frame.margin}
	seconds := min(TwelveLeadSeconds, max(SecondsIn(area.W, s.Speed), 0.1))
	pages := int(math.Ceil(s.Length/seconds - 1e-6))
	if pages > figure.MaxPages {
		return figure.Figure{}, figure.TooManyPages(pages)
	}
	return frame.paged(size, max(1, pages), 1, func(sheet *figure.Sheet, page int) error {
		part := s
		part.From += float64(page) * seconds
		part.Length = min(seconds, s.From+s.Length-part.From)
		return part.DrawTwelveLead(sheet, area)
	}), nil
}

// writeSamples gives a row for each sample of the fastest lead. A slower lead
// has empty cells between its own samples.
func (s Strip) writeSamples(table *figure.Table) error {
	const block = 1 << 14
	header, rate := []string{"seconds"}, 0.0
	for _, lead := range s.Leads {
		header = append(header, s.Record.LeadName(lead)+" ("+cmp.Or(s.Record.Leads[lead].Units, "units unknown")+")")
		rate = max(rate, s.Record.Leads[lead].Rate)
	}
	err := table.Header(header...)
	end := int64(math.Ceil((s.From+s.Length)*rate - 1e-6))
	for first := int64(math.Ceil(s.From*rate - 1e-6)); first < end && err == nil; first += block {
		err = s.writeRows(table, rate, first, min(block, end-first))
	}
	return err
}

func (s Strip) writeRows(table *figure.Table, rate float64, first, count int64) error {
	columns := make([][]float64, len(s.Leads))
	for i, lead := range s.Leads {
		read, err := readTrace(s.Record, lead, (float64(first)-0.5)/rate, float64(count)/rate)
		if err != nil {
			return err
		}
		columns[i] = slices.Repeat([]float64{math.NaN()}, int(count))
		for j, value := range read.values {
			if row := int((read.start + float64(j)/read.rate) * rate); row < len(columns[i]) {
				columns[i][row] = value
			}
		}
	}
	for row := range count {
		table.Seconds(float64(first+row) / rate)
		for _, column := range columns {
			table.Number(column[row])
		}
		if err := table.End(); err != nil {
			return err
		}
	}
	return nil
}
