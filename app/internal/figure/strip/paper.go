package strip

import (
	"image/color"
	"math"

	"ecgdesk/app/internal/figure"
)

// Lengths on the paper, in millimetres.
const (
	bigBox = 5.0
	// PulseWidth is the room for the calibration pulse at the left of each line.
	PulseWidth = 2 * bigBox
)

var (
	// TracePen draws an ECG.
	TracePen = figure.Pen{Color: figure.Ink, Width: 0.25}

	smallGrid = figure.Pen{Color: color.NRGBA{0xf8, 0xd9, 0xd6, 0xff}, Width: 0.08}
	bigGrid   = figure.Pen{Color: color.NRGBA{0xee, 0xad, 0xa8, 0xff}, Width: 0.15}

	leadFont = figure.Font{Size: 8, Bold: true}
	noteFont = figure.Font{Size: 6.5, Color: figure.Muted}
)

// Grid rules an area as ECG paper, from its top left corner.
func Grid(sheet *figure.Sheet, area figure.Rect) {
	const slack = 1e-6
	var small, big figure.Path
	add := func(mm int, line ...figure.Point) {
		if mm%bigBox == 0 {
			big = append(big, line)
		} else {
			small = append(small, line)
		}
	}
	for mm := range int(area.W+slack) + 1 {
		add(mm, figure.Pt(area.X+float64(mm), area.Y), figure.Pt(area.X+float64(mm), area.Bottom()))
	}
	for mm := range int(area.H+slack) + 1 {
		add(mm, figure.Pt(area.X, area.Y+float64(mm)), figure.Pt(area.Right(), area.Y+float64(mm)))
	}
	sheet.Stroke(smallGrid, small)
	sheet.Stroke(bigGrid, big)
}

// Pulse draws 1 mV for 200 ms, or for one big box at speeds where that would
// not fit or not show. It takes [PulseWidth] from a point on the baseline.
func Pulse(sheet *figure.Sheet, at figure.Point, speed, gain float64) {
	width := 0.2 * speed
	if width < 2 || width > bigBox {
		width = bigBox
	}
	rise, top := at.X+2, at.Y-gain
	sheet.Line(TracePen, figure.Pt(rise-1.5, at.Y), figure.Pt(rise, at.Y), figure.Pt(rise, top),
		figure.Pt(rise+width, top), figure.Pt(rise+width, at.Y), figure.Pt(rise+width+1.5, at.Y))
}

func wholeBoxes(mm float64) float64 { return bigBox * math.Ceil(mm/bigBox-1e-6) }
