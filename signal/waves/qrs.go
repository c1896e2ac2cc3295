package waves

import (
	"math"
	"slices"
)

const (
	// qrsReach is how far a QRS can extend to either side of its mark.
	qrsReach = 200 * rate / 1000
	// coreReach is how far from the mark its steepest part is looked for.
	coreReach = 72 * rate / 1000
	// cleanQRS is the noise, as a share of the steepest slope, of a clean lead.
	cleanQRS = 0.03
	// A pacing spike is this wide once smoothed, and its QRS starts this much later.
	spikeWidth, spikeTail = 36 * ms, 28 * ms
	// The thresholds are crossed this much later than cardiologists mark.
	onsetLag, endLag = 5 * ms, 2 * ms
)

func (l beatLead) qrsTrust() float64 { return trust(l.steepest, l.noise, cleanQRS) }

func (s *stretch) findQRS() {
	for i := range s.beats {
		b := &s.beats[i]
		for l := range b.leads {
			b.leads[l] = s.traces[l].survey(b.mark)
		}
		if slices.ContainsFunc(b.leads, beatLead.usable) {
			b.all[qrsWave] = s.sharedQRS(i)
		}
	}
	for i := range s.beats {
		if s.beats[i].all[qrsWave].found() {
			s.findAlike(i)
		}
	}
	s.agree(func(b *beat) *extent { return &b.all[qrsWave] }, always)
	for l := range s.traces {
		for i := range s.beats {
			if b := &s.beats[i]; b.leads[l].usable() && b.all[qrsWave].found() {
				b.leads[l].waves[qrsWave] = s.leadQRS(b, l)
			}
		}
	}
	s.eraseQRS()
}

// survey measures how steep a QRS is, and how noisy the lead is around it.
func (t trace) survey(mark int) (lead beatLead) {
	const block, blocks, flat = 48 * ms, 20, 1e-9
	if math.IsNaN(t.raw[mark-4] + t.raw[mark] + t.raw[mark+4]) {
		return lead
	}
	for _, slope := range t.slope[mark-coreReach : mark+coreReach] {
		if size := math.Abs(slope); size > lead.steepest && size > flat {
			lead.steepest = size
		}
	}
	var room [blocks]float64
	levels := room[:0]
	for from := mark - block*blocks/2; from < mark+block*blocks/2; from += block {
		if math.IsNaN(t.raw[from] + t.raw[from+block]) {
			continue
		}
		sum := 0.0
		for _, slope := range t.slope[from : from+block] {
			sum += math.Abs(slope)
		}
		levels = append(levels, sum/block)
	}
	if slices.Sort(levels); len(levels) > 0 {
		lead.noise = levels[len(levels)/4]
	}
	return lead
}

// addActivity adds a lead's slope and bend around a mark to curve. The bend
// fills the lull at each peak, and is small on a steadily rising ST segment.
func (t trace) addActivity(curve []float64, mark int, weight float64) {
	slopes := t.slope[mark-qrsReach-1:][:len(curve)+2]
	for i := range curve {
		slope, bend := slopes[i+1], slopes[i+2]-slopes[i]
		curve[i] += weight * math.Sqrt(slope*slope+bend*bend)
	}
}

func (s *stretch) sharedQRS(i int) extent {
	b := &s.beats[i]
	curve := zeroed(s.work.curve, 2*qrsReach+1)
	s.work.curve = curve
	noise := 0.0
	for l, lead := range b.leads {
		s.traces[l].addActivity(curve, b.mark, lead.qrsTrust())
		noise += lead.qrsTrust() * lead.noise
	}
	first, last := 0, len(curve)-1
	if i > 0 {
		first = max(first, qrsReach-max(coreReach, (b.mark-s.beats[i-1].mark)*2/5))
	}
	if i+1 < len(s.beats) {
		last = min(last, qrsReach+max(coreReach, (s.beats[i+1].mark-b.mark)/2))
	}
	core, height := s.core(curve)
	start := edge(curve, core, first, rising(0.045*height+2*noise, 80*ms))
	onset := s.pastSpike(b, start, core) - onsetLag
	if onset > start {
		b.spike = start - onsetLag - qrsReach
	} else {
		onset = pastP(curve, onset, core, height)
	}
	end := edge(curve, core, last, rising(0.05*height+2*noise, 80*ms)) - endLag
	return extent{onset: min(onset, float64(core-2)) - qrsReach, end: max(end, float64(core+2)) - qrsReach}
}

