package waves

import (
	"math"
	"slices"
)

const (
	// tReach is how far after its beat's mark a T wave can end.
	tReach = 760 * rate / 1000
	// shortestT is the least time from the end of a QRS to the end of its T wave.
	shortestT = 80 * rate / 1000
	// leastT, a share of the QRS's slope, is added to a lead's noise, so that a
	// nearly flat T wave has little say. cleanT is the noise of a clean lead.
	leastT, cleanT = 0.026, 0.065
	// An end that is early or late by these shares of the usual QT interval
	// scores half. The long side is wide, so that a long QT is not cut short.
	shortSpread, longSpread = 0.1, 0.25
)

// tSearch is where one beat's T wave is looked for, in samples from its mark.
type tSearch struct {
	// junction is the end of the QRS, and last the latest end of T.
	junction, last int
	// expected is the end of T at a usual QT interval.
	expected float64
}

func (s *stretch) findT() {
	for i := range s.beats {
		if search, ok := s.searchT(i); ok {
			s.beats[i].all[tWave] = s.sharedT(i, search)
		}
	}
	s.agree(func(b *beat) *extent { return &b.all[tWave] }, s.samePace)
	for i := range s.beats {
		b := &s.beats[i]
		search, _ := s.searchT(i)
		shared := &b.all[tWave]
		shared.end = min(shared.end, float64(search.last))
		if !shared.found() {
			continue
		}
		for l, lead := range b.leads {
			if lead.usable() {
				b.leads[l].waves[tWave] = s.leadT(b, l, search)
			}
		}
		s.poolT(b, search)
	}
	for l := range s.traces {
		s.agree(func(b *beat) *extent { return &b.leads[l].waves[tWave] }, s.samePace)
	}
}

// poolT moves the shared end to the median of the leads' own. Each of those was
// drawn towards the old one, so they move part of the way too.
func (s *stretch) poolT(b *beat, search tSearch) {
	ends := s.work.sorted[:0]
	ends = append(ends, b.all[tWave].end)
	for _, lead := range b.leads {
		if lead.usable() {
			ends = append(ends, lead.waves[tWave].end)
		}
	}
	s.work.sorted = ends
	shift := median(ends) - b.all[tWave].end
	b.all[tWave].end += shift
	for l, lead := range b.leads {
		if lead.usable() {
			b.leads[l].waves[tWave].end = min(lead.waves[tWave].end+0.6*shift, float64(search.last))
		}
	}
}

// samePace reports whether two beats follow intervals so alike that their QT intervals are too.
func (s *stretch) samePace(i, j int) bool {
	a, b := s.interval(i), s.interval(j)
	return min(a, b) > 0.7*max(a, b)
}

func (s *stretch) searchT(i int) (tSearch, bool) {
	b := &s.beats[i]
	qrs := b.all[qrsWave]
	first, last := s.neighbours(i)
	interval := s.interval(i)
	if last > first {
		usual := float64(s.beats[last].mark-s.beats[first].mark) / float64(last-first)
		interval = (interval + 3*min(usual, 1600*ms)) / 4
	}
	widening := max(0, qrs.end-qrs.onset-100*ms) / 2
	search := tSearch{
		junction: round(qrs.end), last: tReach,
		expected: qrs.onset + widening + 410*ms*math.Pow(interval/rate, 0.4),
	}
	if i+1 < len(s.beats) {
		next := &s.beats[i+1]
		gap := float64(next.mark - b.mark)
		// Leave room for a P wave, unless the next beat comes too early for that.
		room := min(max((gap+next.all[qrsWave].onset-search.expected)*0.5, 16*ms), 200*ms)
		search.last = min(search.last, round(gap+next.all[qrsWave].onset-room))
	}
	return search, qrs.found() && search.last > search.junction+shortestT
}

// level fills the workspace's windows with each lead from the mark on, less a
// baseline drawn from this QRS's onset to the next one's.
func (s *stretch) level(i, size int) {
	b := &s.beats[i]
	from, other := b.mark+round(b.all[qrsWave].onset), 0
	if i+1 < len(s.beats) && s.beats[i+1].all[qrsWave].found() && s.beats[i+1].mark-b.mark < 2*rate {
		other = s.beats[i+1].mark + round(s.beats[i+1].all[qrsWave].onset)
	}
	for l, t := range s.traces {
		drift := 0.0
		if other > from {
			drift = (t.slow[other] - t.slow[from]) / float64(other-from)
		}
		window := resize(s.work.windows[l], size)
		for at := range window {
			window[at] = t.slow[b.mark+at] - t.slow[from] - drift*float64(b.mark+at-from)
		}
		s.work.windows[l] = window
	}
}

