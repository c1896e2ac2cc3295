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
)

// bump is the likeliest P wave of a window: its middle in samples of the
// window, and how much it stands out. A height of 0 means none.
type bump struct {
	at     int
	height float64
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
		free = max(t.peak+32*ms, min(t.end, float64(start+pReach-before.mark)-200*ms))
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
			s.work.weights[l] = trust(slices.Max(window)-slices.Min(window), lead.noise+0.005*lead.steepest, 0.1)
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
		off := float64(at-usual) / 40
		if score := curve[at] / (1 + off*off); score > bestScore {
			best, bestScore = bump{at, curve[at]}, score
		}
	}
	return best
}

// resemblance compares the stretches around two samples, as P waves: 1 if they
// are the same but for a straight baseline, and near 0 if unrelated.
func (s *stretch) resemblance(a, b int) float64 {
	const reach, step = 60 * ms, 3
	const count = 2 * reach / step
	var both, each float64
	for l, t := range s.traces {
		x, y := t.slow[a-reach:a+reach+1], t.slow[b-reach:b+reach+1]
		driftX, driftY := (x[2*reach]-x[0])/count, (y[2*reach]-y[0])/count
		var xy, squares float64
		for at := step; at < len(x); at += step {
			dx, dy := x[at]-x[at-step]-driftX, y[at]-y[at-step]-driftY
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
	doubt := 0.2 * s.irregularity(i)
	switch {
	case usual.height > 0 && others >= 2 && total > (0.47+doubt)*float64(others):
		s.stack(members)
		s.boundP(b, first, usual.at)
	case s.recurs(i):
		s.stack([]int{i})
		s.boundP(b, first, b.atrial.at)
	}
	return members
}

// irregularity is 0 where most intervals around beat i are much like the one
// before, and 1 where they differ as they do in fibrillation.
func (s *stretch) irregularity(i int) float64 {
	const steady, chaotic = 0.04, 0.10
	first, last := s.neighbours(i)
	changes := s.work.sorted[:0]
	for j := first + 2; j <= last; j++ {
		changes = append(changes, math.Abs(math.Log(s.interval(j)/s.interval(j-1))))
	}
	if s.work.sorted = changes; len(changes) == 0 {
		return 0
	}
	return min(max((median(changes)-steady)/(chaotic-steady), 0), 1)
}

// recurs reports whether most neighbours of beat i have a bump much like its
// own, at whatever distance from their QRS, as in AV block.
func (s *stretch) recurs(i int) bool {
	b := &s.beats[i]
	first, last := s.neighbours(i)
	like := 0
	for j := first; j <= last; j++ {
		other := &s.beats[j]
		if j != i && other.atrial.height > 0 && s.resemblance(b.windowStart()+b.atrial.at, other.windowStart()+other.atrial.at) > 0.75 {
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
	onset := edge(curve, rise, from, func(distance float64) float64 {
		return (low + 0.3*(curve[rise]-low)) * (1 + distance*distance*0.22/100)
	}) - 0
	end := edge(curve, fall, to, func(distance float64) float64 {
		return (low + 0.5*(curve[fall]-low)) * (1 + distance*distance*0.3/100)
	}) + -0.5
	onset, end = max(onset, 0), min(end, pReach)
	if end-onset < 48*ms {
		return
	}
	offset := float64(b.windowStart() - b.mark)
	b.all[pWave] = extent{onset + offset, float64(middle) + offset, end + offset}
	for l, window := range s.work.windows {
		peak, height := farthest(window, round(onset), round(end))
		sign, beyond := math.Copysign(1, height), 14
		ownOnset, ownEnd := foot(window, peak, max(0, round(onset)-beyond), sign), foot(window, peak, min(pReach, round(end)+beyond), sign)
		b.leads[l].waves[pWave] = extent{
			toward(onset, float64(ownOnset), 0.8, 11) + offset, float64(peak) + offset,
			toward(end, float64(ownEnd), 0.85, 11) + offset,
		}
	}
}

func argmax(values []float64) int { return slices.Index(values, slices.Max(values)) }
