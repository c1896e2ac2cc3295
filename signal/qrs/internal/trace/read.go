// Package trace holds what both detectors do to samples: reading a lead at a
// low working rate, smoothing it, and finding its gaps.
package trace

import (
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

const (
	// blockSamples of a lead fit in the processor's first cache.
	blockSamples = 3072
	// implausible is a size that no unit of voltage explains.
	implausible = 1e12
)

// Reader reads leads at a working rate, and keeps its buffers between calls.
type Reader struct {
	source, sums []float64
}

// Lead is one lead to be read.
type Lead struct {
	Index int
	// Samples are filled, with gaps bridged, and Gaps says where those lie.
	Samples []float64
	Gaps    []signal.Span
}

// Read fills the leads' samples at rate, from start at that rate. Each value is
// the lead's mean over the value's own stretch of time, which costs a tenth of
// proper resampling and is as good below 30 Hz. Pacing spikes are left out.
func (r *Reader) Read(record *signal.Record, rate float64, start int64, leads ...*Lead) error {
	// The leads take turns, since they mostly lie side by side in one file.
	for turn, more := 0, true; more; turn++ {
		more = false
		for _, lead := range leads {
			step := record.Leads[lead.Index].Rate / rate
			size := max(1, int(blockSamples/max(1, step)))
			from := turn * size
			if from >= len(lead.Samples) {
				continue
			}
			block := lead.Samples[from:min(from+size, len(lead.Samples))]
			whole, err := r.readBlock(record, lead.Index, step, start+int64(from), block)
			if err != nil {
				return err
			}
			if more = true; !whole {
				lead.Gaps = appendGaps(lead.Gaps, block, from)
			}
		}
	}
	for _, lead := range leads {
		for _, gap := range lead.Gaps {
			filter.FillGaps(lead.Samples[max(0, gap.Start-1):min(int64(len(lead.Samples)), gap.End+1)])
		}
		mirrorEnds(lead.Samples, lead.Gaps, int(0.04*rate))
	}
	return nil
}

// mirrorEnds reflects a few samples into a gap at either end, which makes a QRS
// that is cut at its peak whole again.
func mirrorEnds(samples []float64, gaps []signal.Span, reach int) {
	if len(gaps) == 0 {
		return
	}
	if edge := int(gaps[0].End); gaps[0].Start == 0 && edge+reach < len(samples) {
		for i := range edge {
			samples[i] = samples[edge+min(edge-i, reach)]
		}
	}
	if last := gaps[len(gaps)-1]; int(last.End) == len(samples) && int(last.Start) > reach {
		edge := int(last.Start) - 1
		for i := edge + 1; i < len(samples); i++ {
			samples[i] = samples[edge-min(i-edge, reach)]
		}
	}
}

// readBlock leaves NaN where the lead is invalid, and reports if it never is.
func (r *Reader) readBlock(record *signal.Record, lead int, step float64, start int64, dst []float64) (bool, error) {
	// Sample i of the lead covers the positions from i to i+1.
	position := (float64(start)-0.5)*step + 0.5
	first := math.Floor(position)
	position -= first
	width := spikeWidth(record.Leads[lead].Rate)
	source := Resize(&r.source, int(position+float64(len(dst))*step)+2+8*width)
	if err := record.Read(lead, int64(first)-int64(4*width), source); err != nil {
		return false, err
	}
	removeSpikes(source, width)
	source = source[4*width : len(source)-4*width]
	sums := Resize(&r.sums, len(source)+1)
	if accumulate(sums, source) {
		average(dst, sums, source[0], position, step)
		return true, nil
	}
	bridged := sums[1:]
	for i, value := range source {
		if !(math.Abs(value) < implausible) {
			source[i] = math.NaN()
		}
		bridged[i] = source[i]
	}
	filter.FillGaps(bridged)
	offset := bridged[0]
	accumulate(sums, bridged)
	average(dst, sums, offset, position, step)
	for i := range dst {
		if math.IsNaN(source[int(position+(float64(i)+0.5)*step)]) {
			dst[i] = math.NaN()
		}
	}
	return false, nil
}

// accumulate sets sums[i] to the sum of the first i samples, each less the very
// first so that a constant stays exact. It gives up at an invalid sample.
func accumulate(sums, samples []float64) bool {
	offset, sum := samples[0], 0.0
	sums[0] = 0
	sums = sums[1:][:len(samples)]
	for i, value := range samples {
		if !(value*value < implausible*implausible) {
			return false
		}
		sum += value - offset
		sums[i] = sum
	}
	return true
}

func average(dst, sums []float64, offset, position, step float64) {
	scale := 1 / step
	if whole := int(step); float64(whole) == step && position == 0 {
		for i := range dst {
			dst[i] = offset + (sums[(i+1)*whole]-sums[i*whole])*scale
		}
		return
	}
	before := position * sums[1]
	for i := range dst {
		end := position + float64(i+1)*step
		whole := int(end)
		after := sums[whole] + (end-float64(whole))*(sums[whole+1]-sums[whole])
		dst[i], before = offset+(after-before)*scale, after
	}
}

func appendGaps(gaps []signal.Span, block []float64, offset int) []signal.Span {
	for i, value := range block {
		if math.IsNaN(value) {
			gaps = Extend(gaps, signal.Span{Start: int64(offset + i), End: int64(offset + i + 1)}, 0)
		}
	}
	return gaps
}

// Resize returns the buffer at a new length, with whatever it held.
func Resize[T any](buffer *[]T, size int) []T {
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	return *buffer
}

// Length returns how many samples a record has at rate.
func Length(record *signal.Record, rate float64) int64 {
	return int64(math.Ceil(record.Seconds() * rate))
}
