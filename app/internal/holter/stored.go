package holter

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

// The keys under which the review keeps what belongs to the report.
const (
	stripsKey     = "holter.strips"
	formKey       = "holter.form"
	thresholdsKey = "holter.thresholds"
	storedVersion = 1
)

type stored[T any] struct {
	Version int `json:"version"`
	Value   T   `json:"value"`
}

// load returns fallback for a key that was never set, or by a later version.
func load[T any](labels *review.Labels, key string, fallback T) T {
	kept := stored[T]{Value: fallback}
	if err := json.Unmarshal([]byte(labels.Value(key)), &kept); err != nil || kept.Version != storedVersion {
		return fallback
	}
	return kept.Value
}

func store[T any](r *review.Review, key string, value T, description string) error {
	var old stored[json.RawMessage]
	if json.Unmarshal([]byte(r.Labels().Value(key)), &old) == nil && old.Version > storedVersion {
		return fmt.Errorf("a later version of ECG Desk stored this record's %s; use that version to change them", key)
	}
	text, err := json.Marshal(stored[T]{storedVersion, value})
	if err != nil || string(text) == r.Labels().Value(key) {
		return err
	}
	return r.SetValue(key, string(text), description)
}

// Strip is a stretch that the reader keeps for the report.
type Strip struct {
	Span    signal.Span
	Caption string
}

type storedStrip struct {
	Start   int64  `json:"start"`
	End     int64  `json:"end"`
	Caption string `json:"caption"`
}

// KeptStrips returns the kept strips in order of time.
func KeptStrips(labels *review.Labels) []Strip {
	var strips []Strip
	for _, kept := range load[[]storedStrip](labels, stripsKey, nil) {
		strips = append(strips, Strip{signal.Span{Start: kept.Start, End: kept.End}, kept.Caption})
	}
	return strips
}

// SetKeptStrips replaces the kept strips, as one step that description names.
func SetKeptStrips(r *review.Review, strips []Strip, description string) error {
	kept := make([]storedStrip, len(strips))
	for i, strip := range strips {
		kept[i] = storedStrip{strip.Span.Start, strip.Span.End, strip.Caption}
	}
	slices.SortStableFunc(kept, func(a, b storedStrip) int { return cmp.Compare(a.Start, b.Start) })
	return store(r, stripsKey, kept, description)
}

// Form is what a person writes on the report.
type Form struct {
	Patient    string `json:"patient"`
	ID         string `json:"id"`
	Born       string `json:"born"`
	Indication string `json:"indication"`
	Conclusion string `json:"conclusion"`
	Physician  string `json:"physician"`
}

// Texts returns the form's fields.
func (f Form) Texts() []string {
	return []string{f.Patient, f.ID, f.Born, f.Indication, f.Conclusion, f.Physician}
}

// StoredForm returns the form as it was last stored.
func StoredForm(labels *review.Labels) Form { return load(labels, formKey, Form{}) }

// SetForm stores the form with the review, unless it is unchanged.
func SetForm(r *review.Review, form Form) error {
	if form == StoredForm(r.Labels()) {
		return nil
	}
	return store(r, formKey, form, "Changed the report's text")
}

// StoredThresholds returns those chosen for this record, or else the defaults.
func StoredThresholds(labels *review.Labels) Thresholds {
	if kept := load(labels, thresholdsKey, DefaultThresholds()); kept.Check() == nil {
		return kept
	}
	return DefaultThresholds()
}

// SetThresholds stores the thresholds with the review, unless they are unchanged.
func SetThresholds(r *review.Review, thresholds Thresholds) error {
	if err := thresholds.Check(); err != nil || thresholds == StoredThresholds(r.Labels()) {
		return err
	}
	return store(r, thresholdsKey, thresholds, "Changed the thresholds")
}
