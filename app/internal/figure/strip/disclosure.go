package strip

import (
	"cmp"
	"fmt"
	"math"

	"ecgdesk/app/internal/figure"
	"ecgdesk/signal"
)

// The layout of full disclosure.
const (
	disclosureSeconds = 60
	disclosureLines   = 30
	disclosureGain    = 2.5
	timeColumn        = 15.0
)

// The part of the trace that takes a beat's colour, in seconds around its mark.
const (
	BeforeBeat = 0.1
	AfterBeat  = 0.3
)

// Disclosure returns the strip's first lead at a minute a line, with ectopic
// beats in colour and lettered. The speed follows from the width, which is A4's
// unless it is given.
func (s Strip) Disclosure(size figure.Size) (figure.Figure, error) {
	s.Gain = cmp.Or(s.Gain, disclosureGain)
	s, err := s.settled()
	if err != nil {
		return figure.Figure{}, err
	}
	size = figure.Size{W: cmp.Or(size.W, figure.A4.W), H: cmp.Or(size.H, figure.A4.H)}
	frame := newFrame(s, size)
	s.Leads, s.Speed = s.Leads[:1], math.Floor((frame.width-timeColumn)/disclosureSeconds*20)/20
	s.Filters = s.Record.LeadName(s.Leads[0]) + " · " + s.Filters
	frame = newFrame(s, size)
	height := size.H - frame.top() - frame.margin
	perPage := min(disclosureLines, int(height/(3*s.Gain)))
	if s.Speed < slowest || perPage < 1 {
		return figure.Figure{}, fmt.Errorf("%.0f × %.0f mm cannot hold a minute at %g mm/mV; choose a larger figure", size.W, size.H, s.Gain)
	}
	lines := max(1, int(math.Ceil(s.Length/disclosureSeconds-1e-6)))
	return frame.paged(size, lines, perPage, func(sheet *figure.Sheet, line int) error {
		row := figure.Rect{X: frame.margin, Y: frame.top(), W: frame.width, H: height}.Cell(line%perPage, 1, perPage, 0)
		before := float64(line) * disclosureSeconds
		return s.drawMinute(sheet, row, ruler{row.X + timeColumn, s.From + before, min(disclosureSeconds, s.Length-before), s.Speed})
	}), nil
}

func (s Strip) drawMinute(sheet *figure.Sheet, row figure.Rect, line ruler) error {
	read, err := readTrace(s.Record, s.Leads[0], line.from, line.seconds)
	if err != nil {
		return err
	}
	_, middle, _ := read.levels()
	baseline := row.Y + 0.65*row.H
	at := placement{left: line.left, zero: baseline + middle*s.Gain, speed: s.Speed, gain: s.Gain, top: row.Y - row.H/4, bottom: row.Bottom() + row.H/4, column: 0.1}
	pen := figure.Pen{Color: figure.Ink, Width: 0.11}
	sheet.Text(noteFont, figure.Pt(row.X, baseline+0.8), s.time(line.from, 0))
	x := line.left - 3.2
	sheet.Line(pen, figure.Pt(x, baseline), figure.Pt(x+0.6, baseline), figure.Pt(x+0.6, baseline-s.Gain),
		figure.Pt(x+1.8, baseline-s.Gain), figure.Pt(x+1.8, baseline), figure.Pt(x+2.4, baseline))
	sheet.Stroke(pen, read.path(at))
	for _, mark := range s.marksOn(line) {
		if class, isBeat := mark.Code.Class(); isBeat && class != signal.N {
			seconds, ink := s.Record.SecondsAt(mark.Sample), classInk(sheet, class)
			sheet.Stroke(figure.Pen{Color: ink, Width: 0.2}, read.part(seconds-line.from-BeforeBeat, seconds-line.from+AfterBeat).path(at))
			sheet.Text(figure.Font{Size: 4, Bold: true, Color: ink, Align: figure.Centre}, figure.Pt(line.x(seconds), row.Y+1), class.String())
		}
	}
	return nil
}

// part returns the values between two times, which count as start does.
func (t trace) part(from, to float64) trace {
	index := func(seconds float64) int { return min(max(0, int((seconds-t.start)*t.rate)), len(t.values)) }
	first := index(from)
	return trace{t.values[first:index(to)], t.start + float64(first)/t.rate, t.rate}
}
