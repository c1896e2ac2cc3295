package analysis

import (
	"context"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
)

// contextBeats on each side let a model learn the patient's normal beat.
const contextBeats = 300

// Opinion is what one model says of one beat.
type Opinion struct {
	Model      string
	Class      signal.Class
	Confidence float32
	// Reason is empty for a model that gives none.
	Reason string
}

// Opinion returns what the result says of the beat at an index.
func (r *Result) Opinion(beat int) Opinion {
	opinion := Opinion{Model: r.Model, Class: r.Classes[beat], Confidence: r.Confidence[beat]}
	if r.Reason != nil {
		opinion.Reason = r.Reason(beat)
	}
	return opinion
}

// Ask has a model judge one of the given beats from its neighbourhood alone,
// which takes the same short time on a record of any length.
func Ask(ctx context.Context, record *signal.Record, model *Model, lead string, beats qrs.Detection, beat int) (Opinion, error) {
	input, err := NewInput(record, lead)
	if err != nil {
		return Opinion{}, err
	}
	first := max(0, beat-contextBeats)
	input.Detection = beats
	input.Beats = slices.Clone(beats.Beats[first:min(len(beats.Beats), beat+contextBeats+1)])
	result := Result{Model: model.Name}
	if result.Labels, err = model.Labeller.Label(ctx, input, nil); err != nil {
		return Opinion{}, err
	}
	return result.Opinion(beat - first), nil
}
