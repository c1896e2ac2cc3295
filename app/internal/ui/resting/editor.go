package resting

import (
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/features/twelvelead"
)

// waveShade is the opacity of the band behind a wave.
const waveShade = 0x24

// editor is one lead's median beat over the faint others, with boundaries to drag.
type editor struct {
	pad
	view   *view
	bounds twelvelead.Bounds
	// from and to are the ms on show. They hold still during a drag.
	from, to float64
	chosen   diagnosis.Boundary
	// dragging is set from a drag's first move to its end, and holding if that
	// drag began on a boundary.
	dragging, holding bool
	hovering          bool
}

func newEditor(v *view) *editor {
	e := &editor{view: v, chosen: diagnosis.TEnd}
	e.draw = e.drawAll
	e.ExtendBaseWidget(e)
	return e
}

func (e *editor) show() {
	const spare = 60 // ms to drag into
	from, to := diagnosis.MedianSpan(e.view.ecg)
	e.bounds, e.from, e.to = e.view.ecg.Bounds, max(from-spare, twelvelead.MedianStart), min(to+spare, twelvelead.MedianEnd)
	e.Refresh()
}

func (e *editor) drawAll(area image.Rectangle) {
	ecg := e.view.ecg
	if ecg == nil || !e.bounds.QRS.Found() {
		e.caption("There is no median beat.", e.px(6), e.px(18))
		return
	}
	perMs := float64(area.Dx()) / (e.to - e.from)
	x := func(ms float64) int { return pixel((ms - e.from) * perMs) }
	millimetre, lead := perMs*1000/speed, ecg.Leads[e.view.lead]
	beat := beatBetween(lead, e.from, e.to)
	limits := raster.RangeOf(beat).Union(raster.Range{})
	// Boxes stay square, so the gain is halved until the beat fits.
	gain := 2.0 * usualGain
	for gain > 0.5 && float64(limits.High-limits.Low)*gain*millimetre > float64(area.Dy()-e.px(24)) {
		gain /= 2
	}
	at := raster.Placement{Step: nudge * perMs, Scale: -gain * millimetre}
	at.Y = float64(area.Dy())/2 - float64(limits.Low+limits.High)/2*at.Scale
	e.grid(area, float64(x(ecg.Bounds.QRS.Onset)), at.Y, millimetre)
	for i, wave := range []twelvelead.Extent{e.bounds.P, e.bounds.QRS, e.bounds.T} {
		if wave.Found() {
			e.sheet.Fill(image.Rect(x(wave.Onset), 0, x(wave.End), area.Max.Y), raster.Faded(e.sheet.Style.Accent, waveShade))
			e.sheet.CenteredText(e.sheet.Small, []string{"P", "QRS", "T"}[i], x((wave.Onset+wave.End)/2), e.px(13), e.sheet.Style.Accent)
		}
	}
	for _, other := range ecg.Leads {
		e.sheet.Line(beatBetween(other, e.from, e.to), at, raster.Pen{Ink: raster.Faded(e.sheet.Style.Muted, 0x48), Width: e.sheet.Style.Scale})
	}
	e.sheet.Line(beat, at, raster.Pen{Ink: e.sheet.Style.Trace, Width: 1.8 * e.sheet.Style.Scale})
	for _, boundary := range diagnosis.Boundaries(e.bounds) {
		e.drawHandle(boundary, x(boundary.In(e.bounds)), area)
	}
	e.sheet.Text(e.sheet.Title, lead.Name, e.px(4), e.px(14), e.sheet.Style.Text)
	e.caption(fmt.Sprintf("Drag to correct · boxes of 40 ms, %g mV", 1/gain), e.px(5), area.Max.Y-e.px(5))
}

func (e *editor) drawHandle(boundary diagnosis.Boundary, x int, area image.Rectangle) {
	line, grip := e.px(1), e.px(2)
	if boundary == e.chosen {
		line, grip = e.px(2), e.px(4)
	}
	e.sheet.Fill(image.Rect(x-line/2, 0, x-line/2+line, area.Max.Y), e.sheet.Style.Accent)
	e.sheet.Fill(image.Rect(x-grip, e.px(18), x+grip+1, e.px(34)), e.sheet.Style.Accent)
}

func (e *editor) timeAt(x float32) float64 {
	return e.from + (e.to-e.from)*float64(x/e.Size().Width)
}

// near returns the boundary within reach of a position, if there is one.
func (e *editor) near(x float32) (nearest diagnosis.Boundary, found bool) {
	const reach = 10 // layout units
	distance := e.timeAt(reach) - e.timeAt(0)
	for _, boundary := range diagnosis.Boundaries(e.bounds) {
		if own := math.Abs(boundary.In(e.bounds) - e.timeAt(x)); own <= distance {
			nearest, found, distance = boundary, true, own
		}
	}
	return nearest, found && e.view.ecg != nil
}

// Dragged implements fyne.Draggable. The measurements follow at once.
func (e *editor) Dragged(event *fyne.DragEvent) {
	if !e.dragging {
		boundary, found := e.near(event.Position.X - event.Dragged.DX)
		if e.dragging, e.holding = true, found; found {
			e.chosen = boundary
		}
	}
	if !e.holding || e.view.ecg == nil {
		return
	}
	e.bounds = e.chosen.Moved(e.bounds, min(max(e.timeAt(event.Position.X), e.from), e.to))
	if moved, err := e.view.ecg.Corrected(e.bounds, e.view.ecg.Patient); err == nil {
		e.view.measurements.show(moved)
	}
	e.Refresh()
}

// DragEnd implements fyne.Draggable.
func (e *editor) DragEnd() {
	if e.holding {
		e.keep(e.bounds)
	}
	e.dragging, e.holding = false, false
}

func (e *editor) keep(bounds twelvelead.Bounds) {
	if e.view.ecg != nil && bounds != e.view.ecg.Bounds {
		e.view.setBounds(&bounds, "Moved "+e.chosen.String())
	}
}

func (e *editor) nudge(ms float64) { e.keep(e.chosen.Moved(e.bounds, e.chosen.In(e.bounds)+ms)) }

func (e *editor) chooseNext() {
	boundaries := diagnosis.Boundaries(e.bounds)
	if len(boundaries) == 0 {
		return
	}
	e.chosen = boundaries[(slices.Index(boundaries, e.chosen)+1)%len(boundaries)]
	e.view.host.Say("Left and Right move " + e.chosen.String() + ".")
	e.Refresh()
}

// Tapped chooses a boundary for the keys.
func (e *editor) Tapped(event *fyne.PointEvent) {
	if boundary, found := e.near(event.Position.X); found {
		e.chosen = boundary
		e.Refresh()
	}
}

// Cursor implements desktop.Cursorable.
func (e *editor) Cursor() desktop.Cursor {
	if e.hovering || e.holding {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

// MouseIn implements desktop.Hoverable.
func (e *editor) MouseIn(event *desktop.MouseEvent) { e.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (e *editor) MouseMoved(event *desktop.MouseEvent) { _, e.hovering = e.near(event.Position.X) }

// MouseOut implements desktop.Hoverable.
func (e *editor) MouseOut() { e.hovering = false }
