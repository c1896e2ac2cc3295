package twelvelead

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal/filter"
)

const (
	medianSamples = (MedianEnd-MedianStart)*Rate/1000 + 1
	// peakSample is the index in a median beat of the main peak of its QRS.
	peakSample = -MedianStart * Rate / 1000
	// sameShape is the least likeness of two QRS complexes of one kind.
	sameShape = 0.85
)

// member is a usual beat, and the sample at which it lines up with the others.
type member struct {
	beat, at int
}

// median reorders values. It is NaN if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func sampleOf(seconds float64) int { return int(math.Round(seconds * Rate)) }

// at returns a sample, or NaN outside the samples.
func at(samples []float64, i int) float64 {
	if i < 0 || i >= len(samples) {
		return math.NaN()
	}
	return samples[i]
}

// meanOf returns the mean of the valid samples from one index to another, or NaN.
func meanOf(samples []float64, from, to int) float64 {
	var sum, count float64
	for i := from; i <= to; i++ {
		if value := at(samples, i); !math.IsNaN(value) {
			sum, count = sum+value, count+1
		}
	}
	return sum / count
}

// removeHum filters only the leads that hum, since the filter rings a little.
func (s *strip) removeHum() {
	const audible = 0.015 // mV
	for _, hertz := range []float64{50, 60} {
		var turns [Rate / 10]complex128
		for i := range turns {
			sin, cos := math.Sincos(2 * math.Pi * hertz * float64(i) / Rate)
			turns[i] = complex(cos, sin)
		}
		for _, samples := range s.leads {
			if humHeight(samples, turns[:]) < audible {
				continue
			}
			clean := slices.Clone(samples)
			filter.FillGaps(clean)
			filter.RemoveMains(clean, Rate, hertz)
			for i, value := range samples {
				if !math.IsNaN(value) {
					samples[i] = clean[i]
				}
			}
		}
	}
}

// humHeight returns the median height of one frequency over short blocks, most
// of which hold no QRS.
func humHeight(samples []float64, turns []complex128) float64 {
	var heights []float64
	for block := range slices.Chunk(samples, len(turns)) {
		var sum complex128
		drift := (block[len(block)-1] - block[0]) / float64(len(block))
		for i, value := range block {
			sum += complex(value-block[0]-drift*float64(i), 0) * turns[i]
		}
		if height := 2 * math.Hypot(real(sum), imag(sum)) / float64(len(turns)); !math.IsNaN(height) {
			heights = append(heights, height)
		}
	}
	if len(heights) == 0 {
		return 0
	}
	return median(heights)
}

const (
	// A QRS is compared within qrsReach of its mark, by its change over qrsStep.
	qrsReach, qrsStep = 48, 6
	// qrsShift is how far a mark may be off.
	qrsShift = 20
)

// outline returns the changes of every lead around a sample, as one vector.
func (s *strip) outline(mark int, dst []float64) []float64 {
	for _, samples := range s.leads {
		for i := mark - qrsReach; i < mark+qrsReach; i += qrsStep {
			change := at(samples, i+qrsStep) - at(samples, i)
			if math.IsNaN(change) {
				change = 0
			}
			dst = append(dst, change)
		}
	}
	return dst
}

// likeness is 1 for equal outlines, and falls with any difference in shape or size.
func likeness(a, b []float64) float64 {
	both, each := 0.0, math.SmallestNonzeroFloat32
	for i, x := range a {
		both, each = both+x*b[i], each+x*x+b[i]*b[i]
	}
	return 2 * both / each
}

// like returns the beats that have the shape of the one given.
func (s *strip) like(model int, beats []Beat) []member {
	wanted := s.outline(sampleOf(beats[model].Time), nil)
	var members []member
	var outline []float64
	for i, beat := range beats {
		best, bestAt := -1.0, sampleOf(beat.Time)
		try := func(around, reach, step int) {
			for mark := around - reach; mark <= around+reach; mark += step {
				outline = s.outline(mark, outline[:0])
				if score := likeness(wanted, outline); score > best {
					best, bestAt = score, mark
				}
			}
		}
		try(bestAt, qrsShift, 4)
		try(bestAt, 2, 1)
		if beat.QRS.Found() && (best >= sameShape || i == model) {
			members = append(members, member{i, bestAt})
		}
	}
	return members
}

