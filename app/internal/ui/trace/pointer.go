package trace

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
)

const (
	// grabReach is how near the pointer must come to a beat or a leg, in layout units.
	grabReach = 10
	// beatReach is how far from its mark a click is still on a beat, in seconds.
	beatReach = 0.12
	// slowestReadable is the slowest speed at which single beats can be told apart, in mm/s.
	slowestReadable = 5
)

// gesture is what the pointer has been doing since its button went down.
type gesture struct {
	from     fyne.Position
	modifier fyne.KeyModifier
	// drag and drop are set once it has moved.
	drag func(to fyne.Position)
	drop func()

	clicks kit.Clicks
}

func (s *sheet) MouseDown(event *desktop.MouseEvent) {
	s.gesture.from, s.gesture.modifier = event.Position, event.Modifier
}

func (*sheet) MouseUp(*desktop.MouseEvent) {}

func (s *sheet) Cursor() desktop.Cursor {
	if s.view.calipers.shown {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// pick returns the beat near x, or else the sample there.
func (s *sheet) pick(x float32) (sample int64, isBeat bool) {
	record, labels := s.view.host.Record(), s.view.host.Labels()
	sample = s.sampleAt(x)
	if i, ok := labels.Nearest(sample); ok {
		if apart := math.Abs(record.SecondsAt(labels.Beats[i].Sample - sample)); apart <= max(beatReach, grabReach/s.perSecond()) {
			return labels.Beats[i].Sample, true
		}
	}
	return sample, false
}

func (s *sheet) Tapped(event *fyne.PointEvent) {
	h, g := s.view.host, &s.gesture
	if h.Record() == nil || event.Position.X < s.view.gutter() {
		return
	}
	again := g.clicks.Double(event.Position)
	sample, _ := s.pick(event.Position.X)
	switch {
	case g.modifier&fyne.KeyModifierShortcutDefault != 0:
		editing.AddBeat(h, s.sampleAt(event.Position.X))
	case g.modifier&fyne.KeyModifierShift != 0 && h.Selection().Cursor != host.NoCursor:
		h.Select(host.Swept(h.Labels(), anchorOf(h.Selection()), sample))
	case again && h.Viewport().Speed < slowestReadable:
		h.GoTo(host.Moment(sample))
	default:
		h.Select(host.At(sample))
	}
}

func (s *sheet) TappedSecondary(event *fyne.PointEvent) {
	h := s.view.host
	if h.Record() == nil {
		return
	}
	if sample, _ := s.pick(event.Position.X); !h.Selection().Range.Contains(sample) {
		h.Select(host.At(sample))
	}
	h.ShowMenu(host.EditMenu, event.AbsolutePosition)
}

func (s *sheet) Dragged(event *fyne.DragEvent) {
	if s.view.host.Record() == nil {
		return
	}
	if s.gesture.drag == nil {
		s.gesture.drag, s.gesture.drop = s.beginDrag(s.gesture.from)
	}
	s.gesture.drag(event.Position)
}

func (s *sheet) DragEnd() {
	drop := s.gesture.drop
	s.gesture.drag, s.gesture.drop = nil, nil
	if drop != nil {
		drop()
	}
}

// beginDrag decides what a drag does by where it began.
func (s *sheet) beginDrag(from fyne.Position) (drag func(fyne.Position), drop func()) {
	h := s.view.host
	inLabels := int(from.Y) < s.layout().Paper.Min.Y
	beat, onBeat := s.pick(from.X)
	switch shift := s.gesture.modifier&fyne.KeyModifierShift != 0; {
	case !shift && inLabels && onBeat && beat == h.Selection().Cursor && h.Viewport().Speed >= paper.StandardSpeed:
		target := beat
		return func(to fyne.Position) {
			target = s.sampleAt(to.X)
			s.placeCursor(target)
		}, func() { editing.MoveBeat(h, beat, target) }
	case shift || inLabels:
		anchor := s.sampleAt(from.X)
		return func(to fyne.Position) { h.Select(host.Swept(h.Labels(), anchor, s.sampleAt(to.X))) }, nil
	case s.view.calipers.shown:
		return s.dragCalipers(from), nil
	}
	start := h.Viewport().Start
	return func(to fyne.Position) { h.SetViewport(h.Viewport().From(start - float64(to.X-from.X)/s.perSecond())) }, nil
}

func (s *sheet) Scrolled(event *fyne.ScrollEvent) {
	s.view.wheel(event, s.timeAt(max(event.Position.X, s.view.gutter())))
}

// wheel pans, or with Ctrl zooms about a time.
func (v *view) wheel(event *fyne.ScrollEvent, anchor float64) {
	const notchesAcross = 12
	notches := kit.Notches(event)
	driver, isDesktop := fyne.CurrentApp().Driver().(desktop.Driver)
	if !isDesktop || driver.CurrentKeyModifiers()&fyne.KeyModifierShortcutDefault == 0 {
		v.pan(-notches / notchesAcross)
		return
	}
	// A touchpad sends many small steps, which add up to one of the zoom's.
	if v.zoomNotches += notches; math.Abs(v.zoomNotches) >= 0.99 {
		v.host.SetViewport(v.host.Viewport().Zoomed(v.zoomNotches > 0, anchor))
		v.zoomNotches = 0
	}
}

// anchorOf returns the end of a selection that stays while the cursor moves.
func anchorOf(selection host.Selection) int64 {
	switch {
	case !selection.HasRange():
		return selection.Cursor
	case selection.Cursor == selection.Range.Start:
		return selection.Range.End - 1
	}
	return selection.Range.Start
}
