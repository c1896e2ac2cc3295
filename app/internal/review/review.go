// Package review is one open recording: its labels, the edits that a person
// makes to them, undo, and the saving that never loses one.
//
// Nothing is written until the first edit. From then on each edit is a line in
// a journal, and the labels are also kept as a WFDB annotation file.
package review

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review/internal/journal"
	"ecgdesk/signal"
)

// Annotator is the name under which commands read the corrected labels.
const Annotator = journal.Annotator

// Status says whether the edits are safe, and where they are.
type Status = journal.Status

// The values of a Status's State.
const (
	Unedited = journal.Unedited
	Saving   = journal.Saving
	Saved    = journal.Saved
	Failed   = journal.Failed
	Locked   = journal.Locked
)

// Options are the choices of [Open].
type Options struct {
	// Journal is a journal to continue, such as one that was saved elsewhere.
	Journal string
	// OnStatus is called, from a background goroutine, when saving has moved on.
	OnStatus func()
}

// Review is one open recording. It is safe for concurrent use.
type Review struct {
	record           *signal.Record
	journal          *journal.Journal
	referenceNotices []string

	mu        sync.Mutex
	labels    *Labels
	history   history
	reference *Reference
	compared  *Comparison
	analyses  analysisCache
	// leadAsked tells, by encoded source, whether its analysis was limited to a
	// lead. Undo can bring back any of them.
	leadAsked map[string]bool
}

// Open restores the record's review, or begins an empty one. The reference is
// "atr" where the record has it. Close the review before its record.
func Open(record *signal.Record, options Options) (*Review, error) {
	review, err := Read(record, options)
	if err != nil {
		return nil, err
	}
	review.journal.Resume(review.labels.Set, review.recentSets)
	set, found, err := recording.Reference(record)
	if err != nil {
		review.referenceNotices = []string{err.Error()}
	} else if found {
		review.referenceNotices = set.Warnings
		review.SetReference(recording.ReferenceAnnotator, set)
	}
	return review, nil
}

// Read restores the record's review without taking its lock or touching a
// file, so it works while a window is editing. Its caller need not close it.
func Read(record *signal.Record, options Options) (*Review, error) {
	stored, lines, err := journal.Load(record, options.Journal, options.OnStatus)
	if err != nil {
		return nil, err
	}
	review := &Review{record: record, journal: stored}
	current, err := review.restore(lines)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be restored, and is left as it is: %w", stored.Status().Journal, err)
	}
	review.labels = newLabels(current, record.Length)
	return review, nil
}

func (r *Review) restore(lines [][]byte) (state, error) {
	for _, line := range lines {
		next := new(entry)
		if err := json.Unmarshal(line, next); err != nil {
			return state{}, err
		}
		if err := r.history.record(next); err != nil {
			return state{}, err
		}
	}
	return r.history.replay()
}

// Annotations reads an annotator by name or path. Under the name [Annotator] it
// gives the corrected labels, wherever their journal is kept.
func Annotations(record *signal.Record, annotator string) (signal.AnnotationSet, error) {
	if annotator == Annotator {
		stored, err := Read(record, Options{})
		if err != nil {
			return signal.AnnotationSet{}, err
		}
		if stored.Edited() {
			set := stored.Labels().Set
			set.Warnings = stored.Notices()
			return set, nil
		}
	}
	return recording.Annotations(record, annotator)
}

// Record returns the recording under review.
func (r *Review) Record() *signal.Record { return r.record }

// Labels returns the labels as they are now. The pointer is another after each change.
func (r *Review) Labels() *Labels {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.labels
}

// Edited reports whether a person has ever changed this review.
func (r *Review) Edited() bool { return len(r.History()) > 0 }

// Notices are sentences about the stored edits and the reference, for the user to see.
func (r *Review) Notices() []string { return slices.Concat(r.journal.Notices(), r.referenceNotices) }

// Status says whether the edits are safe, and where they are.
func (r *Review) Status() Status { return r.journal.Status() }

// Save returns once every edit so far is on disk. After a failure it tries again.
func (r *Review) Save() error { return r.journal.Sync() }

// SaveElsewhere writes the whole history and the labels into another folder,
// and goes on saving there.
func (r *Review) SaveElsewhere(folder string) error { return r.journal.MoveTo(folder) }

// Close saves what is left and releases the lock. If the edits cannot be saved
// it fails and leaves the review open, so that they can be saved elsewhere.
func (r *Review) Close() error { return r.journal.Close() }

// Discard releases the lock even though edits could not be saved.
func (r *Review) Discard() { r.journal.Release() }

var errNotStarted = errors.New("there are no labels to edit yet; wait for the analysis, or start from an annotation file")

// edit runs build on the current labels, and makes what it changed one step.
// build returns the step's description.
func (r *Review) edit(build func(*change) (string, error)) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.labels.Started() {
		return errNotStarted
	}
	pending := &change{state: r.labels.state}
	text, err := build(pending)
	if err != nil || len(pending.operations)+len(pending.newValues) == 0 {
		return err
	}
	where := int64(-1)
	if len(pending.operations) > 0 {
		where = pending.operations[0].mark.Sample
	}
	removed, added := pending.patch()
	step := newStep(Event{now(), Edit, text, where}, removed, added, pending.values, pending.newValues)
	return r.commit(step, step)
}

func newStep(event Event, removed, added []placed, oldValues, newValues map[string]string) *entry {
	step := &entry{Event: event, Removed: pack(removed), Added: pack(added), Values: map[string][2]string{}}
	for key, value := range newValues {
		step.Values[key] = [2]string{oldValues[key], value}
	}
	return step
}

// commit records next, which applies step or, if it is an undo, reverses it.
func (r *Review) commit(next, step *entry) error {
	after, err := step.applyTo(r.labels.state, next.Action == Undo)
	if err != nil {
		return err
	}
	entries := []*entry{next}
	if len(r.history.events) == 0 {
		start := Event{next.Time, Start, "Started from " + r.labels.Source.String(), -1}
		entries = []*entry{newStep(start, nil, placeAll(r.labels.state.marks), nil, r.labels.state.values), next}
	}
	lines := make([][]byte, len(entries))
	for i, each := range entries {
		if lines[i], err = json.Marshal(each); err != nil {
			return err
		}
	}
	labels := newLabels(after, r.record.Length)
	if err := r.journal.Append(lines, labels.Set); err != nil {
		return err
	}
	for _, each := range entries {
		err = errors.Join(err, r.history.record(each))
	}
	r.labels = labels
	return err
}
