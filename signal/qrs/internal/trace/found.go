package trace

import (
	"math"

	"ecgdesk/signal"
)

// Found is a detector's result at its working rate.
type Found struct {
	Rate float64
	// Beats are in order, and may lie between samples.
	Beats               []float64
	Unreadable, Flutter []signal.Span
}

// BeatsIn returns the beats in a record's time base.
func (f Found) BeatsIn(record *signal.Record) []int64 {
	beats := make([]int64, 0, len(f.Beats))
	for _, beat := range f.Beats {
		sample := min(f.sampleIn(record, beat), record.Length-1)
		if len(beats) == 0 || sample > beats[len(beats)-1] {
			beats = append(beats, sample)
		}
	}
	return beats
}

// SpansIn returns spans in a record's time base.
func (f Found) SpansIn(record *signal.Record, spans []signal.Span) []signal.Span {
	var moved []signal.Span
	for _, span := range spans {
		moved = Extend(moved, signal.Span{Start: f.sampleIn(record, float64(span.Start)), End: f.sampleIn(record, float64(span.End))}, 0)
	}
	return moved
}

func (f Found) sampleIn(record *signal.Record, position float64) int64 {
	return max(0, min(record.Length, int64(math.Round(position*record.Rate/f.Rate))))
}
