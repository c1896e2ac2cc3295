package multilead

import (
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs/internal/trace"
)

const (
	// shortestSilence is the least time without beats that has to be explained.
	shortestSilence = 3 * rate / 2
	// longSilence is longer than any heart's usual interval. A pause of twice that
	// must be as quiet as the baseline between beats.
	longSilence = 4 * rate
	// The last beat's T wave and the next one's P wave are no part of a silence.
	afterBeat, beforeBeat = 3 * blockLength, blockLength
	// hidingShare of the beats' height is noise in which a beat could be lost.
	hidingShare = 0.14
)

// deadSpans returns where every lead is invalid, and where each is invalid or flat.
func (s *stretch) deadSpans() (invalid, dead []signal.Span) {
	whole := []signal.Span{{End: int64(len(s.joint))}}
	invalid, dead = whole, whole
	for i := range s.leads {
		invalid = trace.Intersect(invalid, s.leads[i].gaps)
		if s.leads[i].habit.level.broad > 0 {
			dead = trace.Intersect(dead, s.leads[i].dead)
		}
	}
	return invalid, dead
}

// dropStrays removes beats that are only the peaks of noise: those in a noisy
// place where they and their neighbours have little evidence between them.
func (s *stretch) dropStrays() {
	const reach, enough = 3 * rate, 11
	kept := make([]int, 0, len(s.beats))
	for i, index := range s.beats {
		at, evidence := s.beat(i).at, float32(0)
		for j := i; j >= 0 && at-s.beat(j).at <= reach && evidence < enough; j-- {
			evidence += min(s.beat(j).score, sure)
		}
		for j := i + 1; j < len(s.beats) && s.beat(j).at-at <= reach && evidence < enough; j++ {
			evidence += min(s.beat(j).score, sure)
		}
		if s.standsOut(at) || evidence >= enough && !s.drowned(at) {
			kept = append(kept, index)
		}
	}
	s.beats = kept
}

// drowned reports whether the noise is as tall as the beats on every lead.
func (s *stretch) drowned(at int) bool {
	for i := range s.leads {
		l := &s.leads[i]
		if floor := l.floors[at/blockLength].sharp; l.sees(at) && (floor < 0.7*l.habit.level.sharp || l.height(at).sharp > 5*floor) {
			return false
		}
	}
	return true
}

func (s *stretch) standsOut(at int) bool {
	for i := range s.leads {
		if s.leads[i].prominence(at) > 6 {
			return true
		}
	}
	return false
}

// findNoise returns the stretches without beats that are too loud to be pauses.
func (s *stretch) findNoise() []signal.Span {
	var noise []signal.Span
	for i := 0; i <= len(s.beats); i++ {
		from, to := 0, len(s.joint)
		if i > 0 {
			from = s.beat(i - 1).at
		}
		if i < len(s.beats) {
			to = s.beat(i).at
		}
		if to-from < shortestSilence || to-from < longSilence && !s.overdue(from, to) {
			continue
		}
		first, end := (from+afterBeat)/blockLength, (to-beforeBeat)/blockLength
		pieces := max(1, (end-first)/segmentBlocks)
		for piece := range pieces {
			if !s.loud(first+(end-first)*piece/pieces, first+(end-first)*(piece+1)/pieces, to-from >= 2*longSilence) {
				continue
			}
			inner := from + refractory
			size := to - refractory - inner
			noise = trace.Extend(noise, signal.Span{Start: int64(inner + size*piece/pieces), End: int64(inner + size*(piece+1)/pieces)}, 2*segmentLength)
		}
	}
	return noise
}

// overdue tells a silence from the ordinary interval of a slow heart.
func (s *stretch) overdue(from, to int) bool {
	var buffer [2 * neighbourCount]*candidate
	cycle, _, _ := s.neighboursOf((from+to)/2, &buffer).rhythm()
	return float64(to-from) > 1.7*cycle
}

// loud reports whether some blocks hold more than baseline and P waves, on the
// leads that are usually clear.
func (s *stretch) loud(first, end int, strict bool) bool {
	var excess, total float64
	for i := range s.leads {
		l := &s.leads[i]
		if !l.live((first + end) * blockLength / 2) {
			continue
		}
		limit := hidingShare
		if strict {
			limit = min(limit, max(0.028, 4*l.habit.quietest))
		}
		floor := medianPair(l.lows[first:end])
		top := slices.MaxFunc(l.highs[first:end], pair.compare)
		weight := l.habit.clarity * l.habit.clarity
		excess += weight * max(floor.sum()/limit, top.sum()/0.7) / l.habit.level.sum()
		total += weight
	}
	return excess > total
}
