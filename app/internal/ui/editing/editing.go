// Package editing is the Edit menu: relabelling, adding, moving and deleting
// beats, marks and notes, undo, the history, and the export of labels. Every
// edit acts on the window's selection, in whatever view.
package editing

import (
	"math"
	"slices"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

type editor struct {
	host      host.Host
	followers []Follower
}

// Follower hears that beats were relabelled or deleted. It reports whether it
// takes the user on from there, in place of the step to the next beat.
type Follower func(samples []int64) (leads bool)

// Add puts the editing actions into the window.
func Add(h host.Host, followers ...Follower) {
	e := &editor{host: h, followers: followers}
	e.addHistory()
	e.addLabels()
	e.addBeats()
	e.addMarks()
	e.addExports()
}

func (e *editor) started() bool { return e.host.Labels().Started() }

func (e *editor) action(label string, run func(), keys ...string) host.Action {
	return host.Action{Menu: host.EditMenu, Label: label, Keys: keys, Enabled: e.started, Run: run}
}

// inTrace confines an action's keys to the view that shows the cursor.
func inTrace(action host.Action) host.Action {
	action.View = host.Trace
	return action
}

// Apply makes an edit, and says in the status bar what it did.
func Apply(h host.Host, change func(*review.Review) error) bool {
	before := h.Labels()
	if !h.Edit(change) {
		return false
	}
	if done, _ := h.Review().Next(); h.Labels() != before && done != "" {
		h.Say(done + ". Ctrl+Z undoes it.")
	}
	return true
}

// targets returns the selected beats, or says that there are none.
func targets(h host.Host) ([]int64, bool) {
	samples := h.Selection().Targets(h.Labels())
	if len(samples) == 0 {
		h.Say("Select a beat first: in Trace, click it or press the right arrow.")
		return nil, false
	}
	return samples, inSight(h)
}

// inSight keeps a stray key from editing what the user has scrolled away from,
// or has left behind in another view. It shows that in Trace instead.
func inSight(h host.Host) bool {
	if selectionShows(h) {
		return true
	}
	h.ShowView(host.Trace)
	h.SetViewport(h.Viewport().Around(h.Record().SecondsAt(h.Selection().Cursor)))
	h.Say("This is what is selected. Press the key again to edit it.")
	return false
}

func selectionShows(h host.Host) bool {
	selection, viewport := h.Selection(), h.Viewport()
	switch h.CurrentView() {
	case host.Trace:
		visible := signal.Span{Start: h.Record().SampleAt(viewport.Start), End: h.Record().SampleAt(viewport.End()) + 1}
		return visible.Contains(selection.Cursor) || visible.Overlaps([]signal.Span{selection.Range}) || slices.ContainsFunc(selection.Beats, visible.Contains)
	case host.Templates, host.Trends:
		// These show a list of beats, but not the cursor.
		return len(selection.Beats) > 0
	default:
		return false
	}
}

// cursor returns the cursor, or says that there is none.
func cursor(h host.Host) (int64, bool) {
	at := h.Selection().Cursor
	if at == host.NoCursor {
		h.Say("Choose a place first: in Trace, click it or press the right arrow.")
		return 0, false
	}
	return at, inSight(h)
}

// moveOn selects the next beat after an edit of one: the tour's next stop if
// the edit was at its present one, and otherwise the next in time.
func moveOn(h host.Host, edited int64) {
	if h.CurrentView() != host.Trace {
		return
	}
	if tour, stop := h.Tour(); stop < len(tour.Stops) && tour.Stops[stop] == host.Moment(edited) {
		h.Visit(tour, stop+1)
		return
	}
	if later := h.Labels().Within(signal.Span{Start: edited + 1, End: math.MaxInt64}); len(later) > 0 {
		h.Select(host.At(later[0].Sample))
		h.SetViewport(h.Viewport().Revealing(h.Record().SecondsAt(later[0].Sample)))
	}
}
