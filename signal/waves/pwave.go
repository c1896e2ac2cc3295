package waves

import (
	"math"
	"slices"
)

const (
	// pReach is the length of the window before a QRS in which its P wave lies.
	pReach = 480 * rate / 1000
	// halfP is half the length of a usual P wave.
	halfP = 52 * rate / 1000
	// shortestP is longer than an atrial pacing spike.
	shortestP = 48 * ms
	// leastP and cleanP are as leastT and cleanT.
	leastP, cleanP = 0.009, 0.1
	// A P wave resembles its neighbours' by coherent at the same distance from
	// the QRS, or by recurring at any distance.
	coherent, recurring = 0.42, 0.78
)

// bump is the likeliest P wave of a window: its middle in samples of the
// window, and how much it stands out. A height of 0 means none.
type bump struct {
	at     int
	height float64
	// rival is the height of the next bump, well apart from this one.
	rival float64
}

func (s *stretch) findP() {
	for i := range s.beats {
		if s.beats[i].all[qrsWave].found() {
			s.weighP(i)
			s.stack([]int{i})
			s.beats[i].atrial = s.bump(s.firstP(i))
		}
	}
	var members []int
	for i := range s.beats {
		if s.beats[i].atrial.height > 0 {
			members = s.chooseP(i, members[:0])
		}
	}
	samePR := func(i, j int) bool { return math.Abs(s.beats[i].all[pWave].peak-s.beats[j].all[pWave].peak) < 24*ms }
	for l := range s.traces {
		s.agree(func(b *beat) *extent { return &b.leads[l].waves[pWave] }, samePR)
	}
	s.agree(func(b *beat) *extent { return &b.all[pWave] }, samePR)
}

// windowStart returns the sample at which the window before a beat's QRS starts.
func (b *beat) windowStart() int { return b.mark + round(b.all[qrsWave].onset) - pReach }

// firstP returns the first sample of beat i's window that is clear of the T
// wave before, or, where the beats crowd, of its greater part.
func (s *stretch) firstP(i int) int {
	start := s.beats[i].windowStart()
	first := max(0, -int(s.start)-start)
	if i == 0 {
		return first
	}
	before := &s.beats[i-1]
	free := before.all[qrsWave].end + shortestT
	if t := before.all[tWave]; t.found() {
		free = max((t.peak+t.end)/2, min(t.end, float64(start+pReach-before.mark)-200*ms))
	}
	return max(first, before.mark+round(free)-start)
}

// weighP sets the leads' weights for the P wave of beat i.
func (s *stretch) weighP(i int) {
	b := &s.beats[i]
	s.work.weights = zeroed(s.work.weights, len(b.leads))
	from := min(max(s.firstP(i), pReach-260*ms), pReach-halfP)
	for l, lead := range b.leads {
		if lead.usable() {
			window := s.traces[l].slow[b.windowStart():][from:pReach]
			s.work.weights[l] = trust(slices.Max(window)-slices.Min(window), lead.noise+leastP*lead.steepest, cleanP)
		}
	}
}

// stack fills the workspace's windows with the mean of the members' windows.
// Each ends in a level run, which stands in for the QRS.
func (s *stretch) stack(members []int) {
	share := 1 / float64(len(members))
	for l, t := range s.traces {
		window := zeroed(s.work.windows[l], pReach+halfP+1)
		for _, j := range members {
			for at, value := range t.slow[s.beats[j].windowStart():][:pReach+1] {
				window[at] += share * value
			}
		}
		for at := pReach + 1; at < len(window); at++ {
			window[at] = window[pReach]
		}
		s.work.windows[l] = window
	}
}

