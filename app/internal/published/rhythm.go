package published

import (
	"context"
	"math"

	"ecgdesk/signal"
)

const (
	rhythmColumns = 3
	// localBeats on each side of a beat give its local mean RR interval.
	localBeats = 16
	// An interval is held between these, in seconds, so that a false or a missed
	// beat cannot throw a polynomial kernel far off.
	shortestRR, longestRR = 0.2, 2.5
)

// withRhythm adds the logarithms of the RR intervals before and after a beat
// over their local mean, and of that mean.
func withRhythm(shape Features) Features {
	describe := func(ctx context.Context, s section) ([][]float64, error) {
		rows, err := shape.describe(ctx, s)
		for i, row := range rows {
			if beat := s.first + i; row != nil {
				local := s.localRR(beat)
				rows[i] = append(row, math.Log(s.rrOr(beat, local)/local), math.Log(s.rrOr(beat+1, local)/local), math.Log(local))
			}
		}
		return rows, err
	}
	return Features{shape.Summary + ", and three RR features", shape.Columns + rhythmColumns, describe}
}

// rrOr returns the interval that ends at a beat, in seconds, or the fallback at
// the record's ends and across an unreadable stretch.
func (s section) rrOr(beat int, fallback float64) float64 {
	if beat < 1 || beat >= len(s.Beats) || (signal.Span{Start: s.Beats[beat-1], End: s.Beats[beat]}).Overlaps(s.Unreadable) {
		return fallback
	}
	return min(max(s.Record.SecondsAt(s.Beats[beat]-s.Beats[beat-1]), shortestRR), longestRR)
}

// localRR returns the mean interval around a beat, or a resting one for a lone beat.
func (s section) localRR(beat int) float64 {
	const restingRR = 0.8
	var sum, count float64
	for other := beat - localBeats + 1; other <= beat+localBeats; other++ {
		if rr := s.rrOr(other, 0); rr > 0 {
			sum += rr
			count++
		}
	}
	if count == 0 {
		return restingRR
	}
	return sum / count
}
