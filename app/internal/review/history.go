package review

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"ecgdesk/signal"
)

// Action is the kind of an entry in the history.
type Action string

// The actions. A history begins with one Start, which cannot be undone.
const (
	Start Action = "start"
	Edit  Action = "edit"
	Undo  Action = "undo"
	Redo  Action = "redo"
)

// Event is one entry in the history.
type Event struct {
	Time   time.Time `json:"time"`
	Action Action    `json:"action"`
	// Text says what was done, or what was undone or redone.
	Text string `json:"text"`
	// Sample is where in the record, or -1 for no place in particular.
	Sample int64 `json:"sample"`
}

// entry is one line of the journal.
type entry struct {
	Event
	Removed []byte `json:"removed,omitempty"`
	Added   []byte `json:"added,omitempty"`
	// Values holds the old and the new text under each key that changed.
	Values map[string][2]string `json:"values,omitempty"`
}

// patch returns the marks that the entry takes out and puts in.
func (e *entry) patch() (removed, added []placed, err error) {
	removed, removedErr := unpack(e.Removed)
	added, addedErr := unpack(e.Added)
	return removed, added, cmp.Or(removedErr, addedErr)
}

// The sides of a changed value.
const oldText, newText = 0, 1

// withValues returns the values with one side of the entry's in their place.
func (e *entry) withValues(values map[string]string, side int) map[string]string {
	if len(e.Values) == 0 {
		return values
	}
	changed := map[string]string{}
	maps.Copy(changed, values)
	for key, texts := range e.Values {
		changed[key] = texts[side]
	}
	return changed
}

// applyTo leaves from as it is.
func (e *entry) applyTo(from state, backward bool) (state, error) {
	removed, added, err := e.patch()
	if err != nil {
		return state{}, err
	}
	side := newText
	if backward {
		removed, added, side = added, removed, oldText
	}
	marks := append(make([]Mark, 0, len(from.marks)+max(0, len(added)-len(removed))), from.marks...)
	marks, err = applyPatch(marks, removed, added)
	return state{marks, e.withValues(from.values, side)}, err
}

// history is every event, and the edits that can be undone and redone.
type history struct {
	events []Event
	// steps[:done] are in force, the start first; the rest can be redone.
	steps []*entry
	done  int
}

func (h *history) undoable() *entry {
	if h.done <= 1 {
		return nil
	}
	return h.steps[h.done-1]
}

func (h *history) redoable() *entry {
	if h.done == len(h.steps) {
		return nil
	}
	return h.steps[h.done]
}

func (h *history) record(next *entry) error {
	switch {
	case next.Action == Start && len(h.events) == 0, next.Action == Edit && h.done > 0:
		h.steps = append(h.steps[:h.done], next)
		h.done++
	case next.Action == Undo && h.undoable() != nil:
		h.done--
	case next.Action == Redo && h.redoable() != nil:
		h.done++
	default:
		return errMisfit
	}
	h.events = append(h.events, next.Event)
	return nil
}

// replay returns the state that the steps in force lead to.
func (h *history) replay() (state, error) {
	var values map[string]string
	blocks := blockList{nil}
	for _, step := range h.steps[:h.done] {
		removed, added, err := step.patch()
		if err == nil {
			blocks, err = blocks.apply(removed, added)
		}
		if err != nil {
			return state{}, err
		}
		values = step.withValues(values, newText)
	}
	return state{slices.Concat(blocks...), values}, nil
}

// recentSets yields the labels that a few undos would give, and then those of a few redos.
func (r *Review) recentSets(yield func(signal.AnnotationSet) bool) {
	// The labels file is written at each second's rest, so it is seldom further behind.
	const reach = 40
	h := &r.history
	undoable := slices.Clone(h.steps[max(1, h.done-reach):h.done])
	slices.Reverse(undoable)
	for i, steps := range [][]*entry{undoable, h.steps[h.done:min(len(h.steps), h.done+reach)]} {
		current := r.labels.state
		for _, step := range steps {
			var err error
			if current, err = step.applyTo(current, i == 0); err != nil || !yield(newLabels(current, r.record.Length).Set) {
				return
			}
		}
	}
}

// The errors of [Review.Undo] and [Review.Redo] at either end of the history.
var (
	ErrNothingToUndo = errors.New("there is nothing to undo")
	ErrNothingToRedo = errors.New("there is nothing to redo")
)

// Undo takes back the last edit in force, and says what and where it was.
func (r *Review) Undo() (Event, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.travel(Undo, r.history.undoable(), ErrNothingToUndo)
}

// Redo repeats the edit that was last undone, and says what and where it was.
func (r *Review) Redo() (Event, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.travel(Redo, r.history.redoable(), ErrNothingToRedo)
}

func (r *Review) travel(action Action, step *entry, none error) (Event, error) {
	if step == nil {
		return Event{}, none
	}
	event := Event{now(), action, step.Text, step.Sample}
	return event, r.commit(&entry{Event: event}, step)
}

// Next describes the edits that Undo and Redo would act on, or is empty for none.
func (r *Review) Next() (undo, redo string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if step := r.history.undoable(); step != nil {
		undo = step.Text
	}
	if step := r.history.redoable(); step != nil {
		redo = step.Text
	}
	return undo, redo
}

// History returns all that was ever done, oldest first.
func (r *Review) History() []Event {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clip(r.history.events)
}

// WriteHistoryCSV exports the history.
func (r *Review) WriteHistoryCSV(w io.Writer) error {
	table := csv.NewWriter(w)
	rows := [][]string{{"time", "action", "sample", "seconds", "description"}}
	for _, event := range r.History() {
		row := []string{event.Time.Format(time.RFC3339Nano), string(event.Action), "", "", event.Text}
		if event.Sample >= 0 {
			row[2], row[3] = strconv.FormatInt(event.Sample, 10), strconv.FormatFloat(r.record.SecondsAt(event.Sample), 'f', 6, 64)
		}
		rows = append(rows, row)
	}
	return table.WriteAll(rows)
}

func now() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }
