package editing

import (
	"errors"
	"fmt"
	"strings"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

// markReach is how far from the cursor a mark is still meant, in seconds.
const markReach = 1

func (e *editor) addMarks() {
	mark := func(label string, run func(), key string) host.Action {
		action := inTrace(e.action(label, run, key))
		action.Menu += "/Stretches, rhythms and notes"
		return action
	}
	e.host.AddActions(
		mark("Mark the selection as unreadable", func() { e.setUnreadable(true) }, "U"),
		mark("Mark as readable again", func() { e.setUnreadable(false) }, "Shift+U"),
		mark("Add a rhythm mark…", e.askRhythm, "R"),
		mark("Add a note…", e.askNote, "T"),
		mark("Delete the nearest mark or note", e.deleteMark, "Shift+T"),
	)
}

// setUnreadable acts on the selected stretch. To make one readable, a cursor
// within it is enough.
func (e *editor) setUnreadable(unreadable bool) {
	h, selection := e.host, e.host.Selection()
	span := selection.Range
	for _, stretch := range h.Labels().Unreadable {
		if !unreadable && !selection.HasRange() && stretch.Contains(selection.Cursor) {
			span = stretch
		}
	}
	if span.End <= span.Start {
		h.Say("Select a stretch first: drag with Shift held, or press Shift and an arrow.")
		return
	}
	if inSight(h) && Apply(h, func(r *review.Review) error { return r.SetUnreadable(span, unreadable) }) {
		h.Select(host.At(span.Start))
	}
}

func (e *editor) addMark(at int64, code signal.Code, note string) error {
	if len(note) > signal.MaxNoteBytes {
		return fmt.Errorf("that takes %d bytes, and an annotation file holds %d; shorten it", len(note), signal.MaxNoteBytes)
	}
	Apply(e.host, func(r *review.Review) error { return r.AddMark(signal.Annotation{Sample: at, Code: code, Note: note}) })
	return nil
}

func (e *editor) askRhythm() {
	at, ok := cursor(e.host)
	if !ok {
		return
	}
	var choices []choice
	for _, rhythm := range wording.Rhythms() {
		choices = append(choices, choice{strings.TrimPrefix(rhythm.Note, "("), rhythm.Name})
	}
	ask(e.host, "The rhythm from here on", "Its abbreviation, such as AFIB", "Add", choices, func(text string) error {
		if text = strings.TrimPrefix(text, "("); text == "" {
			return errors.New("type a rhythm, or click one")
		}
		return e.addMark(at, signal.CodeRhythm, "("+strings.ToUpper(text))
	})
}

func (e *editor) askNote() {
	at, ok := cursor(e.host)
	if !ok {
		return
	}
	ask(e.host, "A note at "+e.host.Display().Time(e.host.Record(), at, 1), "", "Add", nil, func(text string) error {
		if text == "" {
			return errors.New("type the note first")
		}
		return e.addMark(at, signal.CodeNote, text)
	})
}

// deleteMark leaves the ends of unreadable stretches, which go in pairs.
func (e *editor) deleteMark() {
	h := e.host
	at, ok := cursor(h)
	if !ok {
		return
	}
	var nearest *signal.Annotation
	reach := h.Record().SampleAt(markReach)
	for _, mark := range h.Labels().Others {
		if apart := max(mark.Sample-at, at-mark.Sample); apart <= reach && wording.StandsAlone(mark.Annotation) {
			nearest, reach = &mark.Annotation, apart
		}
	}
	if nearest == nil {
		h.Say("There is no mark or note within a second of the cursor.")
		return
	}
	Apply(h, func(r *review.Review) error { return r.DeleteMark(*nearest) })
}
