package strip

import (
	"fmt"
	"math"

	"ecgdesk/app/internal/figure"
)

const (
	axisHeight = 4.0
	// A lane is as high as its signal needs, from lowestLane to tallestSwing mV.
	lowestLane, tallestSwing = 15.0, 8.0
	// otherLane is the height of a signal that is no voltage.
	otherLane = 20.0
	// nameRoom lies above the calibration pulse, for the lead's name.
	nameRoom = 4.0
)

// Lines is a strip wrapped into lines of equal height.
type Lines struct {
	Strip
	Count int
	// seconds is the length of a full line.
	seconds float64
	lanes   []float64
}

// SecondsIn returns how much of a strip fits in a width, in whole big boxes.
func SecondsIn(width, speed float64) float64 {
	return bigBox * math.Floor((width-PulseWidth)/bigBox+1e-6) / speed
}

// Wrap lays the strip out in lines that fit within a size, whose height may be
// 0 for no limit. It reads the signal, to give each lead the room that it needs.
func (s Strip) Wrap(within figure.Size) (*Lines, error) {
	s, err := s.settled()
	if err != nil {
		return nil, err
	}
	lines := &Lines{Strip: s, seconds: SecondsIn(within.W, s.Speed), lanes: make([]float64, len(s.Leads))}
	if lines.seconds <= 0 {
		return nil, fmt.Errorf("%.0f mm leaves no room for a trace; choose a wider figure", within.W)
	}
	if lines.seconds > 1 && s.Length > lines.seconds {
		lines.seconds = math.Floor(lines.seconds + 1e-6)
	}
	lines.Count = max(1, int(math.Ceil(s.Length/lines.seconds-1e-6)))
	if most := figure.MaxPages * 12; lines.Count > most {
		return nil, fmt.Errorf("the strip would take %d lines, and the limit is %d; choose a shorter stretch or a lower speed", lines.Count, most)
	}
	if err := lines.measureLanes(); err != nil {
		return nil, err
	}
	return lines, lines.squeeze(within.H)
}

func (l *Lines) measureLanes() error {
	// A long strip is judged by some of its lines.
	const enough = 40
	for i, lead := range l.Leads {
		l.lanes[i] = otherLane
		if !l.isVoltage(lead) {
			continue
		}
		height := lowestLane
		for line := 0; line < l.Count; line += l.Count/enough + 1 {
			from, seconds := l.stretch(line)
			read, err := readTrace(l.Record, lead, from, seconds)
			if err != nil {
				return err
			}
			low, middle, high := read.levels()
			height = max(height, max((high-middle)*l.Gain+1, l.Gain+nameRoom)+(middle-low)*l.Gain+1)
		}
		l.lanes[i] = wholeBoxes(min(height, max(lowestLane, tallestSwing*l.Gain)))
	}
	return nil
}

// squeeze lowers the tallest lanes until a line fits. Traces then overlap, as on any ECG paper.
func (l *Lines) squeeze(height float64) error {
	for height > 0 && l.Height() > height+1e-6 {
		tallest := 0
		for i, lane := range l.lanes {
			if lane > l.lanes[tallest] {
				tallest = i
			}
		}
		if l.lanes[tallest] <= 2*bigBox {
			return fmt.Errorf("the leads take %.0f mm, and the figure leaves %.0f mm; choose fewer leads or a taller figure", l.Height(), height)
		}
		l.lanes[tallest] -= bigBox
	}
	return nil
}

func (l *Lines) stretch(line int) (from, seconds float64) {
	before := float64(line) * l.seconds
	return l.From + before, min(l.seconds, l.Length-before)
}

// Width returns the width of the first line.
func (l *Lines) Width() float64 { return PulseWidth + wholeBoxes(min(l.seconds, l.Length)*l.Speed) }

// Height returns the height of each line, with its labels and its time axis.
func (l *Lines) Height() float64 { return l.labelHeight() + l.paperHeight() + axisHeight }

func (l *Lines) paperHeight() (height float64) {
	for _, lane := range l.lanes {
		height += lane
	}
	return height
}

// Draw draws one line from its top left corner.
func (l *Lines) Draw(sheet *figure.Sheet, corner figure.Point, line int) error {
	from, seconds := l.stretch(line)
	paper := figure.Rect{X: corner.X, Y: corner.Y + l.labelHeight(), W: l.Width(), H: l.paperHeight()}
	Grid(sheet, paper)
	lane := paper
	for i, lead := range l.Leads {
		read, err := readTrace(l.Record, lead, from, seconds)
		if err != nil {
			return err
		}
		lane.H = l.lanes[i]
		l.drawLane(sheet, paper, lane, lead, read)
		lane.Y += lane.H
	}
	ruler := ruler{left: paper.X + PulseWidth, from: from, seconds: seconds, speed: l.Speed}
	l.drawLabels(sheet, ruler, paper.Y)
	l.drawAxis(sheet, ruler, paper)
	return nil
}

func (l *Lines) drawLane(sheet *figure.Sheet, paper, lane figure.Rect, lead int, read trace) {
	low, middle, high := read.levels()
	at := placement{left: lane.X + PulseWidth, speed: l.Speed, gain: l.Gain, top: paper.Y, bottom: paper.Bottom()}
	name := l.Record.LeadName(lead)
	if l.isVoltage(lead) {
		baseline := lane.Y + baselineIn(lane.H, (high-middle)*l.Gain, (middle-low)*l.Gain, l.Gain)
		at.zero = baseline + middle*l.Gain
		foot := min(lane.Bottom(), max(baseline, lane.Y+math.Ceil(l.Gain)+nameRoom))
		Pulse(sheet, figure.Pt(lane.X, foot), l.Speed, l.Gain)
	} else {
		at.gain = (lane.H - nameRoom - 2) / max(high-low, 1e-9)
		at.zero = lane.Bottom() - 1 + low*at.gain
		name += fmt.Sprintf(", %.4g to %.4g %s", low, high, l.Record.Leads[lead].Units)
	}
	sheet.Stroke(TracePen, read.path(at))
	sheet.Text(leadFont, figure.Pt(lane.X+0.8, lane.Y+nameRoom-0.9), leadFont.Fit(name, lane.W-1))
}

// baselineIn returns how far below a lane's top its baseline lies, in whole
// millimetres, given how far the trace reaches above and below that.
func baselineIn(height, above, below, gain float64) float64 {
	if above+below > height {
		return math.Round(height * min(max(above/(above+below), 0.25), 0.75))
	}
	above = min(max(above, gain+nameRoom-1), height-below)
	return math.Round(above + (height-above-below)/2)
}
