package diagnosis

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
)

const (
	correctionsKey     = "twelve-lead"
	correctionsVersion = 1
)

// Corrections are what a reader has chosen or changed. They are kept with the review.
type Corrections struct {
	// From is the start of the measured stretch, in seconds.
	From float64 `json:"from,omitempty"`
	// Patient overrules the header where it is known.
	Patient twelvelead.Patient `json:"patient,omitzero"`
	// Bounds, unless nil, replace the measured ones of that stretch.
	Bounds *twelvelead.Bounds `json:"bounds,omitempty"`
}

type storedCorrections struct {
	Version int `json:"version"`
	Corrections
}

// CorrectionsOf returns those kept with a review.
func CorrectionsOf(labels *review.Labels) (Corrections, error) {
	text := labels.Value(correctionsKey)
	if text == "" {
		return Corrections{}, nil
	}
	var stored storedCorrections
	err := json.Unmarshal([]byte(text), &stored)
	switch {
	case stored.Version > correctionsVersion:
		return Corrections{}, errors.New("the twelve-lead corrections were saved by a newer ECG Desk; open the record with that one")
	case err != nil || stored.Version < 1 || stored.Bounds != nil && stored.Bounds.Check() != nil:
		return Corrections{}, errors.New("the saved twelve-lead corrections are damaged; undo the last of them")
	}
	return stored.Corrections, nil
}

// Save keeps the corrections with a review, as one step that can be undone. It
// does not replace any that it cannot read.
func (c Corrections) Save(r *review.Review, description string) error {
	if _, err := CorrectionsOf(r.Labels()); err != nil {
		return err
	}
	text, err := json.Marshal(storedCorrections{correctionsVersion, c})
	if err != nil {
		return err
	}
	return r.SetValue(correctionsKey, string(text), description)
}

// Measure measures the stretch that starts at From, with no correction applied.
// Of the header's comments it uses only age, sex, height and weight.
func (c Corrections) Measure(ctx context.Context, record *signal.Record) (*twelvelead.ECG, error) {
	if err := record.CheckSamples(); err != nil {
		return nil, err
	}
	ecg, err := twelvelead.Measure(ctx, record.Anonymous(), c.From, twelvelead.PatientOf(record))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", recording.Title(record), err)
	}
	return ecg, nil
}

// Apply corrects what [Corrections.Measure] gave.
func (c Corrections) Apply(ecg *twelvelead.ECG) (*twelvelead.ECG, error) {
	bounds := ecg.Bounds
	if c.Bounds != nil {
		bounds = *c.Bounds
	}
	return ecg.Corrected(bounds, c.Patient.Or(ecg.Patient))
}

// CheckAge returns a typed age as a patient's, in which 0 would mean unknown.
func CheckAge(years float64) (float64, error) {
	const firstYear = 0.5
	if !(years >= 0 && years <= twelvelead.MaxAge) {
		return 0, fmt.Errorf("an age is a number of years from 0 to %d", twelvelead.MaxAge)
	}
	return cmp.Or(years, firstYear), nil
}

// SeenInTraining reports whether the model learned from this record.
func (m *Model) SeenInTraining(record *signal.Record) bool {
	checksum, err := recording.Checksum(record)
	return err == nil && checksum != "" && m.File.TrainedOn(checksum)
}

// TrainingNote stands beside an answer on a record that the model learned from.
const TrainingNote = "This record was in the model's training set, so the answer flatters the model."