func (s *stretch) sharedT(i int, search tSearch) extent {
	b := &s.beats[i]
	start := max(0, search.junction+2)
	s.level(i, search.last+1)
	s.work.curve, s.work.weights = zeroed(s.work.curve, search.last+1), resize(s.work.weights, len(b.leads))
	curve, likely := s.work.curve, min(search.last, max(start+shortestT, round(search.expected*1.1)))
	for l, window := range s.work.windows {
		size := slices.Max(window[start:likely]) - slices.Min(window[start:likely])
		s.work.weights[l] = 0
		if b.leads[l].usable() {
			s.work.weights[l] = trust(size, b.leads[l].noise+leastT*b.leads[l].steepest, cleanT)
			addFall(curve, window, start+16*ms, s.work.weights[l])
		}
	}
	end, best := 0, 0.0
	for at := search.junction + shortestT; at <= search.last; at++ {
		off := (float64(at) - search.expected) / (search.expected - b.all[qrsWave].onset)
		off = max(off/longSpread, -off/shortSpread)
		if score := curve[at] / (1 + off*off); score > best {
			end, best = at, score
		}
	}
	if end <= start || !s.valid(b, end) {
		return extent{}
	}
	for end < search.last && curve[end+1] > curve[end] {
		end++
	}
	for end > search.junction+shortestT && curve[end-1] > curve[end] {
		end--
	}
	if later := end + 48*ms; later < search.last && s.turnsBack(start, end, search.last) {
		end = later + argmax(curve[later:min(search.last, end+160*ms)+1])
	}
	return s.shapeT(start, end)
}

// turnsBack reports whether the leads return the way they came after a sample,
// which is then the top of a T wave's last lobe and not its end.
func (s *stretch) turnsBack(start, at, last int) bool {
	var came, back float64
	for l, window := range s.work.windows {
		before, after := window[at]-window[max(start, at-100*ms)], window[at]-window[min(last, at+96*ms)]
		came += s.work.weights[l] * math.Abs(before)
		back += s.work.weights[l] * math.Copysign(1, before) * after
	}
	return back > 0.25*came
}

// valid reports whether a lead that shows the beat has a sample at this offset.
func (s *stretch) valid(b *beat, offset int) bool {
	for l, t := range s.traces {
		if b.leads[l].usable() && !math.IsNaN(t.raw[b.mark+offset]) {
			return true
		}
	}
	return false
}

// addFall adds, for each sample, the area between the preceding stretch and
// that sample's level. It peaks at the foot of a wave, and also at its top,
// which is why distance from the baseline, and turning back, count against it.
func addFall(curve, window []float64, start int, weight float64) {
	const width, offBaseline, turning = 96 * ms, 0.65, 0.4
	sum, share := window[start]*width, 1/width
	for at := start + 1; at < len(curve); at++ {
		sum += window[at] - window[max(start, at-width)]
		fall, after := sum*share-window[at], window[min(at+64*ms, len(window)-1)]-window[at]
		if fall < 0 {
			fall, after = -fall, -after
		}
		curve[at] += weight * max(0, fall-offBaseline*math.Abs(window[at])-turning*max(0, after))
	}
}

// shapeT finds the peak and onset of a T wave in the sum of the workspace's
// windows, each turned so that its wave points up.
func (s *stretch) shapeT(start, end int) extent {
	s.work.line = zeroed(s.work.line, end+1)
	for l, window := range s.work.windows {
		_, height := farthest(window, max(start, end-240*ms), end)
		weight := math.Copysign(s.work.weights[l], height)
		for at := start; at <= end; at++ {
			s.work.line[at] += weight * window[at]
		}
	}
	peak, _ := farthest(s.work.line, max(start, end-200*ms), end)
	onset := foot(s.work.line, peak, max(start, peak-212*ms), 1)
	return extent{float64(onset), float64(peak), float64(end)}
}

// foot returns where a wave of the given sign sags most below the line from its
// peak to a point beyond its boundary.
func foot(values []float64, peak, beyond int, sign float64) int {
	from, to := min(peak, beyond), max(peak, beyond)
	step := (values[to] - values[from]) / float64(max(1, to-from))
	best, deepest := beyond, 0.0
	for at := from; at <= to; at++ {
		if sag := sign * (values[from] + step*float64(at-from) - values[at]); sag > deepest {
			best, deepest = at, sag
		}
	}
	return best
}

func (s *stretch) leadT(b *beat, l int, search tSearch) extent {
	shared, slow := b.all[tWave], s.traces[l].slow
	onset, end := b.mark+round(shared.onset), b.mark+round(shared.end)
	peak, height := farthest(slow, onset, end)
	sign := math.Copysign(1, height)
	ownOnset := foot(slow, peak, min(peak, max(b.mark+search.junction+2, onset-40*ms)), sign)
	beyond := min(b.mark+search.last, end+104*ms)
	ownEnd := foot(slow, max(peak, end-160*ms), beyond, sign)
	share := math.Abs(height) / (math.Abs(height) + 4*b.leads[l].noise + 0.02*b.leads[l].steepest)
	return extent{
		toward(shared.onset, float64(ownOnset-b.mark), share*0.5, 40*ms), float64(peak - b.mark),
		toward(shared.end, float64(ownEnd-b.mark), share*0.9, 108*ms),
	}
}
