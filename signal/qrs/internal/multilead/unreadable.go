package multilead

import (
	"math"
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

// findNoise returns the stretches without beats that are too loud to be pauses.
func (s *stretch) findNoise() []signal.Span {
	var noise []signal.Span
	for i := 0; i <= len(s.beats); i++ {
		from, to := int(s.inside.Start)-refractory, int(s.inside.End)+refractory
		if i > 0 {
			from = s.beat(i - 1).at
		}
		if i < len(s.beats) {
			to = s.beat(i).at
		}
		switch {
		case to-from < shortestSilence, to-from < longSilence && !s.overdue(from, to):
		case to-from < 2*longSilence && i > 0 && s.jolted(from):
			noise = append(noise, signal.Span{Start: int64(from + refractory), End: int64(to - refractory)})
		default:
			noise = append(noise, s.loudParts(from, to)...)
		}
	}
	return noise
}

// loudParts judges the silence between two beats a segment at a time.
func (s *stretch) loudParts(from, to int) []signal.Span {
	var parts []signal.Span
	first, end := (from+afterBeat)/blockLength, (to-beforeBeat)/blockLength
	pieces := max(1, (end-first)/segmentBlocks)
	block := func(piece int) int { return first + (end-first)*piece/pieces }
	edge := func(piece int) int64 { return int64(from + refractory + (to-from-2*refractory)*piece/pieces) }
	for piece := range pieces {
		if s.loud(block(piece), block(piece+1), to-from >= 2*longSilence) {
			parts = trace.Extend(parts, signal.Span{Start: edge(piece), End: edge(piece + 1)}, 2*segmentLength)
		}
	}
	return parts
}

// jolted reports whether every lead leaps away from its baseline just after a
// beat. The smooth return of an overloaded amplifier would pass for a pause.
func (s *stretch) jolted(beat int) bool {
	for i := range s.leads {
		l := &s.leads[i]
		if l.sees(beat) && math.Abs(l.smooth[beat+afterBeat]-l.smooth[beat-spacing]) < 1.6*l.habit.level.broad {
			return false
		}
	}
	return true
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
