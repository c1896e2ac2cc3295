package resting

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/features/twelvelead"
)

// medians shows every lead's median beat on one scale, with its waves shaded.
type medians struct {
	pad
	view   *view
	places []place
}

func newMedians(v *view) *medians {
	m := &medians{view: v}
	m.draw = m.drawAll
	m.ExtendBaseWidget(m)
	return m
}

// beatBetween returns a median beat's heights from one time to another, in ms.
func beatBetween(lead twelvelead.Lead, from, to float64) []float32 {
	var values []float32
	for ms := from; ms <= to; ms += nudge {
		values = append(values, float32(lead.At(ms)-lead.Level))
	}
	return values
}

func (m *medians) drawAll(area image.Rectangle) {
	const mostColumns = 6
	ecg := m.view.ecg
	if m.places = m.places[:0]; ecg == nil || !ecg.Bounds.QRS.Found() {
		return
	}
	columns := min(len(ecg.Leads), mostColumns)
	rows := (len(ecg.Leads) + columns - 1) / columns
	from, to := diagnosis.MedianSpan(ecg)
	var beats [][]float32
	tallest := float32(1) // mV
	for _, lead := range ecg.Leads {
		beats = append(beats, beatBetween(lead, from, to))
		if limits := raster.RangeOf(beats[len(beats)-1]); !limits.Empty() {
			tallest = max(tallest, limits.High-limits.Low)
		}
	}
	for i, beat := range beats {
		column, row := i%columns, i/columns
		cell := image.Rect(area.Dx()*column/columns, area.Dy()*row/rows, area.Dx()*(column+1)/columns, area.Dy()*(row+1)/rows)
		m.places = append(m.places, place{cell, i})
		inner := cell.Inset(m.px(3))
		for _, wave := range []twelvelead.Extent{ecg.Bounds.P, ecg.Bounds.QRS, ecg.Bounds.T} {
			x := func(ms float64) int { return inner.Min.X + pixel(float64(inner.Dx())*(ms-from)/(to-from)) }
			m.sheet.Fill(image.Rect(x(wave.Onset), inner.Min.Y+m.px(14), x(wave.End), inner.Max.Y), raster.Faded(m.sheet.Style.Accent, waveShade))
		}
		if limits := raster.RangeOf(beat); !limits.Empty() {
			middle := (limits.Low + limits.High) / 2
			inner.Min.Y += m.px(10)
			m.sheet.Line(beat, raster.Fit(inner, len(beat), raster.Range{Low: middle - tallest/2, High: middle + tallest/2}), m.pen())
		}
		m.sheet.Text(m.sheet.Title, ecg.Leads[i].Name, cell.Min.X+m.px(4), cell.Min.Y+m.px(14), m.sheet.Style.Text)
	}
	if i := slices.IndexFunc(m.places, func(p place) bool { return p.lead == m.view.lead }); i >= 0 {
		m.sheet.Frame(m.places[i].Rectangle, m.px(1.5), m.sheet.Style.Accent)
	}
}

// Tapped chooses the lead under the pointer.
func (m *medians) Tapped(event *fyne.PointEvent) {
	m.view.chooseAt(m.places, m.pointAt(event.Position))
}
