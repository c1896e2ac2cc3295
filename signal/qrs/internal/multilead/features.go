package multilead

import (
	"math"

	"ecgdesk/signal/internal/simd"
)

// The counts of the first round's inputs.
const (
	shapeInputs  = 22
	commonInputs = 2
)

// describeAlone gives the first round's input. Every value is a ratio, so
// units, gain and polarity do not matter.
func (s *stretch) describeAlone(i int) {
	c := &s.candidates[i]
	for j := range s.leads {
		if l := &s.leads[j]; l.sees(c.at) {
			s.input.Members = l.appendShape(s.input.Members, c.at, s.bestWeight(c.at))
		}
	}
	s.input.Common = append(s.input.Common, logRatio(c.height, 1), flag(len(s.input.Members) == shapeInputs))
}

func (s *stretch) bestWeight(at int) float64 {
	best := 0.0
	for i := range s.leads {
		best = larger(best, s.leads[i].weights[at/blockLength])
	}
	return best
}

// appendShape describes a candidate as one lead sees it.
func (l *lead) appendShape(inputs []float32, at int, bestWeight float64) []float32 {
	block := at / blockLength
	own, level, floor := l.height(at), l.levels[at/segmentLength], l.floors[block]
	around := (*[2*border - 1]pair)(l.envelope[at-border+1:])
	const here = border - 1
	// The T wave follows a taller QRS, and the P wave comes before one.
	before, after := highest(around[here-58:here-17], 5), highest(around[here+18:here+59], 5)
	var crowd float64
	for _, high := range l.highs[block-3 : block+4] {
		crowd += high.sharp
	}
	swing, step := l.outline(at)
	var ratios [20]float32
	simd.LogRatios(ratios[:], [][2]float64{
		{own.sharp, level.sharp}, {own.broad, level.broad},
		{own.sharp, l.habit.level.sharp}, {own.broad, l.habit.level.broad},
		{own.sharp, 4 * floor.sharp}, {own.broad, 4 * floor.broad},
		{own.sharp, own.broad},
		{around[here-12].sharp, own.sharp}, {around[here+12].sharp, own.sharp},
		{around[here-12].broad, own.broad}, {around[here+12].broad, own.broad},
		{around[here-22].broad, own.broad}, {around[here+24].broad, own.broad},
		{before.sharp, own.sharp}, {after.sharp, own.sharp},
		{before.broad, own.broad}, {after.broad, own.broad},
		{crowd, 7 * own.sharp}, {swing, 2 * own.broad}, {l.jag(at), own.sharp},
	})
	const bandsRatio, swingRatio, jagRatio = 6, 18, 19
	// These two vary less than the rest.
	ratios[bandsRatio], ratios[swingRatio] = 2*ratios[bandsRatio], 2*ratios[swingRatio]
	return append(append(inputs, ratios[:jagRatio]...),
		float32(step/(swing+math.SmallestNonzeroFloat64)), ratios[jagRatio], logRatio(l.weights[block], bestWeight))
}

// outline returns a wave's height from lowest to highest, and the step from before
// it to after it, which movement leaves and a QRS does not.
func (l *lead) outline(at int) (swing, step float64) {
	smooth := (*[25]float64)(l.smooth[at-12:])
	// As signed numbers, the bits of a rise are largest, and as unsigned those of a fall.
	up, down := int64(0), uint64(1<<63)
	for i := 2; i < len(smooth); i += 2 {
		bits := math.Float64bits(smooth[i] - smooth[0])
		up, down = max(up, int64(bits)), max(down, bits)
	}
	return math.Float64frombits(uint64(up)) - math.Float64frombits(down), math.Abs(smooth[24] - smooth[0])
}

// jag measures the corners of a wave, which both bands are too slow for.
func (l *lead) jag(at int) float64 {
	raw := (*[13]float64)(l.raw[at-6:])
	power := 0.0
	for i := 1; i < len(raw)-1; i++ {
		bend := 2*raw[i] - raw[i-1] - raw[i+1]
		power += bend * bend
	}
	return math.Sqrt(power / 4)
}
