package multilead

import "math"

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
	var before, after pair
	for offset := 18; offset <= 58; offset += 5 {
		before, after = before.larger(around[here-offset]), after.larger(around[here+offset])
	}
	var crowd float64
	for _, high := range l.highs[block-3 : block+4] {
		crowd += high.sharp
	}
	swing, step := l.outline(at)
	return append(inputs,
		logRatio(own.sharp, level.sharp), logRatio(own.broad, level.broad),
		logRatio(own.sharp, l.habit.level.sharp), logRatio(own.broad, l.habit.level.broad),
		logRatio(own.sharp, 4*floor.sharp), logRatio(own.broad, 4*floor.broad),
		2*logRatio(own.sharp, own.broad),
		logRatio(around[here-12].sharp, own.sharp), logRatio(around[here+12].sharp, own.sharp),
		logRatio(around[here-12].broad, own.broad), logRatio(around[here+12].broad, own.broad),
		logRatio(around[here-22].broad, own.broad), logRatio(around[here+24].broad, own.broad),
		logRatio(before.sharp, own.sharp), logRatio(after.sharp, own.sharp),
		logRatio(before.broad, own.broad), logRatio(after.broad, own.broad),
		logRatio(crowd, 7*own.sharp),
		2*logRatio(swing, 2*own.broad), float32(step/(swing+math.SmallestNonzeroFloat64)), logRatio(l.jag(at), own.sharp),
		logRatio(l.weights[block], bestWeight),
	)
}

// outline returns a wave's height from lowest to highest, and the step from before
// it to after it, which movement leaves and a QRS does not.
func (l *lead) outline(at int) (swing, step float64) {
	smooth := (*[25]float64)(l.smooth[at-12:])
	var up, down float64
	for i := 2; i < len(smooth); i += 2 {
		rise := smooth[i] - smooth[0]
		size := math.Abs(rise)
		up, down = larger(up, size+rise), larger(down, size-rise)
	}
	return (up + down) / 2, math.Abs(smooth[24] - smooth[0])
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
