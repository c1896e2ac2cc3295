package multilead

import (
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs/internal/trace"
)

// findings are what one chunk or the whole record holds.
type findings struct {
	beats []float64
	// distinct are the beats that stand well above the noise.
	distinct []float64
	// dead includes invalid.
	invalid, dead, noise, flutter []signal.Span
}

// conclude returns what lies in core, in the record's time.
func (s *stretch) conclude(core signal.Span, guide int) findings {
	s.dropPWaves()
	s.dropStrays()
	invalid, dead := s.deadSpans()
	found := findings{
		beats: make([]float64, 0, len(s.beats)), distinct: make([]float64, 0, len(s.beats)),
		invalid: trace.Place(invalid, s.first, core), dead: trace.Place(dead, s.first, core),
		noise: trace.Place(s.findNoise(), s.first, core), flutter: trace.Place(s.findFlutter(), s.first, core),
	}
	for i := range s.beats {
		// A beat at the very edge is reported by both chunks, rather than by neither.
		if c := s.beat(i); s.first+int64(c.at) >= core.Start-spacing && s.first+int64(c.at) < core.End+spacing {
			found.beats = append(found.beats, float64(s.first)+s.mark(c, guide))
			if s.standsOut(c.at) {
				found.distinct = append(found.distinct, float64(s.first)+float64(c.at))
			}
		}
	}
	return found
}

func joinFindings(parts []findings) findings {
	count := 0
	for _, part := range parts {
		count += len(part.beats)
	}
	whole := findings{beats: make([]float64, 0, count), distinct: make([]float64, 0, count)}
	for _, part := range parts {
		whole.add(part)
	}
	return whole
}

func (f *findings) add(next findings) {
	for _, beat := range next.beats {
		if len(f.beats) == 0 || beat-f.beats[len(f.beats)-1] >= 0.75*refractory {
			f.beats = append(f.beats, beat)
		}
	}
	f.distinct = append(f.distinct, next.distinct...)
	f.invalid, f.dead = append(f.invalid, next.invalid...), append(f.dead, next.dead...)
	f.noise, f.flutter = append(f.noise, next.noise...), append(f.flutter, next.flutter...)
}

// settle joins the spans across chunks, and leaves no beat inside one.
func (f findings) settle(length int64, noiseless bool) trace.Found {
	// Where the baseline between beats is a constant, so is a pause.
	const longestFlatPause = 20 * rate
	dead := trace.AtLeast(signal.Union(0, f.dead), shortestFlat)
	if noiseless {
		dead = trace.AtLeast(dead, longestFlatPause)
	}
	noise := f.floodIslands(signal.Union(0, f.noise), length)
	flutter := widenFlutter(signal.Union(0, f.flutter), noise)
	beats := outside(outside(f.beats, flutter), noise)
	unreadable := signal.Union(0, f.invalid, dead, noise, silentEnds(beats, length))
	unreadable = trace.AtLeast(trace.Subtract(unreadable, flutter), shortestGap)
	return trace.Found{Rate: rate, Beats: beats, Unreadable: trace.Subtract(unreadable, around(beats, unreadable)), Flutter: flutter}
}

// floodIslands joins stretches of noise across a few beats, if the noise is far
// longer than they are and none of them is distinct. Enough noise looks like
// beats now and then.
func (f findings) floodIslands(noise []signal.Span, length int64) []signal.Span {
	const longestIsland = 20 * rate
	var joined []signal.Span
	ends := slices.Concat([]signal.Span{{}}, noise, []signal.Span{{Start: length, End: length}})
	for _, span := range ends {
		if last := len(joined) - 1; last >= 0 {
			before := joined[last]
			island, shores := span.Start-before.End, before.End-before.Start+span.End-span.Start
			next, _ := slices.BinarySearch(f.distinct, float64(before.End))
			plain := next < len(f.distinct) && f.distinct[next] < float64(span.Start)
			if island <= 0 || !plain && island < longestIsland && 3*island < shores {
				joined[last].End = span.End
				continue
			}
		}
		joined = append(joined, span)
	}
	return trace.AtLeast(joined, 1)
}

// widenFlutter takes in short noise beside flutter, which is the same episode
// less regular.
func widenFlutter(flutter, noise []signal.Span) []signal.Span {
	wide := slices.Clone(flutter)
	for _, span := range trace.Subtract(noise, flutter) {
		reach := signal.Span{Start: span.Start - rate, End: span.End + rate}
		if span.End-span.Start < 2*margin && reach.Overlaps(flutter) {
			wide = append(wide, span)
		}
	}
	return signal.Union(rate, wide)
}

func outside(beats []float64, spans []signal.Span) []float64 {
	return slices.DeleteFunc(beats, func(beat float64) bool { return holds(spans, int(beat)) })
}

// around returns the few samples of each beat that touches one of the spans.
func around(beats []float64, spans []signal.Span) []signal.Span {
	var touching []signal.Span
	for _, beat := range beats {
		if near := (signal.Span{Start: int64(beat) - 3, End: int64(beat) + 4}); near.Overlaps(spans) {
			touching = append(touching, near)
		}
	}
	return touching
}

// silentEnds returns a long silence before the first beat or after the last.
// With no beat to one side, it is no sure pause.
func silentEnds(beats []float64, length int64) []signal.Span {
	if len(beats) == 0 {
		return trace.AtLeast([]signal.Span{{End: length}}, segmentLength)
	}
	return trace.AtLeast([]signal.Span{
		{End: int64(beats[0]) - refractory}, {Start: int64(beats[len(beats)-1]) + refractory, End: length},
	}, longSilence)
}
