// Package pantompkins is the detector behind qrs.PanTompkins. The filters run
// in chunks on all cores and leave a list of peaks; the thresholds then run
// over that list from first to last.
package pantompkins

import (
	"context"
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs/internal/trace"
)

// Lengths are in samples at the paper's rate.
const (
	rate         = 200
	chunkLength  = 120 * rate
	margin       = 3 * rate
	refractory   = rate / 5
	halfWindow   = 15
	shortestGap  = rate / 10
	shortestFlat = 2 * rate
)

// peak is a local maximum of the integrated signal.
type peak struct {
	at int64
	// mark is the main peak of the lead itself.
	mark                        float64
	integrated, filtered, slope float64
}

// Detect finds the beats of one lead.
func Detect(ctx context.Context, record *signal.Record, lead int, progress chunk.Progress) (trace.Found, error) {
	length := trace.Length(record, rate)
	count := int((length + chunkLength - 1) / chunkLength)
	peaks, gaps := make([][]peak, count), make([][]signal.Span, count)
	err := chunk.EachWith(ctx, count, progress, func(s *stages, index int) error {
		core := signal.Span{Start: int64(index) * chunkLength, End: min(length, int64(index+1)*chunkLength)}
		first := core.Start - margin
		read := trace.Lead{Index: lead, Samples: trace.Resize(&s.raw, int(core.End-first)+margin)}
		if err := s.reader.Read(record, rate, first, &read); err != nil {
			return err
		}
		// Filters leave rounding error on a constant, far below any recorder's step.
		const still = 1e-9
		invalid := append(trace.AtLeast(read.Gaps, shortestGap), trace.Flat(s.raw, still, shortestFlat)...)
		gaps[index] = trace.Place(signal.Union(0, invalid), first, core)
		s.filter()
		peaks[index] = s.peaks(first, core, length)
		return nil
	})
	if err != nil {
		return trace.Found{}, err
	}
	unreadable := trace.AtLeast(signal.Union(0, gaps...), shortestGap)
	readable := slices.DeleteFunc(slices.Concat(peaks...), func(p peak) bool {
		return signal.Span{Start: int64(p.mark) - halfWindow, End: int64(p.mark) + halfWindow}.Overlaps(unreadable)
	})
	return trace.Found{Rate: rate, Beats: decide(readable, length), Unreadable: unreadable}, nil
}

// stages holds one chunk after each of the paper's filters.
type stages struct {
	reader                                      trace.Reader
	raw, low, band, squared, integrated, ground []float64
}

// filter applies the paper's filters, centred so that they have no delay.
func (s *stages) filter() {
	size := len(s.raw)
	low, band := trace.Resize(&s.low, size), trace.Resize(&s.band, size)
	copy(low, s.raw)
	for i := 5; i < size-5; i++ {
		x := s.raw[i-5 : i+6]
		low[i] = (x[0] + x[10] + 2*(x[1]+x[9]) + 3*(x[2]+x[8]) + 4*(x[3]+x[7]) + 5*(x[4]+x[6]) + 6*x[5]) / 36
	}
	trace.Mean(band, low, 16)
	for i := range band {
		band[i] = low[i] - band[i]
	}
	squared := trace.Resize(&s.squared, size)
	clear(squared)
	for i := 2; i < size-2; i++ {
		slope := (2*(band[i+1]-band[i-1]) + band[i+2] - band[i-2]) / 8
		squared[i] = slope * slope
	}
	// The window leaves a flat top on a narrow QRS; rounding it centres the peak.
	trace.Mean(trace.Resize(&s.ground, size), squared, halfWindow)
	trace.Mean(trace.Resize(&s.integrated, size), s.ground, halfWindow/2)
	trace.Mean(s.ground, s.raw, refractory)
}

// peaks returns the maxima that no higher one lies within 200 ms of.
func (s *stages) peaks(first int64, core signal.Span, length int64) []peak {
	var peaks []peak
	energy := s.integrated
	// A beat on the record's first or last sample may peak just outside it.
	from, to := margin, len(energy)-margin
	if core.Start == 0 {
		from -= 2
	}
	if core.End == length {
		to += 2
	}
	for i := from; i < to; i++ {
		if energy[i] <= energy[i-1] || energy[i] < energy[i+1] || !s.highestNear(i) {
			continue
		}
		found := peak{at: first + int64(i), integrated: energy[i], mark: float64(first) + s.mainPeak(i)}
		for j := i - halfWindow; j <= i+halfWindow; j++ {
			found.filtered = max(found.filtered, math.Abs(s.band[j]))
			found.slope = max(found.slope, math.Abs(s.raw[j+1]-s.raw[j-1]))
		}
		if found.slope > 0 {
			peaks = append(peaks, found)
		}
	}
	return peaks
}

func (s *stages) highestNear(i int) bool {
	energy := s.integrated
	for j := i - refractory; j <= i+refractory; j++ {
		higher := energy[j] > energy[i] || energy[j] == energy[i] && j < i
		if higher && energy[j] > energy[j-1] && energy[j] >= energy[j+1] {
			return false
		}
	}
	return true
}

// mainPeak finds the largest deflection on the low-passed lead, which ignores
// hum and pacing spikes, and then its tip on the lead itself.
func (s *stages) mainPeak(i int) float64 {
	top, sign, height := i, 1.0, 0.0
	for j := i - halfWindow; j <= i+halfWindow; j++ {
		deflection := s.band[j] + (s.low[j]-s.ground[i])/2
		if math.Abs(deflection) > height {
			top, sign, height = j, math.Copysign(1, deflection), math.Abs(deflection)
		}
	}
	tip := top
	for j := top - 2; j <= top+2; j++ {
		if sign*s.raw[j] > sign*s.raw[tip] {
			tip = j
		}
	}
	return float64(tip) + trace.Vertex(s.raw[tip-1], s.raw[tip], s.raw[tip+1])
}
