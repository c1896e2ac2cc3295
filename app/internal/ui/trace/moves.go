package trace

import (
	"fmt"
	"math"
	"regexp"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

// own returns an action whose keys work in this view alone.
func (v *view) own(menu host.Menu, label string, run func(), keys ...string) host.Action {
	return host.Action{Menu: menu, Label: label, Keys: keys, View: host.Trace, Enabled: v.hasRecord, Run: run}
}

func (v *view) addMoves() {
	const page, little = 0.9, 0.2 // of the viewport
	h := v.host
	pan := func(share float64) func() {
		return func() { h.SetViewport(h.Viewport().From(h.Viewport().Start + share*h.Viewport().Length())) }
	}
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

// cursorShows reports whether the cursor is within the viewport.
func (v *view) cursorShows() bool {
	cursor, viewport := v.host.Selection().Cursor, v.host.Viewport()
	at := v.host.Record().SecondsAt(cursor)
	return cursor != host.NoCursor && at >= viewport.Start && at <= viewport.End()
}

// cursor returns the cursor if it shows, and otherwise the viewport's middle.
func (v *view) cursor() int64 {
	if v.cursorShows() {
		return v.host.Selection().Cursor
	}
	viewport := v.host.Viewport()
	return v.host.Record().SampleAt(min(viewport.Middle(), viewport.Duration/2+viewport.Start))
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
	beats, viewport := v.host.Labels().Beats, v.host.Viewport()
	if len(beats) == 0 || viewport.Speed < slowestReadable/2 && !extend {
		v.host.SetViewport(viewport.From(viewport.Start + 0.1*float64(direction)*viewport.Length()))
		return
	}
	at := func(i int) int64 { return beats[i].Sample }
	if sample, found := search(len(beats), at, v.searchFrom(direction), direction, func(int) bool { return true }); found {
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

func (v *view) askTime() {
	record, byClock := v.host.Record(), v.host.Display().Clock && v.host.Record().HasClock
	hint := "From the start, as 90, 1m30s or 1:30. The record lasts " + timetext.Format(v.host.Viewport().Duration, 0) + "."
	if byClock {
		hint = "A time of day, as 14:30 or 14:30:15; or from the start, as 90s or 2h15m."
	}
	entry := kit.NewEntry("", "")
	v.host.ShowDialog(host.Dialog{
		Title: "Go to a time", Content: container.NewVBox(kit.NewText(hint), entry), Size: fyne.NewSize(480, 0), Focus: entry, Confirm: "Go",
		OnConfirm: func() error {
			seconds, err := parseTime(record, entry.Text, byClock, v.host.Viewport())
			if err == nil {
				v.host.GoTo(host.Moment(record.SampleAt(seconds)))
			}
			return err
		},
	})
}

var timeOfDay = regexp.MustCompile(`^\s*([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(?:\.\d*)?)?\s*$`)

// parseTime returns seconds from the record's start. In a record of several
// days, a time of day means the one nearest to where the user is.
func parseTime(record *signal.Record, text string, byClock bool, viewport paper.Viewport) (float64, error) {
	const day = 24 * 60 * 60
	parts := timeOfDay.FindStringSubmatch(text)
	byClock = byClock && parts != nil
	seconds, err := timetext.Parse(text)
	if err != nil {
		return 0, err
	}
	end := timetext.Format(viewport.Duration, 0)
	if byClock {
		if parts[2] == "" {
			seconds *= 60
		}
		midnight := record.Start.Truncate(day * time.Second)
		seconds = math.Mod(seconds-record.Start.Sub(midnight).Seconds()+day, day)
		for seconds+day <= viewport.Duration && seconds+day/2 < viewport.Start {
			seconds += day
		}
		end = timetext.Clock(record, viewport.Duration, 0)
	}
	if seconds > viewport.Duration {
		return 0, fmt.Errorf("that is outside the record, which ends at %s", end)
	}
	return seconds, nil
}
