// Package page lays a resting ECG out on one sheet: its findings, the 3 × 4
// layout and the median beats, true to scale.
package page

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ecgdesk/app/internal/about"
	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
)

// Report is what the page shows.
type Report struct {
	Record *signal.Record
	// Shown, unless nil, is drawn in the record's place, and Filters names its filters.
	Shown   *signal.Record
	Filters string
	ECG     *twelvelead.ECG
	Result  diagnosis.Result
	// Explained is the rank of the diagnosis whose votes are listed.
	Explained int
	// Corrected is set when a reader has moved the boundaries.
	Corrected      bool
	SeenInTraining bool
}

// Lengths in millimetres. The width holds ten seconds and a calibration pulse.
const (
	width         = 260
	margin        = 8
	headerHeight  = 13
	findingHeight = 40
	stripHeight   = 106
	medianHeight  = 25
)

var (
	titleFont   = figure.Font{Size: 11, Bold: true}
	headingFont = figure.Font{Size: 7.5, Bold: true}
	textFont    = figure.Font{Size: 7.5}
	noteFont    = figure.Font{Size: 6.5, Color: figure.Muted}
)

// Figure returns the page, on paper turned on its side. A side of 0 is A4's.
func (r Report) Figure(paper figure.Size) (figure.Figure, error) {
	a4 := figure.A4.Landscape()
	paper = figure.Size{W: cmp.Or(paper.W, a4.W), H: cmp.Or(paper.H, a4.H)}.Landscape()
	if paper.W < width+margin || paper.H < a4.H {
		return figure.Figure{}, errors.New("the twelve-lead page is true to scale and does not fit; choose A4, Letter or a larger size")
	}
	return figure.Figure{Title: "Twelve-lead ECG of " + r.Record.Name, Size: paper, Pages: []figure.Page{r.draw}}, nil
}

func (r Report) draw(sheet *figure.Sheet) error {
	area := figure.Rect{X: (sheet.W - width) / 2, Y: margin, W: width}
	next := func(height float64) figure.Rect {
		area.Y, area.H = area.Bottom(), height
		return area
	}
	r.drawHeader(sheet, next(headerHeight))
	r.drawFindings(sheet, next(findingHeight))
	traces, err := r.drawTraces(sheet, next(stripHeight))
	if err != nil {
		return err
	}
	r.drawMedians(sheet, next(medianHeight))
	r.drawFooter(sheet, next(0), traces.Scale())
	return nil
}

func (r Report) drawHeader(sheet *figure.Sheet, area figure.Rect) {
	name := r.Record.Name
	if r.Record.Synthetic {
		name += " (synthetic)"
	}
	when := timetext.Clock(r.Record, r.ECG.From, 0) + " to " + timetext.Clock(r.Record, r.ECG.To, 0)
	if r.Record.HasDate {
		when = r.Record.Start.Format("2006-01-02") + " (start), " + when
	}
	facts := figure.Font{Size: 9, Align: figure.Right}
	taken := sheet.Text(facts, figure.Pt(area.Right(), area.Y+3), diagnosis.DescribePatient(r.ECG.Patient)+" · "+when)
	sheet.Text(titleFont, figure.Pt(area.X, area.Y+3), titleFont.Fit("Resting ECG: "+name, area.W-taken-5))

	headline, font := r.Result.Headline(), figure.Font{Size: 10, Bold: true}
	if len(r.Result.Flags) > 0 {
		font.Color = figure.Alarm
	}
	font.Size *= min(1, area.W/font.Width(headline))
	sheet.Text(font, figure.Pt(area.X, area.Y+8.5), headline)
	sheet.Line(figure.Pen{Color: figure.Rule, Width: 0.2}, figure.Pt(area.X, area.Y+10.5), figure.Pt(area.Right(), area.Y+10.5))
}

func (r Report) drawTraces(sheet *figure.Sheet, area figure.Rect) (strip.Strip, error) {
	shown := r.Record
	if r.Shown != nil {
		shown = r.Shown
	}
	s := strip.Strip{Record: twelvelead.Complete(shown), Filters: r.Filters, From: r.ECG.From, Length: r.ECG.To - r.ECG.From}
	if s.Length <= 0 {
		return s, nil
	}
	if places := diagnosis.Grid(r.ECG); places != nil {
		s.Leads = places
		return s, s.DrawTwelveLead(sheet, area)
	}
	// Fewer leads are stacked: as many as fit.
	for count := min(len(r.ECG.Leads), 6); ; count-- {
		s.Leads = []int{0, 1, 2, 3, 4, 5}[:count]
		lines, err := s.Wrap(figure.Size{W: area.W, H: area.H})
		if err == nil {
			return s, lines.Draw(sheet, figure.Pt(area.X, area.Y), 0)
		}
		if count == 1 {
			return s, err
		}
	}
}

