// Package multilead is the detector behind qrs.MultiLead.
//
// A survey of the whole record finds each lead's usual height and polarity.
// Each chunk is then read at 120 Hz; the peaks of the leads' joint envelope
// become candidates; three small networks judge them in turn; and what is left
// without beats is sorted into pauses, unreadable stretches and flutter.
package multilead

import (
	"context"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs/internal/trace"
)

const (
	chunkLength = 150 * segmentLength
	margin      = 5 * segmentLength
)

// Detect finds the beats that the leads show together. It places marks on the
// first lead, unless another is far clearer.
func Detect(ctx context.Context, record *signal.Record, leads []int, model Model, progress chunk.Progress) (trace.Found, error) {
	const mayFlicker = true
	habits, err := survey(ctx, record, leads, mayFlicker)
	if err != nil {
		return trace.Found{}, err
	}
	length := trace.Length(record, rate)
	parts := make([]findings, (length+chunkLength-1)/chunkLength)
	err = chunk.EachWith(ctx, len(parts), progress, func(s *stretch, index int) error {
		core := signal.Span{Start: int64(index) * chunkLength, End: min(length, int64(index+1)*chunkLength)}
		if err := s.load(record, leads, habits, core); err != nil {
			return err
		}
		s.judge(model)
		parts[index] = s.conclude(core, guideLead(habits))
		return nil
	})
	if err != nil {
		return trace.Found{}, err
	}
	whole := joinFindings(parts)
	return whole.settle(length, slices.ContainsFunc(habits, habit.noiseless)), nil
}
