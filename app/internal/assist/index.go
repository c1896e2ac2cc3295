// Package assist helps a person correct many labels with few actions. It groups
// a record's beats by shape, chooses the beat whose answer would mend most labels,
// and says to which beats an answer carries.
//
// An [Index] holds what the signal says and never changes. Labels are passed to
// each call, so undo, reopening or another model need no bookkeeping here. Beats
// are named by their samples.
//
// Learning from answers is Gaussian process classification. The adaptive model's
// belief about a beat is the prior mean, and beats that are alike in shape and
// timing share the error of that belief. Each label that a person has given is an
// observation with a probit likelihood, taken in by moment matching (Rasmussen and
// Williams, Gaussian Processes for Machine Learning, section 3.6).
package assist

import (
	"context"
	"slices"
	"strconv"

	"ecgdesk/app/internal/adaptive"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs"
)

// movedSeconds is how far a beat may be moved and still be known.
const movedSeconds = 0.1

// Index describes every beat of a record. It is safe for concurrent use.
type Index struct {
	record  *signal.Record
	leads   []int
	samples []int64
	beats   []entry
	// shapes are the QRS complexes that recur in the record.
	shapes []template.Group
	cells  []cell
	// covariances holds each choice's prior covariance between cells.
	covariances [len(choices)][]float32
}

// entry is what is kept of one beat.
type entry struct {
	adaptive.Portrait
	// centre is the middle of the QRS complex, in seconds after the beat's sample.
	centre float32
	qrs    sketch
	// shape and cell are indexes into the Index's lists.
	shape, cell int32
}

// Open indexes a review's beats with the built-in adaptive model, whatever their
// labels came from. It takes about as long as labelling them.
func Open(ctx context.Context, record *signal.Record, labels *review.Labels, progress chunk.Progress) (*Index, error) {
	return open(ctx, record, nil, labels.Source.Detector, labels.Source.Leads, labels.Detection(), progress)
}

// OfResult indexes the beats of an analysis: with its own model if that is of the
// adaptive method, and otherwise with the built-in one.
func OfResult(ctx context.Context, record *signal.Record, model *analysis.Model, result *analysis.Result) (*Index, error) {
	return open(ctx, record, model, result.Detector, result.Leads, result.Detection, nil)
}

func open(ctx context.Context, record *signal.Record, model *analysis.Model, detector method.Detector, leads []int, beats qrs.Detection, progress chunk.Progress) (*Index, error) {
	input, err := analysis.NewInput(record, "")
	if len(leads) == 1 && (detector == method.MultiLead || err != nil) {
		// A person chose this lead, or it is the only one.
		input, err = analysis.NewInput(record, strconv.Itoa(leads[0]))
	}
	if name := adaptive.Method().Name; err == nil && (model == nil || model.Method.Name != name) {
		model, err = analysis.Load(name)
	}
	if err != nil {
		return nil, err
	}
	input.Detection = beats
	return newIndex(ctx, input, model.Labeller, progress)
}

func newIndex(ctx context.Context, input method.Input, labeller method.Labeller, progress chunk.Progress) (*Index, error) {
	var err error
	// Shapes from different blocks can be compared only on the same leads.
	if input.Leads, err = template.ChooseLeads(input.Record, input.Leads, input.Lead, input.Beats); err != nil {
		return nil, err
	}
	x := &Index{record: input.Record, leads: input.Leads, samples: slices.Clone(input.Beats), beats: make([]entry, len(input.Beats))}
	blocks := make([]blockShapes, adaptive.BlockCount(len(input.Beats)))
	err = adaptive.Survey(ctx, labeller, input, progress.Part(0, 0.9), func(block adaptive.Block) {
		blocks[block.Index] = x.takeBlock(block)
	})
	if err != nil {
		return nil, err
	}
	x.joinShapes(blocks)
	x.divide()
	x.relateCells()
	progress.Report(1)
	return x, ctx.Err()
}

// find returns the entry of the beat at or near a sample, or -1.
func (x *Index) find(sample int64) int {
	at, _ := slices.BinarySearch(x.samples, sample)
	return x.nearest(at, sample)
}

// nearest looks to either side of the place at which a sample would be inserted.
func (x *Index) nearest(at int, sample int64) int {
	found, reach := -1, x.record.SampleAt(movedSeconds)+1
	for i := max(0, at-1); i <= at && i < len(x.samples); i++ {
		if distance := max(x.samples[i]-sample, sample-x.samples[i]); distance < reach {
			found, reach = i, distance
		}
	}
	return found
}

// locate returns each beat's entry, or -1. The beats are in order of time.
func (x *Index) locate(beats []review.Beat) []int32 {
	entries, at := make([]int32, len(beats)), 0
	for i, beat := range beats {
		for at < len(x.samples) && x.samples[at] < beat.Sample {
			at++
		}
		if entries[i] = int32(at); at == len(x.samples) || x.samples[at] != beat.Sample {
			entries[i] = int32(x.nearest(at, beat.Sample))
		}
	}
	return entries
}

// Unknown counts the beats that were added since the index was made. They are in
// the group of odd shapes, and take no part in questions, until it is made again.
func (x *Index) Unknown(beats []review.Beat) int {
	unknown := 0
	for _, entry := range x.locate(beats) {
		if entry < 0 {
			unknown++
		}
	}
	return unknown
}

// Leads returns the leads on which beats are compared.
func (x *Index) Leads() []int { return slices.Clone(x.leads) }
