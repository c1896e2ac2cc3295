package review

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// String names the source within a sentence.
func (s Source) String() string {
	if s.Model != "" {
		return "the model " + s.Model
	}
	return "the annotations " + s.Annotator
}

type analysisKey struct {
	model   *analysis.Model
	options analysis.Options
}

type analysisCache map[analysisKey]*analysis.Result

// Analyze runs a model on the record and leaves the labels as they are. It
// keeps the result, so that asking again costs nothing.
func (r *Review) Analyze(ctx context.Context, model *analysis.Model, options analysis.Options, progress chunk.Progress) (*analysis.Result, error) {
	key := analysisKey{model, options}
	r.mu.Lock()
	result := r.analyses[key]
	r.mu.Unlock()
	if result != nil {
		return result, nil
	}
	result, err := analysis.Run(ctx, r.record, model, options, progress)
	if err != nil {
		return nil, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.analyses == nil {
		r.analyses = analysisCache{}
	}
	r.analyses[key] = result
	return result, nil
}

// Opinion returns what a model says of the beat nearest to a sample: from its
// analysis of the whole record if that is at hand, and otherwise from the beat's
// neighbourhood. lead is as in the options of the analysis.
func (r *Review) Opinion(ctx context.Context, model *analysis.Model, lead string, sample int64) (analysis.Opinion, error) {
	labels := r.Labels()
	beat, found := labels.Nearest(sample)
	if !found {
		return analysis.Opinion{}, errNotStarted
	}
	r.mu.Lock()
	result := r.analyses[analysisKey{model, analysis.Options{Lead: lead, Detector: labels.Source.Detector}}]
	if result == nil {
		result = r.analyses[analysisKey{model, analysis.Options{Lead: lead}}]
	}
	r.mu.Unlock()
	if result != nil {
		reach := r.record.SampleAt(sameBeat)
		if i, _ := slices.BinarySearch(result.Beats, sample-reach); i < len(result.Beats) && result.Beats[i] <= sample+reach {
			return result.Opinion(i), nil
		}
	}
	return analysis.Ask(ctx, r.record, model, lead, labels.Detection(), beat)
}

// UseAnalysis takes a model's labels for every beat that no person has judged.
func (r *Review) UseAnalysis(result *analysis.Result) error {
	annotations := result.Marks()
	marks := make([]Mark, len(annotations))
	beat := 0
	for i, annotation := range annotations {
		if marks[i] = (Mark{Annotation: annotation, Origin: FromModel}); marks[i].isBeat() {
			marks[i].Confidence = uint8(math.Round(100 * float64(result.Confidence[beat])))
			beat++
		}
	}
	source := Source{Model: result.Model, Detector: result.Detector, Leads: result.Leads, SeenInTraining: result.SeenInTraining}
	if err := r.restart(source, marks, nil); err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	asked := false
	for key, kept := range r.analyses {
		asked = asked || kept == result && key.options.Lead != ""
	}
	if r.leadAsked == nil {
		r.leadAsked = map[string]bool{}
	}
	r.leadAsked[encodeValue(source)] = asked
	return nil
}

// LimitedLead returns the one lead to which the labels' analysis was limited, or
// nothing, as analysis.Options takes it. That a single-lead model read only the
// usual lead is no limit, or the next model would lose the others.
func (r *Review) LimitedLead() string {
	source := r.Labels().Source
	if len(source.Leads) != 1 {
		return ""
	}
	r.mu.Lock()
	asked := r.leadAsked[encodeValue(source)] || source.Detector == method.MultiLead
	r.mu.Unlock()
	if usual, err := analysis.NewInput(r.record, ""); err == nil && usual.Lead == source.Leads[0] && (!asked || len(usual.Leads) == 1) {
		return ""
	}
	return strconv.Itoa(source.Leads[0])
}

// UseAnnotations takes an annotator's labels for every beat that no person has
// judged in this review.
func (r *Review) UseAnnotations(annotator string, set signal.AnnotationSet) error {
	marks := make([]Mark, len(set.Marks))
	for i, annotation := range set.Marks {
		marks[i] = Mark{Annotation: annotation, Origin: FromFile}
	}
	slices.SortStableFunc(marks, bySample)
	var definitions []storedDefinition
	for _, definition := range set.Definitions {
		definitions = append(definitions, storedDefinition{definition.Code, []byte(definition.Symbol), []byte(definition.Meaning)})
	}
	return r.restart(Source{Annotator: cmp.Or(annotator, "without a name")}, marks, definitions)
}

func bySample(a, b Mark) int { return cmp.Compare(a.Sample, b.Sample) }

// restart is a step like any other once there is a history, and is not saved before.
func (r *Review) restart(source Source, marks []Mark, definitions []storedDefinition) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	values := map[string]string{sourceKey: encodeValue(source), definitionsKey: encodeValue(definitions)}
	if len(r.history.events) == 0 {
		r.labels = newLabels(state{marks, values}, r.record.Length)
		return nil
	}
	old := r.labels.state
	marks, err := old.rebase(marks, r.record.SampleAt(sameBeat))
	if err != nil {
		return err
	}
	maps.DeleteFunc(values, func(key, value string) bool { return old.values[key] == value })
	if len(values) == 0 && slices.Equal(marks, old.marks) {
		return nil
	}
	event := Event{now(), Edit, "Switched to " + source.String(), -1}
	step := newStep(event, placeAll(old.marks), placeAll(marks), old.values, values)
	return r.commit(step, step)
}
