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

// findings are what one chunk or the whole record holds.
type findings struct {
	beats []float64
	// dead includes invalid.
	invalid, dead, noise, flutter []signal.Span
}

// Detect finds the beats that the leads show together. It places marks on the
// first lead, unless another is far clearer.
func Detect(ctx context.Context, record *signal.Record, leads []int, model Model, progress chunk.Progress) (trace.Found, error) {
	habits, err := survey(ctx, record, leads)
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
	var whole findings
	for _, part := range parts {
		whole.add(part)
	}
	return whole.settle(length, slices.ContainsFunc(habits, habit.noiseless)), nil
}

// conclude returns what lies in core, in the record's time.
func (s *stretch) conclude(core signal.Span, guide int) findings {
	s.dropStrays()
	invalid, dead := s.deadSpans()
	found := findings{
		beats:   make([]float64, 0, len(s.beats)),
		invalid: trace.Place(invalid, s.first, core), dead: trace.Place(dead, s.first, core),
		noise: trace.Place(s.findNoise(), s.first, core), flutter: trace.Place(s.findFlutter(), s.first, core),
	}
	for i := range s.beats {
		// A beat at the very edge is reported by both chunks, rather than by neither.
		if c := s.beat(i); s.first+int64(c.at) >= core.Start-spacing && s.first+int64(c.at) < core.End+spacing {
			found.beats = append(found.beats, float64(s.first)+s.mark(c, guide))
		}
	}
	return found
}

func (f *findings) add(next findings) {
	for _, beat := range next.beats {
		if len(f.beats) == 0 || beat-f.beats[len(f.beats)-1] >= 0.75*refractory {
			f.beats = append(f.beats, beat)
		}
	}
	f.invalid, f.dead = append(f.invalid, next.invalid...), append(f.dead, next.dead...)
	f.noise, f.flutter = append(f.noise, next.noise...), append(f.flutter, next.flutter...)
}

// settle joins the spans across chunks, and leaves no beat inside one.
func (f findings) settle(length int64, noiseless bool) trace.Found {
	// Where the baseline between beats is a constant, so is a pause.
	const longestFlatPause = 20 * rate
	dead := trace.Merge(f.dead, 0)
	if noiseless {
		dead = append(trace.AtLeast(dead, longestFlatPause), f.invalid...)
	}
	noise, flutter := trace.Merge(f.noise, segmentLength), trace.Merge(f.flutter, blockLength)
	// Short noise beside flutter is the same episode, less regular.
	for _, span := range noise {
		reach := signal.Span{Start: span.Start - rate, End: span.End + rate}
		if span.End-span.Start < 2*margin && reach.Overlaps(flutter) {
			f.flutter = append(f.flutter, span)
		}
	}
	flutter = trace.Merge(f.flutter, rate)
	beats := outside(outside(f.beats, flutter), noise)
	unreadable := trace.Merge(slices.Concat(dead, noise, silentEnds(beats, length)), 0)
	unreadable = trace.AtLeast(trace.Subtract(unreadable, flutter), shortestGap)
	return trace.Found{Rate: rate, Beats: beats, Unreadable: trace.Subtract(unreadable, around(beats, unreadable)), Flutter: flutter}
}

func outside(beats []float64, spans []signal.Span) []float64 {
	return slices.DeleteFunc(beats, func(beat float64) bool { return holds(spans, int(beat)) })
}

// around returns the few samples of each beat that touches one of the spans.
func around(beats []float64, spans []signal.Span) []signal.Span {
	var touching []signal.Span
	for _, beat := range beats {
		if near := (signal.Span{Start: int64(beat) - 3, End: int64(beat) + 4}); near.Overlaps(spans) {
			touching = append(touching, near)
		}
	}
	return touching
}

// silentEnds returns a long silence before the first beat or after the last.
// With no beat to one side, it is no sure pause.
func silentEnds(beats []float64, length int64) []signal.Span {
	if len(beats) == 0 {
		return trace.AtLeast([]signal.Span{{End: length}}, segmentLength)
	}
	return trace.AtLeast([]signal.Span{
		{End: int64(beats[0]) - refractory}, {Start: int64(beats[len(beats)-1]) + refractory, End: length},
	}, longSilence)
}
