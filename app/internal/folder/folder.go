// Package folder describes the records of a folder, and steps through them.
package folder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/text"
)

// largestText is the size of the largest text file that is read just to be listed.
const largestText = 16 << 20

// State is how far the work on a record has come.
type State uint8

// The states.
const (
	NotReviewed State = iota
	// Analysed records have labels that the analyze command wrote.
	Analysed
	// Edited records have been worked on by a person.
	Edited
	// Unknown is the state of text too long to be read just for a listing.
	Unknown
	// Unclear records are text that needs a rate or units to be read.
	Unclear
	// Unreadable records have a Fault.
	Unreadable
)

// Entry is what a listing says of one record.
type Entry struct {
	// Seconds is negative if the length is not known.
	Seconds float64
	Leads   []string
	State   State
	// Corrected and Confirmed count the beats that a person has judged.
	Corrected, Confirmed int
	// HasSamples is false for a record that has only a header and labels.
	HasSamples bool
	Fault      error
}

// Describe opens a record for as long as it takes to describe it.
func Describe(path string) Entry {
	if info, err := os.Stat(path); err == nil && info.Size() > largestText {
		if preview, err := text.Inspect(path, text.Options{}); err == nil {
			return describePreview(preview)
		}
	}
	record, err := formats.Open(path, formats.Options{})
	if unclear, ok := errors.AsType[*formats.UnclearError](err); ok {
		return describePreview(unclear.Preview)
	} else if err != nil {
		return Entry{Seconds: -1, State: Unreadable, Fault: err}
	}
	defer record.Close()
	entry := Entry{Seconds: record.Seconds(), HasSamples: record.Source != nil}
	for i := range record.Leads {
		entry.Leads = append(entry.Leads, record.LeadName(i))
	}
	entry.readReview(record)
	return entry
}

// describePreview cannot tell the review state, which goes by the samples.
func describePreview(preview text.Preview) Entry {
	entry := Entry{Seconds: -1, HasSamples: true, State: Unknown}
	if len(preview.Questions) > 0 {
		entry.State = Unclear
	}
	for _, column := range preview.Columns {
		if column.Role == text.Signal {
			entry.Leads = append(entry.Leads, cmp.Or(column.Name, fmt.Sprint("Signal ", len(entry.Leads))))
		}
	}
	return entry
}

func (e *Entry) readReview(record *signal.Record) {
	stored, err := review.Read(record, review.Options{})
	switch {
	case err != nil:
		e.State, e.Fault = Unreadable, err
	case stored.Edited():
		origins := stored.Labels().Origins
		e.State, e.Corrected, e.Confirmed = Edited, origins[review.Corrected], origins[review.Confirmed]
	default:
		if _, err := os.Stat(filepath.Join(filepath.Dir(record.Path), record.Name+".auto")); err == nil {
			e.State = Analysed
		}
	}
}

// Step is a record's place in its folder.
type Step struct {
	Path string
	// Number counts from 1 to Count.
	Number, Count int
}

// Neighbour returns the record after the one at path in its folder, or with
// backwards the one before it. At either end, Path is empty.
func Neighbour(path string, backwards bool) (Step, error) {
	paths, err := formats.List(filepath.Dir(path))
	// The record itself need not be listed: it may be a segment, or be gone.
	index, listed := slices.BinarySearchFunc(paths, filepath.Base(path), func(other, name string) int {
		return strings.Compare(filepath.Base(other), name)
	})
	if backwards {
		index--
	} else if listed {
		index++
	}
	if index < 0 || index >= len(paths) {
		return Step{Count: len(paths)}, err
	}
	return Step{paths[index], index + 1, len(paths)}, nil
}
