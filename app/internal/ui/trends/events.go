package trends

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

// firstFew events of a kind show until the rest are asked for.
const firstFew = 3

// The rows of a kind that are no event.
const (
	headingRow = -1
	moreRow    = -2
)

// row is an event, by its place among those of its kind, or one of the other rows.
type row struct {
	kind  holter.Kind
	index int
}

// eventList is the events by kind, worst first.
type eventList struct {
	view   *View
	object fyne.CanvasObject
	list   *kit.List
	none   *kit.Empty
	rows   []row
	opened [holter.KindCount]bool
	// chosen is an index into the findings' events.
	chosen int
}

func newEventList(v *View) *eventList {
	l := &eventList{view: v, none: kit.NewEmpty()}
	l.list = kit.NewList(func() int { return len(l.rows) }, newRowWidget, l.fill)
	l.list.HideSeparators = true
	l.list.OnSelected = func(id widget.ListItemID) {
		l.list.UnselectAll()
		v.host.ReleaseFocus()
		l.tap(l.rows[id])
	}
	hint := kit.NewCaption("Arrows step, Enter opens the trace")
	hint.Shrinks = true
	l.object = framed(container.NewBorder(nil, nil, kit.NewHeading("Events"), nil, hint), container.NewStack(l.list, l.none))
	return l
}

// rowWidget is a line of the list, with words at either end.
type rowWidget struct {
	widget.BaseWidget
	chosen      *kit.Fill
	left, right *kit.Text
}

func newRowWidget() fyne.CanvasObject {
	r := &rowWidget{chosen: kit.NewFill(theme.ColorNameSelection), left: kit.NewCell("", ""), right: kit.NewNumberCell("", "")}
	r.ExtendBaseWidget(r)
	return r
}

func (r *rowWidget) CreateRenderer() fyne.WidgetRenderer {
	texts := container.NewBorder(nil, nil, nil, r.right, r.left)
	return widget.NewSimpleRenderer(container.NewStack(r.chosen, container.New(layout.NewCustomPaddedLayout(0, 0, 2, 8), texts)))
}

func (l *eventList) fill(id widget.ListItemID, object fyne.CanvasObject) {
	const indent = "   "
	f, shown := l.view.findings, object.(*rowWidget)
	if f == nil || id >= len(l.rows) {
		return
	}
	each, events, left, right := l.rows[id], f.Of(l.rows[id].kind), shown.left, shown.right
	// The texts take the clicks that would otherwise reach the list.
	left.OnTapped = func() { l.tap(each) }
	right.OnTapped = left.OnTapped
	left.Bold, right.Bold, left.Color, right.Color = each.index == headingRow, each.index == headingRow, "", ""
	switch {
	case each.index == headingRow:
		left.Text, right.Text = each.kind.String(), kit.Number(len(events))
		if each.kind.Urgent() {
			left.Color, right.Color = theme.ColorNameError, theme.ColorNameError
		}
	case each.index == moreRow && l.opened[each.kind]:
		left.Text, left.Color, right.Text = indent+"Fewer", theme.ColorNamePrimary, ""
	case each.index == moreRow:
		left.Text, left.Color, right.Text = indent+kit.Number(len(events)-firstFew)+" more", theme.ColorNamePrimary, ""
	default:
		left.Text, right.Text, right.Color = indent+f.Describe(events[each.index]), f.Time(events[each.index].Start), look.Muted
	}
	kit.SetVisible(shown.chosen, each == l.chosenRow())
	shown.Refresh()
}

// take keeps to the chosen event if it outlasts a correction, and otherwise to its place in the list.
func (l *eventList) take(f *holter.Findings, before holter.Event) {
	same := func(event holter.Event) bool { return event.Kind == before.Kind && event.Span == before.Span }
	if i := slices.IndexFunc(f.Events, same); i >= 0 {
		l.chosen = i
	}
	if l.none.Clear(); len(f.Events) == 0 {
		l.none.Say("No events", "Nothing meets the thresholds.")
	}
	l.chooseIndex(l.chosen)
}

func (l *eventList) arrange() {
	l.rows = l.rows[:0]
	for kind := range holter.KindCount {
		count := len(l.view.findings.Of(kind))
		folds := count > firstFew+1
		if count > 0 {
			l.rows = append(l.rows, row{kind, headingRow})
		}
		if folds && !l.opened[kind] {
			count = firstFew
		}
		for index := range count {
			l.rows = append(l.rows, row{kind, index})
		}
		if folds {
			l.rows = append(l.rows, row{kind, moreRow})
		}
	}
	l.list.Refresh()
}

// event returns the chosen event, if there is any.
func (l *eventList) event() (holter.Event, bool) {
	if f := l.view.findings; f != nil && l.chosen < len(f.Events) {
		return f.Events[l.chosen], true
	}
	return holter.Event{}, false
}

// firstOf returns the index of a kind's first event among them all.
func (l *eventList) firstOf(kind holter.Kind) (index int) {
	for earlier := range kind {
		index += len(l.view.findings.Of(earlier))
	}
	return index
}

func (l *eventList) chosenRow() row {
	event, _ := l.event()
	return row{event.Kind, l.chosen - l.firstOf(event.Kind)}
}

func (l *eventList) choose(kind holter.Kind, index int) { l.chooseIndex(l.firstOf(kind) + index) }

func (l *eventList) chooseIndex(index int) {
	l.chosen = max(0, min(index, len(l.view.findings.Events)-1))
	chosen := l.chosenRow()
	l.opened[chosen.kind] = l.opened[chosen.kind] || chosen.index >= firstFew
	l.arrange()
	if id := slices.Index(l.rows, chosen); id >= 0 {
		l.list.ScrollTo(id - 1)
		l.list.ScrollTo(min(id+1, len(l.rows)-1))
	}
}

// look chooses an event by key, and shows it in place of any selected beats.
func (l *eventList) look(index int) {
	if l.chooseIndex(index); len(l.view.host.Selection().Beats) > 0 {
		l.view.selectBeats(nil)
	}
	l.view.glance.follow()
	l.view.charts.ScrollToBottom()
	l.view.timeline.surface.Redraw()
}

func (l *eventList) step(by int) { l.look(l.chosen + by) }

// stepKind folds the kind that it leaves.
func (l *eventList) stepKind(by int) {
	from := l.chosenRow().kind
	for kind := from + holter.Kind(by); kind >= 0 && kind < holter.KindCount; kind += holter.Kind(by) {
		if len(l.view.findings.Of(kind)) > 0 {
			l.opened[from] = false
			l.look(l.firstOf(kind))
			return
		}
	}
}

func (l *eventList) tap(each row) {
	if each.index != moreRow {
		l.view.visit(each.kind, max(0, each.index))
		return
	}
	l.opened[each.kind] = !l.opened[each.kind]
	if l.arrange(); !l.opened[each.kind] {
		l.list.ScrollTo(slices.Index(l.rows, row{each.kind, headingRow}))
	}
}
