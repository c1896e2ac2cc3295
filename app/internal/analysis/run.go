package analysis

import (
	"context"
	"fmt"
	"slices"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/wavelet"
)

// Options are the user's choices for one analysis. The zero value leaves all
// of them to the model.
type Options struct {
	// Lead, a name or an index, limits the analysis to that lead.
	Lead     string
	Detector method.Detector
	// Beats, unless nil, are used in place of a detector's.
	Beats *qrs.Detection
}

// Result is a record's beats with their labels.
type Result struct {
	// Model is the name under which the model was loaded.
	Model string
	// Detector is empty when the beats were given.
	Detector method.Detector
	// Lead is the lead of single-lead work, and Leads are all that were read.
	Lead  int
	Leads []int
	qrs.Detection
	method.Labels
	// SeenInTraining is set when the model learned from this very record.
	SeenInTraining bool
}

// Run finds the record's beats and labels them.
func Run(ctx context.Context, record *signal.Record, model *Model, options Options, progress chunk.Progress) (*Result, error) {
	input, err := NewInput(record, options.Lead)
	if err != nil {
		return nil, err
	}
	result := &Result{Model: model.Name, Lead: input.Lead, Leads: input.Leads}
	if options.Beats != nil {
		input.Detection = *options.Beats
	} else {
		if result.Detector = options.Detector; result.Detector == "" {
			result.Detector = model.Method.Detector
		}
		if input.Detection, err = Detect(ctx, input, result.Detector, progress.Part(0, 0.5)); err != nil {
			return nil, err
		}
		progress = progress.Part(0.5, 1)
	}
	result.Detection = input.Detection
	if model.Method.Detector != method.MultiLead && result.Detector != method.MultiLead {
		result.Leads = []int{input.Lead}
	}
	if len(input.Beats) > 0 {
		if result.Labels, err = model.Labeller.Label(ctx, input, progress); err != nil {
			return nil, err
		}
	}
	checksum, err := recording.Checksum(record)
	result.SeenInTraining = model.File.TrainedOn(checksum)
	return result, err
}

// NewInput chooses the leads to analyse, and hides all else about the record.
func NewInput(record *signal.Record, leadName string) (method.Input, error) {
	if err := record.CheckSamples(); err != nil {
		return method.Input{}, err
	}
	input := method.Input{Record: record.Anonymous()}
	if leadName != "" {
		lead, err := record.FindLead(leadName)
		if err != nil {
			return method.Input{}, err
		}
		input.Lead, input.Leads = lead, []int{lead}
	} else {
		lead, found := record.DefaultLead()
		if !found {
			return method.Input{}, fmt.Errorf("%s has no signal named as an ECG; choose a lead to analyse it anyway", recording.Title(record))
		}
		input.Lead = lead
		input.Leads = slices.DeleteFunc(record.ECGLeads(), func(i int) bool { return record.Leads[i].Rate < qrs.LowestRate })
		if len(input.Leads) > 0 && !slices.Contains(input.Leads, lead) {
			input.Lead = input.Leads[0]
		}
	}
	if rate := record.Leads[input.Lead].Rate; rate < qrs.LowestRate {
		return method.Input{}, fmt.Errorf("%s: %s is sampled at %g Hz, and finding beats takes at least %d Hz",
			recording.Title(record), record.LeadName(input.Lead), rate, qrs.LowestRate)
	}
	return input, nil
}

// Detectors returns the detectors that a user can choose.
func Detectors() []method.Detector { return []method.Detector{method.MultiLead, method.PanTompkins} }

// Detect finds the beats of an input.
func Detect(ctx context.Context, input method.Input, detector method.Detector, progress chunk.Progress) (qrs.Detection, error) {
	switch detector {
	case method.MultiLead:
		return qrs.MultiLead(ctx, input.Record, input.Leads, progress)
	case method.PanTompkins:
		return panTompkins(ctx, input, progress)
	default:
		return qrs.Detection{}, fmt.Errorf("%q is not a detector; choose one of %v", detector, Detectors())
	}
}

// longNoise is the seconds from which an unreadable stretch overrules
// Pan-Tompkins. In a shorter one its beats stand, as its paper has them.
const longNoise = 30

// panTompkins would count the waves of ventricular flutter, and the peaks of
// noise, as ordinary beats. Those alarms must not depend on the model, so they
// come from the other detector.
func panTompkins(ctx context.Context, input method.Input, progress chunk.Progress) (qrs.Detection, error) {
	found, err := qrs.PanTompkins(ctx, wavelet.Denoised(input.Record), input.Lead, progress.Part(0, 0.5))
	if err != nil {
		return found, err
	}
	watch, err := qrs.MultiLead(ctx, input.Record, input.Leads, progress.Part(0.5, 1))
	noise := slices.DeleteFunc(watch.Unreadable, func(span signal.Span) bool {
		return input.Record.SecondsAt(span.End-span.Start) < longNoise
	})
	found.Flutter, found.Unreadable = watch.Flutter, signal.Union(0, found.Unreadable, noise)
	found.Beats = slices.DeleteFunc(found.Beats, func(sample int64) bool {
		beat := signal.Span{Start: sample, End: sample + 1}
		return beat.Overlaps(found.Flutter) || beat.Overlaps(noise)
	})
	return found, err
}

// BeatsOf returns the positions of the beats among marks, and nothing of their
// labels. It leaves out those that lie outside the record or repeat a position.
func BeatsOf(record *signal.Record, marks []signal.Annotation) *qrs.Detection {
	return &qrs.Detection{Beats: signal.Positions(usableBeats(record, marks))}
}

func usableBeats(record *signal.Record, marks []signal.Annotation) []signal.Beat {
	beats := slices.DeleteFunc(signal.Beats(marks), func(beat signal.Beat) bool {
		return beat.Sample < 0 || beat.Sample >= record.Length
	})
	return slices.CompactFunc(beats, func(a, b signal.Beat) bool { return a.Sample == b.Sample })
}

// Marks returns the beats, unreadable stretches and flutter as annotations.
func (r *Result) Marks() []signal.Annotation {
	marks := make([]signal.Annotation, 0, len(r.Beats)+2*len(r.Unreadable)+2*len(r.Flutter))
	for _, span := range r.Unreadable {
		marks = append(marks, span.UnreadableMarks()...)
	}
	for _, span := range r.Flutter {
		marks = append(marks, span.FlutterMarks()...)
	}
	for i, sample := range r.Beats {
		marks = append(marks, signal.Annotation{Sample: sample, Code: r.Classes[i].Code()})
	}
	signal.SortMarks(marks)
	return marks
}

// Counts returns the number of beats of each class.
func (r *Result) Counts() (counts [signal.ClassCount]int) {
	for _, class := range r.Classes {
		counts[class]++
	}
	return counts
}
