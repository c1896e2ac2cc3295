package strip

import (
	"errors"
	"math"
	"slices"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
)

// TwelveLeadSeconds is the length of the usual twelve-lead page.
const TwelveLeadSeconds = 10

// StandardLeads returns the record's I, II, III, aVR, aVL, aVF and V1 to V6, or
// nil unless it has them all.
func StandardLeads(record *signal.Record) []int {
	var leads []int
	for wanted := range twelvelead.StandardLeads {
		lead := slices.IndexFunc(record.Leads, func(lead signal.Lead) bool {
			// An inverted aVR takes aVR's place, under its own name.
			number, ok := twelvelead.LeadNumber(strings.ReplaceAll(lead.Name, "-", ""))
			return ok && number == wanted
		})
		if lead < 0 {
			return nil
		}
		leads = append(leads, lead)
	}
	return leads
}

// DrawTwelveLead draws three rows of four leads, each column a later quarter of
// the strip, above a rhythm strip of II. The strip's Leads are the twelve in
// standard order, with -1 for one that is absent. Ten seconds at 25 mm/s take
// 260 mm, and a height of 120 mm or more suits; less width shortens the strip.
func (s Strip) DrawTwelveLead(sheet *figure.Sheet, area figure.Rect) error {
	const rows, columns = 3, 4
	leads := s.Leads
	if len(leads) != rows*columns || slices.Max(leads) < 0 {
		return errors.New("the 3 × 4 layout takes the twelve standard leads")
	}
	s, err := s.settled()
	if err != nil {
		return err
	}
	s.Length = min(s.Length, SecondsIn(area.W, s.Speed))
	rowHeight := bigBox * math.Floor((area.H-axisHeight-s.labelHeight())/(rows+1)/bigBox)
	if s.Length <= 0 || rowHeight < 2*bigBox {
		return errors.New("twelve leads do not fit; choose a larger figure")
	}
	paper := figure.Rect{X: area.X, Y: area.Y + s.labelHeight(), W: PulseWidth + wholeBoxes(s.Length*s.Speed), H: (rows + 1) * rowHeight}
	Grid(sheet, paper)
	baseline := func(row int) float64 {
		return paper.Y + float64(row)*rowHeight + bigBox*math.Round(0.58*rowHeight/bigBox)
	}
	for row := range rows + 1 {
		Pulse(sheet, figure.Pt(paper.X, baseline(row)), s.Speed, s.Gain)
	}
	whole := ruler{left: paper.X + PulseWidth, from: s.From, seconds: s.Length, speed: s.Speed}
	for i, lead := range leads {
		from := s.From + float64(i/rows)*s.Length/columns
		if err := s.drawPart(sheet, paper, ruler{whole.x(from), from, s.Length / columns, s.Speed}, baseline(i%rows), lead); err != nil {
			return err
		}
	}
	s.drawLabels(sheet, whole, paper.Y)
	s.drawAxis(sheet, whole, paper)
	rhythm := leads[1]
	if rhythm < 0 {
		rhythm = leads[slices.IndexFunc(leads, func(lead int) bool { return lead >= 0 })]
	}
	return s.drawPart(sheet, paper, whole, baseline(rows), rhythm)
}

func (s Strip) drawPart(sheet *figure.Sheet, paper figure.Rect, part ruler, baseline float64, lead int) error {
	if lead < 0 {
		return nil
	}
	read, err := readTrace(s.Record, lead, part.from, part.seconds)
	if err != nil {
		return err
	}
	_, middle, _ := read.levels()
	sheet.Stroke(TracePen, read.path(placement{
		left: part.left, zero: baseline + middle*s.Gain, speed: s.Speed, gain: s.Gain, top: paper.Y, bottom: paper.Bottom(),
	}))
	if part.from > s.From {
		for _, side := range []float64{-1, 1} {
			sheet.Line(TracePen, figure.Pt(part.left, baseline+2*side), figure.Pt(part.left, baseline+4.5*side))
		}
	}
	sheet.Text(leadFont, figure.Pt(part.left+1, baseline-min(11, paper.H/8-2)), standardName(s.Record.LeadName(lead)))
	return nil
}

// standardName writes "avr" and "AVR" as cardiologists do.
func standardName(name string) string {
	if len(name) > 3 {
		return name
	}
	return strings.Replace(strings.ToUpper(name), "AV", "aV", 1)
}
