package assist

import (
	"slices"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

// Answer is what a person says of a beat.
type Answer struct {
	Class signal.Class
	// NoBeat means that the mark is false, and Unsure that it cannot be judged.
	NoBeat, Unsure bool
}

// AnswersFrom plays a person who knows the reference. All that a [Rehearsal]
// learns of it passes through the returned function, a beat at a time.
func AnswersFrom(reference []signal.Annotation, result *analysis.Result, rate float64) func(sample int64) Answer {
	answers := map[int64]Answer{}
	for _, pair := range agreement.Compare(reference, result.Marks(), rate).Pairs {
		if _, found := pair.Test.Class(); found {
			class, isBeat := pair.Reference.Class()
			answers[pair.TestSample] = Answer{Class: class, NoBeat: !isBeat}
		}
	}
	return func(sample int64) Answer {
		answer, known := answers[sample]
		answer.Unsure = !known // within flutter
		return answer
	}
}

// Rehearsal goes through questions as the window does for a person who accepts
// every carry.
type Rehearsal struct {
	// Asked lists the samples of the questions so far.
	Asked []int64

	index   *Index
	start   *analysis.Result
	beats   []review.Beat
	skipped []int64
}

// Rehearse starts from a model's labels for the index's beats.
func (x *Index) Rehearse(result *analysis.Result) *Rehearsal {
	r := &Rehearsal{Asked: []int64{}, index: x, start: result, beats: make([]review.Beat, len(result.Beats))}
	for i, sample := range result.Beats {
		r.beats[i] = review.Beat{Sample: sample, Class: result.Classes[i], Origin: review.FromModel}
	}
	return r
}

// Ask puts the next question and carries its answer. It reports false if there
// was none to put.
func (r *Rehearsal) Ask(answerer func(sample int64) Answer) bool {
	question, ok := r.index.Next(r.beats, r.skipped)
	if !ok {
		return false
	}
	r.Asked = append(r.Asked, question.Sample)
	switch answer := answerer(question.Sample); {
	case answer.Unsure:
		r.skipped = append(r.skipped, question.Sample)
	case answer.NoBeat:
		r.beats = slices.DeleteFunc(r.beats, func(beat review.Beat) bool { return beat.Sample == question.Sample })
	default:
		asked := []int64{question.Sample}
		r.relabel(asked, answer.Class, review.Corrected)
		r.relabel(r.index.Carry(r.beats, asked, answer.Class), answer.Class, review.Carried)
	}
	return true
}

func (r *Rehearsal) relabel(samples []int64, class signal.Class, origin review.Origin) {
	for i := 0; len(samples) > 0; i++ {
		if r.beats[i].Sample == samples[0] {
			r.beats[i].Class, r.beats[i].Origin, samples = class, origin, samples[1:]
		}
	}
}

// Result returns the analysis with the labels as they now stand, and without the
// model's confidence and reasons.
func (r *Rehearsal) Result() *analysis.Result {
	result := *r.start
	result.Beats, result.Labels = review.Samples(r.beats), method.Labels{Classes: make([]signal.Class, len(r.beats))}
	for i, beat := range r.beats {
		result.Classes[i] = beat.Class
	}
	return &result
}