// drawMedians draws the beats side by side, each with ticks at its boundaries.
func (r Report) drawMedians(sheet *figure.Sheet, area figure.Rect) {
	if !r.ECG.Bounds.QRS.Found() {
		return
	}
	leads := r.ECG.Leads[:min(len(r.ECG.Leads), twelvelead.StandardLeads)]
	strip.Grid(sheet, area)
	from, to := diagnosis.MedianSpan(r.ECG)
	cell := (area.W - strip.PulseWidth) / twelvelead.StandardLeads
	speed, gain := r.medianScale()
	strip.Pulse(sheet, figure.Pt(area.X, area.Y+15), speed, gain)
	b := r.ECG.Bounds
	for i, lead := range leads {
		left := area.X + strip.PulseWidth + float64(i)*cell
		x := func(ms float64) float64 { return left + (cell-(to-from)/1000*speed)/2 + (ms-from)/1000*speed }
		sheet.Text(headingFont, figure.Pt(left+0.5, area.Y+3), headingFont.Fit(lead.Name, cell))
		if lead.Median == nil {
			continue
		}
		middle := (slices.Max(lead.Median) + slices.Min(lead.Median)) / 2
		y := func(mV float64) float64 {
			return min(max(area.Y+area.H/2-(mV-middle)*gain, area.Y), area.Bottom())
		}
		var points []figure.Point
		for ms := from; ms <= to; ms += 1000 / twelvelead.Rate {
			points = append(points, figure.Pt(x(ms), y(lead.At(ms))))
		}
		sheet.Line(strip.TracePen, points...)
		for _, wave := range []twelvelead.Extent{b.P, b.QRS, {Onset: b.T.End, End: b.T.End}} {
			for _, ms := range []float64{wave.Onset, wave.End} {
				if wave.Found() {
					sheet.Line(figure.Pen{Color: tickColor, Width: 0.2}, figure.Pt(x(ms), y(lead.Level)-2), figure.Pt(x(ms), y(lead.Level)+2))
				}
			}
		}
	}
}

// medianScale halves the usual speed or gain where the beats would not fit.
func (r Report) medianScale() (speed, gain float64) {
	speed, gain = strip.DefaultSpeed, strip.DefaultGain
	if from, to := diagnosis.MedianSpan(r.ECG); (to-from)/1000*speed > (width-strip.PulseWidth)/twelvelead.StandardLeads {
		speed /= 2
	}
	tallest := 0.0
	for _, lead := range r.ECG.Leads {
		if lead.Median != nil {
			tallest = math.Max(tallest, slices.Max(lead.Median)-slices.Min(lead.Median))
		}
	}
	for gain > strip.DefaultGain/4 && tallest*gain > medianHeight {
		gain /= 2
	}
	return speed, gain
}

func (r Report) drawFooter(sheet *figure.Sheet, area figure.Rect, scale string) {
	speed, gain := r.medianScale()
	notes := []string{"Traces: " + scale + "."}
	if r.ECG.Bounds.QRS.Found() {
		boundaries := "measured boundaries"
		if r.Corrected {
			boundaries = "boundaries corrected by the reader"
		}
		notes = append(notes, fmt.Sprintf("Median beats: %g mm/s · %g mm/mV, %s.", speed, gain, boundaries))
	}
	if derived := diagnosis.DerivedLeads(r.ECG); derived != "" {
		notes = append(notes, derived)
	}
	if r.SeenInTraining {
		notes = append(notes, diagnosis.TrainingNote)
	}
	top := area.Y + 0.5
	top += sheet.Paragraph(noteFont, figure.Pt(area.X, top), area.W, strings.Join(notes, " "))
	sheet.Paragraph(figure.Font{Size: 6.5, Bold: true}, figure.Pt(area.X, top), area.W, r.Result.Model.Limits()+" "+about.Disclaimer)
}
