package multilead

import (
	"sort"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs/internal/trace"
)

const (
	// waveWindow is the stretch over which oscillation is measured.
	waveWindow = 7 * blockLength
	// The half periods that count, from 10 Hz down to 2.5 Hz.
	shortestHalf, longestHalf = 6, 24
	// An episode needs plain oscillation somewhere, and lasts while there is some.
	plainSwing, someSwing = 0.62, 0.4
	// pureSwing is so near a sine that no beats explain it.
	pureSwing = 0.93
	// episodeSlack is the longest break within an episode.
	episodeSlack = 3 * rate
	// restingShare of the beats' height is where the baseline counts as at rest.
	restingShare = 0.06
	// smallestWave, as a share of the beats' height, keeps atrial flutter out.
	smallestWave = 0.15
)

// findFlutter returns the stretches of fast, large oscillation.
func (s *stretch) findFlutter() []signal.Span {
	var waving, plain []signal.Span
	for _, span := range s.restlessSpans() {
		run := 0
		for from := span.Start; from+waveWindow <= span.End; from += blockLength {
			window, swing := signal.Span{Start: from, End: from + waveWindow}, s.swing(int(from))
			if swing < pureSwing && s.organised(window) {
				swing = min(swing, (plainSwing+someSwing)/2)
			}
			if swing > someSwing {
				waving = trace.Extend(waving, window, 0)
			}
			if run++; swing < plainSwing {
				run = 0
			} else if run >= 3 {
				plain = trace.Extend(plain, window, 0)
			}
		}
	}
	var episodes, flutter []signal.Span
	for _, episode := range signal.Union(episodeSlack, waving) {
		if episode.Overlaps(plain) {
			episodes = append(episodes, episode)
		}
	}
	for _, span := range waving {
		if span.Overlaps(episodes) {
			flutter = append(flutter, span)
		}
	}
	return flutter
}

// organised reports whether likely beats fill a window at up to 180 a minute,
// which is a ventricular run however smooth its waves.
func (s *stretch) organised(window signal.Span) bool {
	const shortest, longest = rate / 3, 0.9 * rate
	first, end := s.firstBeatFrom(int(window.Start)), s.firstBeatFrom(int(window.End))
	if end-first < 2 {
		return false
	}
	var evidence float32
	previous := int(window.Start)
	for i := first; i < end; i++ {
		if s.beat(i).at-previous > longest {
			return false
		}
		previous, evidence = s.beat(i).at, evidence+s.beat(i).score
	}
	return int(window.End)-previous <= longest && evidence > float32(end-first)*sure/3 &&
		previous-s.beat(first).at >= shortest*(end-first-1)
}

// restlessSpans returns where the baseline never rests and no plain beat is seen.
func (s *stretch) restlessSpans() []signal.Span {
	var restless, spans []signal.Span
	for block := border / blockLength; block < (len(s.joint)-border)/blockLength; block++ {
		if s.unrest(block) > restingShare {
			restless = trace.Extend(restless, signal.Span{Start: int64(block * blockLength), End: int64((block + 1) * blockLength)}, blockLength)
		}
	}
	for _, span := range trace.AtLeast(restless, waveWindow) {
		for i := s.firstBeatFrom(int(span.Start)); i < len(s.beats) && int64(s.beat(i).at) < span.End; i++ {
			if at := int64(s.beat(i).at); s.plainBeat(s.beat(i)) {
				spans = append(spans, signal.Span{Start: span.Start, End: at - spacing})
				span.Start = at + spacing
			}
		}
		spans = append(spans, span)
	}
	return trace.AtLeast(spans, waveWindow)
}

func (s *stretch) firstBeatFrom(at int) int {
	return sort.Search(len(s.beats), func(i int) bool { return s.beat(i).at >= at })
}

// unrest is a block's least activity, as a share of the beats' usual height.
func (s *stretch) unrest(block int) float64 {
	share := 0.0
	for i := range s.leads {
		if l := &s.leads[i]; l.weights[block] > 0 {
			share += l.weights[block] * l.lows[block].broad / l.habit.level.broad
		}
	}
	return share
}

// plainBeat reports whether a beat cannot be a flutter wave: it is sharp, or it
// has the usual shape, and either that is sharp or the beat stands alone.
func (s *stretch) plainBeat(c *candidate) bool {
	own, block := s.size(c.at), c.at/blockLength
	if c.score > sure*2/3 && own.sharp > own.broad {
		return true
	}
	alone := min(s.unrest(block-1), s.unrest(block), s.unrest(block+1)) < 0.15*own.broad
	if !alone && c.score < sure/3 {
		return false
	}
	usual := s.likenessOf(c).usual
	return usual.fit > sameShape && (alone || usual.template.sharp())
}

// size is a peak's height over all leads, in units of the usual beat's broad band.
func (s *stretch) size(at int) pair {
	var size pair
	for i := range s.leads {
		if l := &s.leads[i]; l.sees(at) {
			size = size.plus(l.height(at).times(l.weights[at/blockLength] / l.habit.level.broad))
		}
	}
	return size
}

// swing is the most that any lead's slope mirrors itself half a period later:
// 1 for a sine, and under 0.5 for beats, however wide and fast.
func (s *stretch) swing(from int) float64 {
	best := 0.0
	for i := range s.leads {
		l, middle := &s.leads[i], from+waveWindow/2
		if l.sees(middle) && l.highs[middle/blockLength].broad > smallestWave*l.habit.level.broad {
			best = max(best, l.swing(from-shortestHalf))
		}
	}
	return best
}

func (l *lead) swing(from int) float64 {
	var slopes [waveWindow + longestHalf]float64
	for i := range slopes {
		slopes[i] = l.smooth[from+i+2] - l.smooth[from+i-2]
	}
	best := 0.0
	for half := shortestHalf; half <= longestHalf; half += 1 + half/12 {
		var product, power float64
		for i := 0; i < waveWindow; i += 2 {
			a, b := slopes[i], slopes[i+half]
			product += a * b
			power += a*a + b*b
		}
		if -2*product > best*power {
			best = -2 * product / power
		}
	}
	return best
}