// bump finds the likeliest P wave in the workspace's windows, from first on.
func (s *stretch) bump(first int) (best bump) {
	const last, usual = pReach - 32*ms, pReach - 104*ms
	from := max(first+halfP/2, halfP)
	s.work.curve = zeroed(s.work.curve, pReach+1)
	curve := s.work.curve
	for l, window := range s.work.windows {
		weight := s.work.weights[l]
		for at := from; at <= last; at++ {
			rise, fall := window[at]-window[max(first, at-halfP)], window[at]-window[at+halfP]
			curve[at] += weight * max(0, math.Abs(rise+fall)-0.5*math.Abs(rise-fall))
		}
	}
	bestScore := 0.0
	for at := from; at <= last; at++ {
		// A long PR interval is far commoner than a P wave that abuts its QRS.
		off := max(float64(usual-at)/(160*ms), float64(at-usual)/(56*ms))
		if score := curve[at] / (1 + off*off); score > bestScore {
			best, bestScore = bump{at: at, height: curve[at]}, score
		}
	}
	for at := from; at <= last; at++ {
		if max(at-best.at, best.at-at) > 2*halfP {
			best.rival = max(best.rival, curve[at])
		}
	}
	return best
}

// resemblance compares the stretches around two samples, as P waves: 1 if they
// are the same but for a straight baseline, and near 0 if unrelated.
func (s *stretch) resemblance(a, b int) float64 {
	// Changes are taken over a lag long enough to pass over muscle noise.
	const reach, step, lag = 72 * ms, 8 * ms, 32 * ms
	const count = 2 * reach / lag
	var both, each float64
	for l, t := range s.traces {
		x, y := t.slow[a-reach:a+reach+1], t.slow[b-reach:b+reach+1]
		driftX, driftY := (x[2*reach]-x[0])/count, (y[2*reach]-y[0])/count
		var xy, squares float64
		for at := int(lag); at < len(x); at += step {
			dx, dy := x[at]-x[at-lag]-driftX, y[at]-y[at-lag]-driftY
			xy, squares = xy+dx*dy, squares+dx*dx+dy*dy
		}
		weight := s.work.weights[l] * s.work.weights[l]
		both, each = both+weight*xy, each+weight*squares
	}
	return 2 * both / (each + math.SmallestNonzeroFloat32)
}

// chooseP decides whether beat i has a P wave, and bounds it. Fibrillation also
// makes bumps, so a P wave is one that recurs.
func (s *stretch) chooseP(i int, members []int) []int {
	b := &s.beats[i]
	s.weighP(i)
	first := s.firstP(i)
	// A neighbour's window is of use where the T wave before it does not intrude.
	for _, j := range b.alike {
		if s.firstP(j) <= max(first+20*ms, pReach-280*ms) {
			members = append(members, j)
		}
	}
	s.stack(members)
	usual := s.bump(first)
	others, total := len(members)-1, 0.0
	members = slices.DeleteFunc(members, func(j int) bool {
		if j == i {
			return false
		}
		likeness := s.resemblance(b.windowStart()+usual.at, s.beats[j].windowStart()+usual.at)
		total += likeness
		return likeness < 0.5
	})
	doubt := 0.28 * s.irregularity(i)
	switch {
	case usual.height > 0 && others >= 2 && total > (coherent+doubt)*float64(others):
		s.stack(members)
		s.boundP(b, first, usual.at)
	case b.atrial.rival < (1-2*doubt)*b.atrial.height && s.recurs(i, recurring+doubt/2):
		s.stack([]int{i})
		s.boundP(b, first, b.atrial.at)
	}
	return members
}

// irregularity is 0 where most intervals around beat i are much like the one
// before, and 1 where they differ as they do in fibrillation.
func (s *stretch) irregularity(i int) float64 {
	const regular, chaotic = 0.04, 0.10
	first, last := s.neighbours(i)
	changes := s.work.sorted[:0]
	for j := first + 2; j <= last; j++ {
		changes = append(changes, math.Abs(math.Log(s.interval(j)/s.interval(j-1))))
	}
	if s.work.sorted = changes; len(changes) == 0 {
		return 0
	}
	return min(max((median(changes)-regular)/(chaotic-regular), 0), 1)
}

// recurs reports whether most neighbours of beat i have a bump much like its
// own, at whatever distance from their QRS, as in AV block.
func (s *stretch) recurs(i int, least float64) bool {
	b := &s.beats[i]
	first, last := s.neighbours(i)
	like := 0
	for j := first; j <= last; j++ {
		other := &s.beats[j]
		if j != i && other.atrial.height > 0 && s.resemblance(b.windowStart()+b.atrial.at, other.windowStart()+other.atrial.at) > least {
			like++
		}
	}
	return like > 0 && 2*like >= last-first
}

