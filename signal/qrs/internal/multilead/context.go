package multilead

import (
	"math"
	"sort"
)

// The counts of the inputs that later rounds add.
const (
	comparisonInputs = 16
	rhythmInputs     = 24
)

const (
	// neighbourCount beats to either side of a candidate set its rhythm.
	neighbourCount = 6
	// farthest stands for the distance to a beat that is not there.
	farthest = 4 * rate
)

// neighbours are the beats around a candidate, nearest first, without any that
// is too close to be a beat beside it.
type neighbours struct {
	before, after []*candidate
}

func (s *stretch) neighboursOf(at int, buffer *[2 * neighbourCount]*candidate) neighbours {
	near := neighbours{buffer[:0:neighbourCount], buffer[neighbourCount:neighbourCount]}
	split := s.firstBeatFrom(at)
	for i := split - 1; i >= 0 && len(near.before) < neighbourCount; i-- {
		if at-s.beat(i).at >= refractory {
			near.before = append(near.before, s.beat(i))
		}
	}
	for i := split; i < len(s.beats) && len(near.after) < neighbourCount; i++ {
		if s.beat(i).at-at >= refractory {
			near.after = append(near.after, s.beat(i))
		}
	}
	return near
}

// describeInContext gives a later round's input.
func (s *stretch) describeInContext(i int) {
	c := &s.candidates[i]
	var buffer [2 * neighbourCount]*candidate
	near, like := s.neighboursOf(c.at, &buffer), s.likenessOf(c)
	seeing := 0
	for j := range s.leads {
		if l := &s.leads[j]; l.sees(c.at) {
			s.input.Members = l.appendShape(s.input.Members, c.at, s.bestWeight(c.at))
			s.input.Members = l.appendComparison(s.input.Members, c.at, near)
			s.input.Members = s.appendLikeness(s.input.Members, j, c.at, like)
			seeing++
		}
	}
	s.input.Common = append(s.input.Common, logRatio(c.height, 1), flag(seeing == 1),
		scaled(c.score), s.strongestNear(i, c.at, refractory-1), s.strongestNear(i, c.at, 2*refractory),
		float32(like.usual.fit), float32(like.best.fit), float32(s.shareOf(like.best)))
	s.appendRhythm(i, near)
}

func scaled(score float32) float32 { return max(-2, min(score/4, 2)) }

// strongestNear returns the best score near a sample, other than candidate i's.
func (s *stretch) strongestNear(i, at, reach int) float32 {
	best := float32(math.Inf(-1))
	from := sort.Search(len(s.candidates), func(j int) bool { return s.candidates[j].at >= at-reach })
	for j := from; j < len(s.candidates) && s.candidates[j].at <= at+reach; j++ {
		if j != i {
			best = max(best, s.candidates[j].score)
		}
	}
	return scaled(best)
}

// appendRhythm tells how well a candidate fills the gap between its neighbours.
func (s *stretch) appendRhythm(i int, near neighbours) {
	at := s.candidates[i].at
	cycle, spread, confidence := near.rhythm()
	since, until := distance(at, near.before, 0), distance(at, near.after, 0)
	early, late := 2*logRatio(since, cycle), 2*logRatio(until, cycle)
	gap := 2 * logRatio(since+until, cycle)
	size := func(x float32) float32 { return min(3*max(x, -x), 2) }
	s.input.Common = append(s.input.Common,
		2*logRatio(since, rate/2), 2*logRatio(until, rate/2), 2*logRatio(cycle, rate*0.8),
		early, late, gap, size(early), size(late), size(gap), size(gap-1),
		size(2*logRatio(since, distance(at, near.before, 1)-since+1)),
		size(2*logRatio(until, distance(at, near.after, 1)-until+1)),
		logRatio(spread+0.01, 0.1), confidence, scoreOfFirst(near.before), scoreOfFirst(near.after),
		s.strongestNear(i, at-int(cycle), int(cycle/10)+2), s.strongestNear(i, at+int(cycle), int(cycle/10)+2),
	)
}

// rhythm returns the median RR interval, the median share by which the
// intervals differ from it, and the beats' mean score.
func (n neighbours) rhythm() (cycle, spread float64, confidence float32) {
	intervals := make([]float64, 0, 2*neighbourCount)
	for _, side := range [...][]*candidate{n.before, n.after} {
		for i, beat := range side {
			confidence += scaled(beat.score) / float32(len(n.before)+len(n.after))
			if i > 0 {
				intervals = append(intervals, float64(min(abs(beat.at-side[i-1].at), farthest)))
			}
		}
	}
	if len(intervals) == 0 {
		return rate, 1, confidence
	}
	cycle = median(intervals)
	for i, interval := range intervals {
		intervals[i] = math.Abs(interval/cycle - 1)
	}
	return cycle, median(intervals), confidence
}

func distance(at int, side []*candidate, rank int) float64 {
	if rank >= len(side) {
		return farthest
	}
	return float64(min(abs(side[rank].at-at), farthest))
}

func scoreOfFirst(side []*candidate) float32 {
	if len(side) == 0 {
		return 0
	}
	return scaled(side[0].score)
}

// appendComparison sets a candidate's height against its neighbours'.
func (l *lead) appendComparison(inputs []float32, at int, near neighbours) []float32 {
	own := l.height(at)
	heights := make([]pair, 0, 2*neighbourCount)
	for _, side := range [...][]*candidate{near.before, near.after} {
		for _, beat := range side {
			heights = append(heights, l.height(beat.at))
		}
	}
	usual, previous, next := l.habit.level, l.habit.level, l.habit.level
	if len(heights) > 0 {
		usual, previous, next = medianPair(heights), heights[0], heights[min(len(near.before), len(heights)-1)]
	}
	jag, beatJag := l.jag(at), 0.0
	for _, side := range [...][]*candidate{near.before, near.after} {
		if len(side) > 0 {
			beatJag += l.jag(side[0].at) / 2
		}
	}
	return append(inputs,
		logRatio(jag, beatJag), logRatio(jag, l.jag(at-16)+l.jag(at+16)),
		logRatio(own.sharp, usual.sharp), logRatio(own.broad, usual.broad),
		logRatio(own.sharp, previous.sharp), logRatio(own.broad, previous.broad), logRatio(own.sharp, next.sharp),
		logRatio(usual.sharp, 4*l.floors[at/blockLength].sharp),
		l.novelty(at, near.before), l.novelty(at, near.after),
	)
}

// novelty sets a candidate's height against what the other beats on one side
// have at the same distance. A P or T wave, however tall, is nothing new.
func (l *lead) novelty(at int, side []*candidate) float32 {
	heights := make([]float64, 0, neighbourCount)
	for i := 1; i < len(side); i++ {
		if twin := side[i].at + at - side[0].at; twin >= border && twin < len(l.envelope)-border {
			heights = append(heights, l.height(twin).broad)
		}
	}
	if len(heights) == 0 {
		return 0
	}
	return logRatio(l.height(at).broad, median(heights))
}
