// Package framing holds what the writers of binary formats share: the frames
// into which leads of several rates fit, and a survey of the values to store.
package framing

import (
	"context"
	"errors"
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

const blockSamples = 32 << 10

// Frame is a stretch of time that holds a whole number of samples of each lead.
type Frame struct {
	// Rate is in frames a second.
	Rate   float64
	Counts []int64
}

// Shortest returns the shortest frame for a record's leads.
func Shortest(record *signal.Record) (Frame, error) {
	const mostSamples, tolerance = 100_000, 1e-9
	if len(record.Leads) == 0 {
		return Frame{}, errors.New("the record has no signals to write; export its labels alone")
	}
	slowest := math.Inf(1)
	for _, lead := range record.Leads {
		slowest = min(slowest, lead.Rate)
	}
	for samples := 1.0; samples <= mostSamples; samples++ {
		frame := Frame{Rate: slowest / samples}
		if slices.ContainsFunc(record.Leads, func(lead signal.Lead) bool {
			count := lead.Rate / frame.Rate
			return math.Abs(count-math.Round(count)) > tolerance*count
		}) {
			continue
		}
		for _, lead := range record.Leads {
			frame.Counts = append(frame.Counts, int64(math.Round(lead.Rate/frame.Rate)))
		}
		return frame, nil
	}
	return Frame{}, errors.New("the leads' rates have no common measure; export the leads one by one")
}

// Times returns a frame that is factor times as long.
func (f Frame) Times(factor int64) Frame {
	longer := Frame{Rate: f.Rate / float64(factor)}
	for _, count := range f.Counts {
		longer.Counts = append(longer.Counts, count*factor)
	}
	return longer
}

// Samples returns the number of samples in a frame, over all leads.
func (f Frame) Samples() int64 {
	var total int64
	for _, count := range f.Counts {
		total += count
	}
	return total
}

// Needed returns how many frames hold the whole record.
func (f Frame) Needed(record *signal.Record) int64 {
	var frames int64
	for i, count := range f.Counts {
		frames = max(frames, (record.Leads[i].Samples+count-1)/count)
	}
	return frames
}

// Each calls visit with runs of frames, in order: the first one's index, their
// number, and each lead's values, which are NaN past its end.
func (f Frame) Each(ctx context.Context, record *signal.Record, progress chunk.Progress, visit func(first, frames int64, leads [][]float64) error) error {
	total, step := f.Needed(record), max(1, 4*blockSamples/f.Samples())
	leads := make([][]float64, len(f.Counts))
	for first := int64(0); first < total; first += step {
		frames := min(step, total-first)
		for i, count := range f.Counts {
			leads[i] = slices.Grow(leads[i][:0], int(frames*count))[:frames*count]
			if err := record.Read(i, first*count, leads[i]); err != nil {
				return err
			}
		}
		if err := errors.Join(ctx.Err(), visit(first, frames, leads)); err != nil {
			return err
		}
		progress.Report(float64(first+frames) / float64(total))
	}
	return nil
}

// Range describes the values of one lead.
type Range struct {
	// Low and High are 0 for a lead with no valid sample.
	Low, High float64
	// Step is the lead's step if every value is a multiple of it, and otherwise 0.
	Step       float64
	HasInvalid bool
}

// Steps returns how many steps lie between Low and High.
func (r Range) Steps() float64 { return math.Round((r.High - r.Low) / r.Step) }

// Survey passes over the record, and returns the range of each lead.
func Survey(ctx context.Context, record *signal.Record, progress chunk.Progress) ([]Range, error) {
	ranges := make([]Range, len(record.Leads))
	err := chunk.Each(ctx, len(ranges), progress, func(i int) error {
		lead := record.Leads[i]
		r := Range{Low: math.Inf(1), High: math.Inf(-1), Step: lead.Step}
		values := make([]float64, min(blockSamples, lead.Samples))
		for start := int64(0); start < lead.Samples; start += blockSamples {
			part := values[:min(blockSamples, lead.Samples-start)]
			if err := errors.Join(ctx.Err(), record.Read(i, start, part)); err != nil {
				return err
			}
			r.add(part)
		}
		if r.Low > r.High {
			r.Low, r.High = 0, 0
		}
		ranges[i] = r
		return nil
	})
	return ranges, err
}

func (r *Range) add(values []float64) {
	const offGrid = 1e-4
	perStep := 1 / r.Step
	for _, value := range values {
		if !IsValid(value) {
			r.HasInvalid = true
			continue
		}
		if value < r.Low {
			r.Low = value
		}
		if value > r.High {
			r.High = value
		}
		if steps := value * perStep; r.Step != 0 && math.Abs(steps-math.RoundToEven(steps)) > offGrid {
			r.Step = 0
		}
	}
}

// IsValid reports whether a value can be stored.
func IsValid(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