// pastP moves an onset past a steep P wave that a short PR segment hardly parts
// from the QRS: a long, low stretch of activity, and then a lull.
func pastP(curve []float64, onset float64, core int, height float64) float64 {
	const shortestP, shortestRise, low, deep = 44 * ms, 24 * ms, 0.5, 0.6
	from := max(0, round(onset))
	if core-shortestRise <= from+shortestP {
		return onset
	}
	between := curve[from+shortestP : core-shortestRise]
	lull := from + shortestP + slices.Index(between, slices.Min(between))
	if before := slices.Max(curve[from:lull]); before < low*height && curve[lull] < deep*before {
		return float64(lull)
	}
	return onset
}

// pastSpike moves an onset past a pacing spike: a peak far sharper than anything
// in the rest of the QRS.
func (s *stretch) pastSpike(b *beat, onset float64, core int) float64 {
	from, to := b.mark-qrsReach+round(onset), b.mark-qrsReach+core+40*ms
	var spike, rest, peaked float64
	spikeAt := from
	for at := from; at < to; at++ {
		bend, peak := s.sharpness(b, at)
		switch {
		case at < from+28*ms && bend > spike:
			spike, spikeAt, peaked = bend, at, peak
		case at >= max(from+28*ms, spikeAt+20*ms):
			rest = max(rest, bend)
		}
	}
	// An abrupt onset bends sharply too, but is no peak.
	if rest > 0 && spike > 2*rest && peaked > spike/10 {
		return float64(spikeAt-b.mark+qrsReach) + spikeTail
	}
	return onset
}

// sharpness returns how much the leads bend at a sample, and how far it stands
// out from both its neighbours.
func (s *stretch) sharpness(b *beat, at int) (bend, peak float64) {
	for l, lead := range b.leads {
		if raw := s.traces[l].raw; lead.usable() {
			left, right := raw[at]-raw[at-1], raw[at]-raw[at+1]
			bend += lead.qrsTrust() * math.Abs(left+right)
			peak += lead.qrsTrust() * max(0, min(left, right), -max(left, right))
		}
	}
	return bend, peak
}

// core returns the middle of a QRS's activity, and a height that a pacing spike
// is too brief to raise.
func (s *stretch) core(curve []float64) (at int, height float64) {
	near := curve[qrsReach-coreReach : qrsReach+coreReach+1]
	s.work.sorted = append(s.work.sorted[:0], near...)
	slices.Sort(s.work.sorted)
	height = s.work.sorted[len(near)-spikeWidth]
	var total, sum float64
	for _, value := range near {
		total += min(value, height)
	}
	for ; at < len(near)-1; at++ {
		if sum += min(near[at], height); sum >= total/2 {
			break
		}
	}
	return qrsReach - coreReach + at, height
}

func (s *stretch) leadQRS(b *beat, l int) extent {
	shared, lead, t := b.all[qrsWave], b.leads[l], s.traces[l]
	curve := zeroed(s.work.curve, 2*qrsReach+1)
	t.addActivity(curve, b.mark, 1)
	const outward, inward = 12 * ms, 32 * ms
	from, to := qrsReach+round(shared.onset), qrsReach+round(shared.end)
	middle := (from + to) / 2
	threshold := steady(0.08*lead.steepest + 2*lead.noise)
	onset := edge(curve, min(from+inward, middle), max(0, from-outward), threshold) + 1 - qrsReach
	end := edge(curve, max(to-inward, middle), min(len(curve)-1, to+outward), threshold) - 1 - qrsReach
	own := extent{onset: toward(shared.onset, onset, 0.5, inward), end: toward(shared.end, end, 0.5, inward)}
	level, largest := t.fine[b.mark+round(shared.onset)], 0.0
	for at := round(own.onset); at <= round(own.end); at++ {
		if size := math.Abs(t.fine[b.mark+at] - level); size > largest {
			own.peak, largest = float64(at), size
		}
	}
	return own
}
