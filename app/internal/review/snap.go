package review

import (
	"math"
	"slices"

	"ecgdesk/signal"
)

const (
	// snapReach, in seconds, is how far a click may miss the QRS complex.
	snapReach = 0.12
	// snapFlank, in seconds, is about half the width of a QRS complex.
	snapFlank = 0.04
)

// Snap returns the QRS peak near a sample: where the given leads together stand
// out most from their values just before and after. That favours a QRS over a
// taller but slower T wave. Where nothing can be read, it returns the sample.
func Snap(record *signal.Record, leads []int, sample int64) int64 {
	reach := record.SampleAt(snapReach)
	scores := make([]float64, 2*reach+1)
	for _, lead := range leads {
		scale := record.Leads[lead].Rate / record.Rate
		flank := max(1, int(math.Round(snapFlank*record.Leads[lead].Rate)))
		first := int64(math.Floor(float64(sample-reach)*scale)) - int64(flank)
		values := make([]float64, int(float64(len(scores))*scale)+2*flank+3)
		if record.Read(lead, first, values) != nil {
			continue
		}
		for i := range scores {
			at := int(int64(math.Round(float64(sample-reach+int64(i))*scale)) - first)
			if height := values[at] - (values[at-flank]+values[at+flank])/2; !math.IsNaN(height) {
				scores[i] += height * height
			}
		}
	}
	best := slices.Max(scores)
	if best == 0 {
		return sample
	}
	return sample - reach + int64(slices.Index(scores, best))
}
