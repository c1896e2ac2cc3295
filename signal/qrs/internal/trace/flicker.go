package trace

import (
	"math"
	"slices"

	"ecgdesk/signal"
)

// Flickers reports whether a stretch of a lead is only the last bits of its
// converter: a handful of values, close together or held for single samples.
// Its rare steps would stand as clear of the baseline as beats do. The stretch
// is given at rate.
func (r *Reader) Flickers(record *signal.Record, lead int, rate float64, start, length int64) (bool, error) {
	// An ECG shows more values than this within its first block.
	const mostValues, blockSize = 7, 256
	step := record.Leads[lead].Rate / rate
	values := make([]float64, 0, mostValues)
	changes, returns := 0, 0
	last, beforeLast := math.NaN(), math.NaN()
	for at, end := int64(float64(start)*step), int64(float64(start+length)*step); at < end; at += blockSize {
		block := Resize(&r.source, int(min(blockSize, end-at)))
		if err := record.Read(lead, at, block); err != nil {
			return false, err
		}
		for _, value := range block {
			if math.IsNaN(value) {
				continue
			}
			if value != last {
				if !slices.Contains(values, value) {
					if len(values) == mostValues {
						return false, nil
					}
					values = append(values, value)
				}
				changes++
				if value == beforeLast {
					returns++
				}
			}
			last, beforeLast = value, last
		}
	}
	// A simulator's pulse may have as few values, but is taller, and turns back
	// only at its peak.
	const leastPulse = 0.08 // mV
	return len(values) > 1 && (slices.Max(values)-slices.Min(values) < leastPulse || 4*returns > changes), nil
}
