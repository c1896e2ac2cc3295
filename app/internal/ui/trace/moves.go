package trace

import (
	"math"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

// own returns an action whose keys work in this view alone.
func (v *view) own(menu host.Menu, label string, run func(), keys ...string) host.Action {
	return host.Action{Menu: menu, Label: label, Keys: keys, View: host.Trace, Enabled: v.hasRecord, Run: run}
}

func (v *view) addMoves() {
	const page, little = 0.9, 0.2 // of the viewport
	h := v.host
	pan := func(share float64) func() { return func() { v.pan(share) } }
	step := func(direction int, extend bool) func() { return func() { v.stepBeat(direction, extend) } }
	slide := func(direction int, extend bool) func() { return func() { v.slideCursor(direction, extend) } }
	h.AddActions(
		v.own(host.GoMenu, "Next beat", step(1, false), "Right"),
		v.own(host.GoMenu, "Previous beat", step(-1, false), "Left"),
		v.own(host.GoMenu, "Next screen", pan(page), "PageDown", "Space"),
		v.own(host.GoMenu, "Previous screen", pan(-page), "PageUp", "Shift+Space"),
		v.own(host.NoMenu, "Pan forward a little", pan(little), "Ctrl+Right"),
		v.own(host.NoMenu, "Pan back a little", pan(-little), "Ctrl+Left"),
		v.own(host.GoMenu, "Start of the record", func() { h.SetViewport(h.Viewport().From(0)) }, "Home"),
		v.own(host.GoMenu, "End of the record", func() { h.SetViewport(h.Viewport().From(math.Inf(1))) }, "End"),
		v.own(host.NoMenu, "Show the cursor's place close up", func() { h.GoTo(host.Moment(v.cursor())) }, "Enter"),
		v.own(host.NoMenu, "Cursor 1 mm forward", slide(1, false), "Alt+Right"),
		v.own(host.NoMenu, "Cursor 1 mm back", slide(-1, false), "Alt+Left"),
		v.own(host.NoMenu, "Select up to the next beat", step(1, true), "Shift+Right"),
		v.own(host.NoMenu, "Select back to the previous beat", step(-1, true), "Shift+Left"),
		v.own(host.NoMenu, "Select 5 mm further", slide(5, true), "Shift+Down"),
		v.own(host.NoMenu, "Select 5 mm further back", slide(-5, true), "Shift+Up"),
		v.own(host.NoMenu, "Select all that shows", v.selectVisible, "Ctrl+A"),
		v.own(host.NoMenu, "Put away calipers, selection, list", v.escape, "Escape"),
		host.Action{Menu: host.GoMenu, Label: "Go to a time…", Keys: []string{"G", "Ctrl+G"}, Enabled: v.hasRecord, Run: v.askTime},
	)
}

// pan moves by a share of what shows.
func (v *view) pan(share float64) {
	viewport := v.host.Viewport()
	v.host.SetViewport(viewport.From(viewport.Start + share*viewport.Length()))
}

// cursorShows reports whether the cursor is within the viewport.
func (v *view) cursorShows() bool {
	cursor, viewport := v.host.Selection().Cursor, v.host.Viewport()
	at := v.host.Record().SecondsAt(cursor)
	return cursor != host.NoCursor && at >= viewport.Start && at <= viewport.End()
}

// cursor returns the cursor if it shows, and otherwise the middle of what shows.
func (v *view) cursor() int64 {
	if v.cursorShows() {
		return v.host.Selection().Cursor
	}
	visible := v.visible()
	return (visible.Start + visible.End) / 2
}

// searchFrom returns where a search begins: at the cursor if it shows, and
// otherwise at the edge of the viewport from which it covers all that shows.
func (v *view) searchFrom(direction int) int64 {
	switch viewport := v.host.Viewport(); {
	case v.cursorShows():
		return v.host.Selection().Cursor
	case direction > 0:
		return v.host.Record().SampleAt(viewport.Start) - 1
	default:
		return v.host.Record().SampleAt(viewport.End())
	}
}

func (v *view) stepBeat(direction int, extend bool) {
	const stepsAcross = 10
	// Where single beats cannot be seen, the arrows pan.
	if len(v.host.Labels().Beats) == 0 || v.host.Viewport().Speed < slowestReadable/2 && !extend {
		v.pan(float64(direction) / stepsAcross)
		return
	}
	if sample, found := v.beatsWhere(anyBeat)(v.searchFrom(direction), direction); found {
		v.moveCursor(sample, extend)
	}
}

func (v *view) slideCursor(millimetres int, extend bool) {
	record := v.host.Record()
	step := int64(math.Copysign(math.Ceil(math.Abs(float64(millimetres))/v.host.Viewport().Speed*record.Rate), float64(millimetres)))
	v.moveCursor(v.host.Viewport().Within(v.cursor()+step, record.Rate), extend)
}

func (v *view) moveCursor(sample int64, extend bool) {
	h := v.host
	if extend && v.cursorShows() {
		h.Select(host.Swept(h.Labels(), anchorOf(h.Selection()), sample))
	} else {
		h.Select(host.At(sample))
	}
	h.SetViewport(h.Viewport().Revealing(h.Record().SecondsAt(sample)))
}

// visible returns the part of the record that shows.
func (v *view) visible() signal.Span {
	record, viewport := v.host.Record(), v.host.Viewport()
	return signal.Span{Start: record.SampleAt(viewport.Start), End: record.SampleAt(min(viewport.End(), viewport.Duration))}
}

func (v *view) selectVisible() {
	span := v.visible()
	v.host.Select(host.Swept(v.host.Labels(), max(span.End-1, span.Start), span.Start))
}

func (v *view) escape() {
	switch selection := v.host.Selection(); {
	case v.calipers.shown:
		v.setCalipers(calipers{})
	case selection.HasRange() || len(selection.Beats) > 0:
		v.host.Select(host.At(selection.Cursor))
	case v.touring():
		v.host.Visit(host.Tour{}, 0)
	default:
		v.host.Select(host.At(host.NoCursor))
	}
}
