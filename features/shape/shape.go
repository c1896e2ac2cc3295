// Package shape describes a beat by the ten features in Table 1 of the study
// that compared GAME networks with other classifiers on Holter beats: two
// intervals, five amplitudes and three ratios.
//
// The paper only names them, so these are our definitions:
//   - Amplitudes are sizes in mV, from the level at the QRS onset.
//   - R is the highest point of the QRS complex; Q and S are the lowest before
//     and after it. A complex with no R is all S.
//   - The T wave's two amplitudes are the extremes from the QRS end to the T end.
//   - QTc is Fridericia's QT/∛RR, with the interval before the beat.
//   - A ratio's divisor is at least 0.05 mV, about the noise of a Holter lead.
package shape

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal/waves"
)

// The features, in the order of a row.
const (
	QRSWidth = iota // ms
	QTc             // ms
	QDepth          // mV
	RHeight         // mV
	SDepth          // mV
	THeight         // mV
	TDepth          // mV
	ROverT
	ROverS
	QOverR
	// Count is the length of a row.
	Count
)

// leastWave is the least divisor of a ratio and the least R, in mV.
const leastWave = 0.05

// Measure returns the features of one beat. samples is a lead whose first sample
// lies at time 0 of the complex; rr is in seconds. A feature is NaN if its wave
// was not found or has an invalid sample, and so is QTc unless rr is above 0.
func Measure(samples []float64, rate float64, beat waves.Complex, rr float64) [Count]float64 {
	var row [Count]float64
	for i := range row {
		row[i] = math.NaN()
	}
	between := func(from, to float64) []float64 {
		index := func(seconds float64) int { return int(min(max(math.Round(seconds*rate), 0), float64(len(samples)-1))) }
		return samples[index(from) : index(max(from, to))+1]
	}
	if !beat.QRS.Found() || len(samples) == 0 || !(rate > 0) {
		return row
	}
	qrs := between(beat.QRS.Onset, beat.QRS.End)
	if floats.HasNaN(qrs) {
		return row
	}
	level, peak := qrs[0], floats.MaxIdx(qrs)
	row[QRSWidth], row[RHeight] = 1000*(beat.QRS.End-beat.QRS.Onset), qrs[peak]-level
	if row[RHeight] < leastWave {
		peak = 0
	}
	row[QDepth], row[SDepth] = level-floats.Min(qrs[:peak+1]), max(0, level-floats.Min(qrs[peak:]))
	row[ROverS], row[QOverR] = ratio(row[RHeight], row[SDepth]), ratio(row[QDepth], row[RHeight])
	if !beat.T.Found() {
		return row
	}
	if t := between(beat.QRS.End, beat.T.End); !floats.HasNaN(t) {
		row[THeight], row[TDepth] = max(0, floats.Max(t)-level), max(0, level-floats.Min(t))
		row[ROverT] = ratio(row[RHeight], max(row[THeight], row[TDepth]))
		if rr > 0 {
			row[QTc] = 1000 * (beat.T.End - beat.QRS.Onset) / math.Cbrt(rr)
		}
	}
	return row
}

func ratio(a, b float64) float64 { return a / max(b, leastWave) }