// usualBeats marks and returns the beats of the commonest shape, or, as in
// ventricular bigeminy, of a clearly narrower one that is at least a third as common.
func (s *strip) usualBeats(beats []Beat) []member {
	var groups [][]member
	grouped := make([]bool, len(beats))
	for _, model := range s.typicalFirst(beats) {
		if !grouped[model] {
			groups = append(groups, s.like(model, beats))
			for _, m := range groups[len(groups)-1] {
				grouped[m.beat] = true
			}
		}
	}
	if len(groups) == 0 {
		return nil
	}
	width := func(group []member) float64 {
		var widths []float64
		for _, m := range group {
			widths = append(widths, beats[m.beat].QRS.End-beats[m.beat].QRS.Onset)
		}
		return median(widths)
	}
	const clearly = 0.025 // s
	commonest := slices.MaxFunc(groups, func(a, b []member) int { return len(a) - len(b) })
	usual := commonest
	for _, group := range groups {
		if len(group) >= 2 && 3*len(group) >= len(commonest) && width(group) < width(usual)-clearly {
			usual = group
		}
	}
	for _, m := range usual {
		beats[m.beat].Usual = true
	}
	return usual
}

// typicalFirst orders the beats that have a QRS by how much they are like the rest.
func (s *strip) typicalFirst(beats []Beat) []int {
	var order []int
	outlines, sums := make([][]float64, len(beats)), make([]float64, len(beats))
	for i, beat := range beats {
		if !beat.QRS.Found() {
			continue
		}
		outlines[i] = s.outline(sampleOf(beat.Time), nil)
		for _, j := range order {
			score := likeness(outlines[i], outlines[j])
			sums[i], sums[j] = sums[i]+score, sums[j]+score
		}
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sums[b], sums[a]) })
	return order
}

// levelBefore returns the baseline of the QRS that starts at a sample.
func levelBefore(samples []float64, onset int) float64 { return meanOf(samples, onset-7, onset) }

// removeDrift subtracts the line that joins the usual beats' baselines.
func (s *strip) removeDrift(usual []member, beats []Beat) {
	var offsets []float64
	for _, m := range usual {
		offset := beats[m.beat].QRS.Onset*Rate - float64(m.at)
		if beats[m.beat].Paced {
			offset -= spikeReach
		}
		offsets = append(offsets, offset)
	}
	offset := median(offsets)
	for _, samples := range s.leads {
		drift := slices.Repeat([]float64{math.NaN()}, len(samples))
		for _, m := range usual {
			if onset := m.at + int(math.Round(offset)); onset >= 0 && onset < len(samples) {
				drift[onset] = levelBefore(samples, onset)
			}
		}
		filter.FillGaps(drift)
		floats.Sub(samples, drift)
	}
}

func (s *strip) medianBeat(lead int, usual []member, beats []Beat) []float64 {
	shown := slices.DeleteFunc(slices.Clone(usual), func(m member) bool { return !beats[m.beat].Leads[lead].QRS.Found() })
	if len(shown) == 0 {
		return nil
	}
	beat := make([]float64, medianSamples)
	var values []float64
	for i := range beat {
		values = values[:0]
		for _, m := range shown {
			if value := at(s.leads[lead], m.at+i-peakSample); !math.IsNaN(value) {
				values = append(values, value)
			}
		}
		beat[i] = median(values)
	}
	filter.FillGaps(beat)
	// A lead that is off shows only noise, of which the median leaves next to nothing.
	const least = 0.03 // mV
	if qrs := beat[peakSample-qrsReach : peakSample+qrsReach]; slices.Max(qrs)-slices.Min(qrs) < least {
		return nil
	}
	return beat
}
