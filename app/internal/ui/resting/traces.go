package resting

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/filter"
)

// The paper, in millimetres.
const (
	speed, usualGain = 25, 10
	pulseWidth       = 10
	paperWidth       = pulseWidth + speed*twelvelead.Seconds
)

// traces draws the 3 × 4 layout above a rhythm strip, or fewer leads one below another.
type traces struct {
	pad
	view *view
	// ecg is the one that samples belongs to, which holds its leads as filtered.
	ecg     *twelvelead.ECG
	samples [][]float32
	filters string
	// places holds where each lead was last drawn.
	places []place
}

type place struct {
	image.Rectangle
	lead int
}

func newTraces(v *view) *traces {
	t := &traces{view: v}
	t.draw = t.drawAll
	t.ExtendBaseWidget(t)
	return t
}

// gain is the window's, in mm/mV.
func (t *traces) gain() float64 { return t.view.host.Viewport().Gain }

// read fetches the stretch as the display's filters show it.
func (t *traces) read() {
	h, ecg := t.view.host, t.view.measured
	if ecg == nil {
		return
	}
	shown, filters := twelvelead.Complete(h.Filtered()), h.Display().Describe(h.Record())
	samples := make([][]float32, len(ecg.Leads))
	h.Go(host.Job{
		Key: jobKey + " traces",
		Work: func(context.Context, chunk.Progress) error {
			values := make([]float64, pixel((ecg.To-ecg.From)*twelvelead.Rate))
			for lead := range samples {
				if err := filter.ReadAt(shown, lead, twelvelead.Rate, int64(math.Round(ecg.From*twelvelead.Rate)), values); err != nil {
					return err
				}
				samples[lead] = raster.Narrow(values)
			}
			return nil
		},
		Done: func() {
			t.ecg, t.samples, t.filters = ecg, samples, filters
			t.Refresh()
		},
	})
}

// rows returns the leads of each row, with -1 for one that is absent.
func (t *traces) rows() (rows [][]int) {
	const gridRows, mostStacked = 3, 6
	grid := diagnosis.Grid(t.ecg)
	if grid == nil {
		for lead := range min(len(t.ecg.Leads), mostStacked) {
			rows = append(rows, []int{lead})
		}
		return rows
	}
	rows = make([][]int, gridRows)
	for number, lead := range grid {
		rows[number%gridRows] = append(rows[number%gridRows], lead)
	}
	return append(rows, []int{firstLead(t.ecg)})
}

func (t *traces) drawAll(area image.Rectangle) {
	if t.places = t.places[:0]; t.ecg == nil || t.ecg != t.view.measured {
		return
	}
	millimetre, rows := float64(area.Dx())/paperWidth, t.rows()
	height := float64(area.Dy()) / float64(len(rows))
	t.grid(area, 0, 0, millimetre)
	for row, leads := range rows {
		top := height * float64(row)
		baseline := millimetre * math.Round((top+0.58*height)/millimetre)
		t.drawPulse(baseline, millimetre)
		for column, lead := range leads {
			seconds := (t.ecg.To - t.ecg.From) / float64(len(leads))
			left := (pulseWidth + speed*seconds*float64(column)) * millimetre
			if lead >= 0 {
				cell := image.Rect(pixel(left), pixel(top), pixel(left+speed*seconds*millimetre), pixel(top+height))
				t.places = append(t.places, place{cell, lead})
				t.drawLead(lead, seconds*float64(column), seconds, raster.Placement{
					X: left, Step: speed * millimetre / twelvelead.Rate, Y: baseline, Scale: -t.gain() * millimetre,
				})
			}
		}
	}
	for _, place := range t.places {
		t.sheet.Text(t.sheet.Title, t.ecg.Leads[place.lead].Name, place.Min.X+t.px(4), place.Min.Y+t.px(18), t.sheet.Style.Accent)
	}
	note := fmt.Sprintf("Boxes of 0.2 s and %g mV · %s", 5/t.gain(), t.filters)
	if derived := diagnosis.DerivedLeads(t.ecg); derived != "" {
		note += " · " + derived
	}
	t.caption(note, t.px(5), area.Max.Y-t.px(5))
}

// drawPulse draws 1 mV for 200 ms.
func (t *traces) drawPulse(baseline, millimetre float64) {
	const perMillimetre = 10
	pulse := make([]float32, (pulseWidth-1)*perMillimetre)
	for i := 2 * perMillimetre; i < 7*perMillimetre; i++ {
		pulse[i] = 1
	}
	t.sheet.Line(pulse, raster.Placement{Step: millimetre / perMillimetre, Y: baseline, Scale: -t.gain() * millimetre}, t.pen())
}

// drawLead draws a part of a lead with its median level on the baseline.
func (t *traces) drawLead(lead int, from, seconds float64, at raster.Placement) {
	all := t.samples[lead]
	part := all[min(len(all), pixel(from*twelvelead.Rate)):min(len(all), pixel((from+seconds)*twelvelead.Rate))]
	valid := slices.DeleteFunc(slices.Clone(part), func(value float32) bool { return math.IsNaN(float64(value)) })
	if len(valid) == 0 {
		return
	}
	if from > 0 {
		x, y := pixel(at.X), pixel(at.Y)
		t.sheet.Fill(image.Rect(x, y-t.px(16), x+t.px(1), y-t.px(7)), t.sheet.Style.Trace)
		t.sheet.Fill(image.Rect(x, y+t.px(7), x+t.px(1), y+t.px(16)), t.sheet.Style.Trace)
	}
	slices.Sort(valid)
	at.Y -= float64(valid[len(valid)/2]) * at.Scale
	t.sheet.Line(part, at, t.pen())
}

// Tapped shows the median beat of the lead under the pointer.
func (t *traces) Tapped(event *fyne.PointEvent) {
	t.view.chooseAt(t.places, t.pointAt(event.Position))
}

func (v *view) chooseAt(places []place, point image.Point) {
	for _, place := range places {
		if point.In(place.Rectangle) && v.ecg != nil {
			v.chooseLead(place.lead)
		}
	}
}