// boundP finds the P wave around a sample of the workspace's windows.
func (s *stretch) boundP(b *beat, first, middle int) {
	from, to := max(first, middle-120*ms, 1), min(pReach-1, middle+120*ms)
	if middle-from < 3 {
		return
	}
	s.work.curve = zeroed(s.work.curve, pReach+1)
	curve := s.work.curve
	for l, window := range s.work.windows {
		drift := 0.75 * 2 * (window[to] - window[from]) / float64(to-from)
		for at := from; at <= to; at++ {
			curve[at] += s.work.weights[l] * math.Abs(window[at+1]-window[at-1]-drift)
		}
	}
	low := slices.Min(curve[from : to+1])
	left, right := max(from, middle-halfP), min(to, middle+halfP)
	rise, fall := left+argmax(curve[left:middle]), middle+argmax(curve[middle:right+1])
	if min(curve[rise], curve[fall]) <= 0 {
		return
	}
	onset := edge(curve, rise, from, rising(low+0.3*(curve[rise]-low), 40*ms))
	end := edge(curve, fall, to, rising(low+0.5*(curve[fall]-low), 40*ms)) - 2*ms
	if end-onset < shortestP && s.spiked(middle) {
		return
	}
	// Only the steeper lobe of a P wave may have been bounded.
	onset, end = max(min(onset, float64(middle)-shortestP/2), float64(first)), min(max(end, float64(middle)+shortestP/2), pReach)
	if !s.visible(b, first, round(onset), round(end)) {
		return
	}
	offset := float64(b.windowStart() - b.mark)
	b.all[pWave] = extent{onset + offset, float64(middle) + offset, end + offset}
	for l, lead := range b.leads {
		if lead.usable() {
			own := lead.ownP(s.work.windows[l], first, onset, end)
			b.leads[l].waves[pWave] = extent{own.onset + offset, own.peak + offset, own.end + offset}
		}
	}
}

// visible reports whether some window has a wave of about 1% of its lead's QRS.
// On a clean, flat baseline even the faintest ripple recurs.
func (s *stretch) visible(b *beat, first, onset, end int) bool {
	const least = 0.03
	for l, lead := range b.leads {
		window := s.work.windows[l]
		peak, height := farthest(window, onset, end)
		// The foot of a T wave bends too, but does not rise and fall.
		if onset <= first+8*ms && (window[peak]-window[onset])*(window[peak]-window[end]) <= 0 {
			continue
		}
		if lead.usable() && math.Abs(height) >= least*lead.steepest {
			return true
		}
	}
	return false
}

// spiked reports whether the bump at a sample of the workspace's windows has
// nearly all its height within a few ms, as an atrial pacing spike has.
func (s *stretch) spiked(middle int) bool {
	var narrow, wide float64
	for l, window := range s.work.windows {
		height := func(reach int) float64 {
			return math.Abs(2*window[middle] - window[middle-reach] - window[middle+reach])
		}
		narrow, wide = narrow+s.work.weights[l]*height(20*ms), wide+s.work.weights[l]*height(halfP)
	}
	return narrow > 0.7*wide
}

// ownP moves the shared boundaries to the feet of the lead's own P wave, as far
// as that stands out from its noise.
func (l beatLead) ownP(window []float64, first int, onset, end float64) extent {
	const beyond, limit = 56 * ms, 44 * ms
	peak, height := farthest(window, round(onset), round(end))
	sign, share := math.Copysign(1, height), math.Abs(height)/(math.Abs(height)+l.noise+0.005*l.steepest)
	ownOnset, ownEnd := foot(window, peak, max(first, round(onset)-beyond), sign), foot(window, peak, min(pReach, round(end)+beyond), sign)
	return extent{toward(onset, float64(ownOnset), 0.9*share, limit), float64(peak), toward(end, float64(ownEnd), share, limit)}
}

func argmax(values []float64) int { return slices.Index(values, slices.Max(values)) }
