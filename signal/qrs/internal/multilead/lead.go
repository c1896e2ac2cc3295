package multilead

import (
	"ecgdesk/signal"
	"ecgdesk/signal/internal/simd"
	"ecgdesk/signal/qrs/internal/trace"
)

// Lengths are in samples at the working rate.
const (
	rate = 120
	// A block is the step at which a lead's noise is followed.
	blockLength = rate / 4
	// A segment holds a beat at any heart rate down to 30 a minute.
	segmentLength = 2 * rate
	segmentBlocks = segmentLength / blockLength
	// envelopeHalf makes the envelopes' window as long as a QRS.
	envelopeHalf = 5
	shortestGap  = rate / 10
	shortestFlat = rate
	// cleanest is the least noise that a lead is given, as a share of its beats'
	// height, so that clean leads weigh alike.
	cleanest = 0.02
)

// pair is one measure in both bands. The sharp band, near 17 Hz, holds little
// of T waves and movement; the broad one, near 11 Hz, holds wide beats too.
type pair struct {
	sharp, broad float64
}

// lead is one lead over one stretch, filtered and measured.
type lead struct {
	// smooth is raw without hum or muscle noise.
	raw, smooth []float64
	// envelope is the mean size of each band around each sample.
	envelope []pair
	// highs and lows are the envelope's extremes in each block.
	highs, lows []pair
	// floors is the noise around each block.
	floors []pair
	// tops is the envelope's highest value in each segment.
	tops []pair
	// levels is the usual height of beats around each segment.
	levels []pair
	// strengths is how much of the level counts as signal in each block.
	strengths []float64
	// weights is the lead's share of all leads' quality in each block.
	weights []float64
	// gaps are invalid, flats are constant, and dead is both.
	gaps, flats, dead []signal.Span
	habit             habit
}

// loadLeads reads a whole number of segments of each lead, and filters them.
func loadLeads(leads []lead, reader *trace.Reader, record *signal.Record, indexes []int, first int64, size int) error {
	reads := make([]*trace.Lead, len(leads))
	for i := range leads {
		reads[i] = &trace.Lead{Index: indexes[i], Samples: trace.Resize(&leads[i].raw, size)}
	}
	if err := reader.Read(record, rate, first, reads...); err != nil {
		return err
	}
	for i := range leads {
		leads[i].filter(reads[i].Gaps)
	}
	return nil
}

func (l *lead) filter(gaps []signal.Span) {
	l.smoothen()
	l.envelop()
	l.measureBlocks()
	// What is left of a constant after rounding, as a share of the lead's height.
	const still = 1e-6
	l.gaps = trace.AtLeast(gaps, shortestGap)
	l.flats = trace.Flat(l.raw, still*l.habit.level.broad, shortestFlat)
	l.dead = signal.Union(0, l.gaps, l.flats)
}

// smoothen applies the shortest centred filter with zeros at 50 and 60 Hz.
func (l *lead) smoothen() {
	const (
		root3  = 1.7320508075688772
		outer  = 1 / (8 + 4*root3)
		inner  = (2 + root3) * outer
		centre = (2 + 2*root3) * outer
	)
	smooth := trace.Resize(&l.smooth, len(l.raw))
	simd.FiveTaps(smooth[2:len(smooth)-2], l.raw, outer, inner, centre)
	first := l.raw[0]
	simd.FiveTaps(smooth[:2], []float64{first, first, first, l.raw[1], l.raw[2], l.raw[3]}, outer, inner, centre)
	last := len(smooth) - 1
	smooth[last], smooth[last-1] = smooth[last-2], smooth[last-2]
}

func (l *lead) envelop() {
	const window, reach = 2*envelopeHalf + 1, 3
	count := len(l.smooth) - 2*reach - 2
	work := trace.Resize(&l.envelope, window+count)
	clear(work[:window])
	// The window that ends at sample i+2+reach is centred on sample i.
	simd.Bands(flatten(work[window:]), l.smooth[2:])
	simd.SlidePairs(flatten(work), window)
	l.envelope = work[:len(l.smooth)]
	for i := count; i < len(l.envelope); i++ {
		l.envelope[i] = l.envelope[i-1]
	}
}

func (l *lead) measureBlocks() {
	count := len(l.envelope) / blockLength
	highs, lows := trace.Resize(&l.highs, count), trace.Resize(&l.lows, count)
	simd.PairRanges(flatten(highs), flatten(lows), flatten(l.envelope), blockLength, 3)
	tops := trace.Resize(&l.tops, count/segmentBlocks)
	clear(tops)
	for block, high := range highs {
		tops[block/segmentBlocks] = tops[block/segmentBlocks].larger(high)
	}
}

// measureLevels follows the height of the beats and of the noise.
func (l *lead) measureLevels() {
	levels := trace.Resize(&l.levels, len(l.tops))
	l.strengths = l.strengths[:0]
	for segment := range levels {
		// A level far above the record's is itself noise. One far below it is a
		// pause, whose baseline must not be scaled up to look like beats.
		level := l.levelNear(segment)
		levels[segment] = level.larger(l.habit.level.times(0.15))
		for block := segment * segmentBlocks; block < (segment+1)*segmentBlocks; block++ {
			strength := min(level.smaller(l.habit.level.times(1.5)).sum(), 3*l.liveliness(block))
			l.strengths = append(l.strengths, strength+cleanest*levels[segment].sum())
		}
	}
	floors := trace.Resize(&l.floors, len(l.lows))
	for block := range floors {
		floor := levels[block/segmentBlocks].times(cleanest)
		for i, weight := range [...]float64{1, 2, 2, 2, 1} {
			floor = floor.plus(l.lows[max(0, min(block+i-2, len(floors)-1))].times(weight / 8))
		}
		floors[block] = floor
	}
}

// liveliness is the height that a lead reaches both just before and just after
// a block. A lead that has fallen quiet would otherwise count as the cleanest.
func (l *lead) liveliness(block int) float64 {
	const reach = 6
	var before, after tallest
	for i := range reach + 1 {
		before = before.or(l.highs[max(block-i, 0)].sum())
		after = after.or(l.highs[min(block+i, len(l.highs)-1)].sum())
	}
	return min(before, after).value()
}

// levelNear is the median top of the five nearest live segments.
func (l *lead) levelNear(segment int) pair {
	var near [5]pair
	count := 0
	for _, offset := range [...]int{0, -1, 1, -2, 2, -3, 3} {
		if i := segment + offset; count < len(near) && i >= 0 && i < len(l.tops) && l.live(i*segmentLength+rate) {
			near[count] = l.tops[i]
			count++
		}
	}
	if count == 0 {
		return l.habit.level
	}
	return medianPair(near[:count])
}

func (l *lead) live(at int) bool {
	return l.habit.level.broad > 0 && !holds(l.dead, at)
}

func holds(spans []signal.Span, at int) bool {
	return len(spans) > 0 && signal.Span{Start: int64(at), End: int64(at) + 1}.Overlaps(spans)
}

// clarity is how many times the beats stand above the noise in a block.
func (l *lead) clarity(block int) float64 {
	return l.strengths[block] / l.floors[block].sum()
}

// height is the envelope's highest value close to a sample.
func (l *lead) height(at int) pair {
	return highest(l.envelope[at-3:at+4], 3)
}
