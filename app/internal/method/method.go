// Package method says what a way of labelling beats must provide. Package
// analysis holds the table of methods and runs them.
package method

import (
	"context"
	"encoding/json"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs"
)

// Detector names a way of finding beats.
type Detector string

// The detectors.
const (
	PanTompkins Detector = "pan-tompkins"
	MultiLead   Detector = "multi-lead"
)

// Method is features and a learner.
type Method struct {
	// Name is what the user types, such as "dwt-svm".
	Name string
	// Summary says in one line what the method does and whose it is.
	Summary string
	// Parameters are the settings that a model file states.
	Parameters map[string]string
	// Detector finds the beats unless the user chooses another. A method
	// whose detector reads one lead reads only that lead itself.
	Detector Detector
	// Train learns from labelled records. The labeller is stored as JSON.
	Train func(ctx context.Context, examples []Example, progress chunk.Progress) (Labeller, error)
	// Decode reads a stored labeller, and refuses one that could not run.
	Decode func(learned json.RawMessage) (Labeller, error)
}

// Input is a record whose beats have been found.
type Input struct {
	// Record is anonymous: it has samples, but no name, comments or marks.
	Record *signal.Record
	// Lead is the one that a single-lead method reads.
	Lead int
	// Leads are all that a method may read. Lead is among them.
	Leads []int
	qrs.Detection
}

// Example is a record to learn from, with its beats at the reference's positions.
type Example struct {
	Input
	// Classes holds the true class of each beat.
	Classes []signal.Class
	// Marks are the reference in full, with its beat types and rhythms.
	Marks []signal.Annotation
}

// Labeller is a trained method. It is safe for concurrent use.
type Labeller interface {
	Label(ctx context.Context, input Input, progress chunk.Progress) (Labels, error)
}

// Labels holds one entry for each beat of the input.
type Labels struct {
	Classes []signal.Class
	// Confidence runs from 0 to 1.
	Confidence []float32
	// Reason explains a beat's label in a clinician's words. It may be nil.
	Reason func(beat int) string
}
