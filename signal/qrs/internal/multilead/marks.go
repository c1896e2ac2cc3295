package multilead

import "ecgdesk/signal/qrs/internal/trace"

const (
	// peakSearch is how far from a candidate its main peak may lie.
	peakSearch = 8
	// groundHalf is how far to either side the level around a peak is taken.
	groundHalf = 8
	peakReach  = peakSearch + groundHalf + 2
)

type extreme struct {
	at     int
	height float64
	// rival is the height of the next peak in the same direction.
	rival float64
}

func (e *extreme) consider(at int, height float64) {
	if height > e.height {
		*e = extreme{at, height, e.height}
	} else {
		e.rival = max(e.rival, height)
	}
}

// extremes returns the highest and lowest peak near a sample. A peak's height
// is over the level to either side of it, so neither drift nor the ST segment
// counts.
func extremes(samples []float64, at int) (up, down extreme) {
	up.at, down.at = at, at
	for i := at - peakSearch; i <= at+peakSearch; i++ {
		rise, fall := samples[i]-samples[i-1], samples[i]-samples[i+1]
		if rise*fall < 0 {
			continue
		}
		height := samples[i] - (samples[i-groundHalf]+samples[i+groundHalf])/2
		if rise > 0 {
			up.consider(i, height)
		} else if rise < 0 {
			down.consider(i, -height)
		}
	}
	return up, down
}

// mainPeak keeps to the lead's usual direction unless the other is much taller,
// so that a mark does not hop between an R and an S of like size. It also
// reports whether the choice was clear.
func mainPeak(samples []float64, at int, upright float64) (float64, bool) {
	const loyalty = 1.6
	usual, other := extremes(samples, at)
	if upright < 0 {
		usual, other = other, usual
	}
	if usual.height *= loyalty; other.height > usual.height {
		usual, other = other, usual
	} else {
		usual.rival *= loyalty
	}
	plain := usual.height > 1.5*max(usual.rival, other.height)
	return float64(usual.at) + trace.Vertex(samples[usual.at-1], samples[usual.at], samples[usual.at+1]), plain
}

// mark returns where a beat's main peak lies on the guide lead. Where noise
// hides it or two peaks compete, the beat's template decides.
func (s *stretch) mark(c *candidate, guide int) float64 {
	l := &s.leads[guide]
	if l.prominence(c.at) > 5 {
		if peak, plain := mainPeak(l.smooth, c.at, l.habit.upright); plain {
			return peak
		}
	}
	if best := s.likenessOf(c).best; best.fit > 0.7 && best.template.leads[guide].coherent() {
		peak, _ := mainPeak(best.template.leads[guide].wave[:], peakReach, l.habit.upright)
		return float64(c.at+best.shift-peakReach) + peak
	}
	for i := range s.leads {
		if other := &s.leads[i]; l.prominence(c.at) < 4 && other.prominence(c.at) > 1.5*l.prominence(c.at) {
			l = other
		}
	}
	peak, _ := mainPeak(l.smooth, c.at, l.habit.upright)
	return peak
}

// prominence is how many times a beat stands above the noise, counting no more
// than the lead's usual height.
func (l *lead) prominence(at int) float64 {
	if !l.sees(at) {
		return 0
	}
	own, floor := l.height(at).smaller(l.habit.level), l.floors[at/blockLength]
	return own.sum() / floor.sum()
}
