package editing

import (
	"context"
	"errors"
	"io"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

func (e *editor) addHistory() {
	e.host.AddActions(
		e.action("Undo", func() { e.travel((*review.Review).Undo) }, "Ctrl+Z"),
		e.action("Redo", func() { e.travel((*review.Review).Redo) }, "Ctrl+Y", "Ctrl+Shift+Z"),
		e.action("History…", e.showHistory, "Ctrl+H"),
	)
}

// travel undoes or redoes, and shows where that was.
func (e *editor) travel(step func(*review.Review) (review.Event, error)) {
	h := e.host
	var event review.Event
	var end error
	done := h.Edit(func(r *review.Review) (err error) {
		event, err = step(r)
		if errors.Is(err, review.ErrNothingToUndo) || errors.Is(err, review.ErrNothingToRedo) {
			end, err = err, nil
		}
		return err
	})
	switch {
	case end != nil:
		h.Say(kit.Sentence(end.Error()))
	case done:
		h.Say(describe(event))
		if event.Sample >= 0 && h.CurrentView() == host.Trace {
			h.Select(host.At(event.Sample))
			h.SetViewport(h.Viewport().Revealing(h.Record().SecondsAt(event.Sample)))
		}
	}
}

func describe(event review.Event) string {
	switch event.Action {
	case review.Undo:
		return "Undone: " + event.Text
	case review.Redo:
		return "Redone: " + event.Text
	default:
		return event.Text
	}
}

// showHistory lists the events, newest first. A click leads to the place.
func (e *editor) showHistory() {
	h, events := e.host, slices.Clone(e.host.Review().History())
	slices.Reverse(events)
	list := kit.NewList(func() int { return len(events) }, newHistoryRow, func(i int, object fyne.CanvasObject) {
		object.(*historyRow).show(h, events[i])
	})
	empty := kit.NewEmpty()
	if len(events) == 0 {
		empty.Say("Nothing has been edited", "Select a beat and press N, S, V, F or Q. Every edit is listed here with its time.")
	}
	dismiss := h.ShowDialog(host.Dialog{
		Title: "History", Content: container.NewStack(kit.NewFill(look.Panel), list, empty), Size: fyne.NewSize(760, 520),
		Others: []host.Button{{Label: "Export as CSV…", Run: e.exportHistory}},
	})
	list.OnSelected = func(row int) {
		dismiss()
		if sample := events[row].Sample; sample >= 0 {
			h.GoTo(host.Moment(sample))
		}
	}
}

// historyRow is one event: when it was done, what it did, and where in the record.
type historyRow struct {
	widget.BaseWidget
	when, what, where *widget.Label
}

func newHistoryRow() fyne.CanvasObject {
	r := &historyRow{when: widget.NewLabel(""), what: widget.NewLabel(""), where: widget.NewLabel("")}
	r.what.Truncation = fyne.TextTruncateEllipsis
	r.ExtendBaseWidget(r)
	return r
}

func (r *historyRow) CreateRenderer() fyne.WidgetRenderer {
	const whenWidth, whereWidth = 160, 110
	return widget.NewSimpleRenderer(kit.NewTightBorder(nil, nil, kit.Sized(whenWidth, 0, r.when), kit.Sized(whereWidth, 0, r.where), r.what))
}

func (r *historyRow) show(h host.Host, event review.Event) {
	place := ""
	if event.Sample >= 0 {
		place = "at " + h.Display().Time(h.Record(), event.Sample, 1)
	}
	r.when.SetText(event.Time.Local().Format("2 Jan 2006  15:04:05"))
	r.what.SetText(describe(event))
	r.where.SetText(place)
}

func (e *editor) exportHistory() {
	opened := e.host.Review()
	save := host.Save{Title: "Export the history", Name: opened.Record().Name + "-history.csv", Extensions: []string{".csv"}}
	e.host.SaveAs(save, func(_ context.Context, w io.Writer, _ string) error { return opened.WriteHistoryCSV(w) })
}
