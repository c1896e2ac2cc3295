package pantompkins

import (
	"slices"
)

const (
	tWaveWindow = 0.36 * rate
	missedLimit = 1.66
	// lostAfter is the time without a beat after which the levels are learned again.
	lostAfter = 4 * rate
)

// level follows the heights of signal peaks and noise peaks in one waveform.
type level struct {
	signal, noise float64
}

func (l level) threshold() float64 { return l.noise + 0.25*(l.signal-l.noise) }

// addSignal caps the height, so that one artefact cannot blind the detector.
func (l *level) addSignal(height, weight float64) {
	l.signal += weight * (min(height, 3*l.signal) - l.signal)
}

func (l *level) addNoise(height float64) { l.noise += 0.125 * (min(height, l.signal) - l.noise) }

// decider is the state of the paper's decision rules.
type decider struct {
	peaks                []peak
	integrated, filtered level
	// The usual heights are the whole record's.
	usualIntegrated, usualFiltered float64
	// intervals are the last eight RR intervals.
	intervals []int64
	// last is the index of the last beat among the peaks, or -1.
	last      int
	learnedAt int64
	beats     []float64
}

// decide returns the marks of the peaks that are QRS complexes.
func decide(peaks []peak, length int64) []float64 {
	if len(peaks) == 0 {
		return nil
	}
	d := decider{peaks: peaks, last: -1}
	d.usualIntegrated, d.usualFiltered = typicalHeights(peaks, len(peaks))
	d.learn(0)
	for i := 0; i < len(peaks); i++ {
		d.searchBack(i, peaks[i].at)
		if from, lost := d.lost(i); lost {
			d.learn(from)
			d.learnedAt, i = peaks[i].at, from
		}
		if i > d.last && (d.passes(i, d.share()) || d.hidesBehindT(i)) {
			d.accept(i, 0.125)
		} else {
			d.integrated.addNoise(peaks[i].integrated)
			d.filtered.addNoise(peaks[i].filtered)
		}
	}
	d.searchBack(len(peaks), length)
	return d.beats
}

// learn sets the levels from the next ten seconds. They stay within reach of
// the record's, or the baseline of a long pause would be taken for beats.
func (d *decider) learn(from int) {
	const lowest = 0.4
	integrated, filtered := typicalHeights(d.peaks[from:], 5)
	d.integrated = level{signal: max(integrated, lowest*lowest*d.usualIntegrated)}
	d.filtered = level{signal: max(filtered, lowest*d.usualFiltered)}
}

// typicalHeights returns the medians of the highest peaks of the first
// stretches of 2 s.
func typicalHeights(peaks []peak, stretches int) (float64, float64) {
	var integrated, filtered []float64
	end := peaks[0].at
	for _, p := range peaks {
		if p.at >= end {
			if len(integrated) == stretches {
				break
			}
			integrated, filtered, end = append(integrated, 0), append(filtered, 0), p.at+2*rate
		}
		last := len(integrated) - 1
		integrated[last], filtered[last] = max(integrated[last], p.integrated), max(filtered[last], p.filtered)
	}
	slices.Sort(integrated)
	slices.Sort(filtered)
	return integrated[len(integrated)/2], filtered[len(filtered)/2]
}

// lost reports whether no beat has come for a long time, and the first peak
// to go over again.
func (d *decider) lost(i int) (int, bool) {
	since := max(d.learnedAt, d.peaks[max(d.last, 0)].at)
	if d.peaks[i].at-since < lostAfter {
		return 0, false
	}
	for i > 0 && d.peaks[i-1].at > since {
		i--
	}
	return i, true
}

// passes reports whether a peak clears a share of both thresholds, and is no T wave.
func (d *decider) passes(i int, share float64) bool {
	p := d.peaks[i]
	if p.integrated <= share*d.integrated.threshold() || p.filtered <= share*d.filtered.threshold() {
		return false
	}
	if d.last < 0 {
		return true
	}
	previous := d.peaks[d.last]
	since := p.mark - previous.mark
	return since >= refractory && (since > tWaveWindow || p.slope >= previous.slope/2)
}

func (d *decider) accept(i int, weight float64) {
	p := d.peaks[i]
	d.integrated.addSignal(p.integrated, weight)
	d.filtered.addSignal(p.filtered, weight)
	if d.last >= 0 {
		d.intervals = append(d.intervals[max(0, len(d.intervals)-7):], min(p.at-d.peaks[d.last].at, 2*rate))
	}
	d.last = i
	d.beats = append(d.beats, p.mark)
}

// searchBack takes the highest peak above the lower thresholds, for as long
// as a beat is overdue at the time now.
func (d *decider) searchBack(end int, now int64) {
	for len(d.intervals) > 0 && float64(now-d.peaks[d.last].at) > missedLimit*d.meanInterval() {
		best := -1
		for i := end - 1; i > d.last && now-d.peaks[i].at < 2*lostAfter; i-- {
			if d.passes(i, 0.5) && (best < 0 || d.peaks[i].integrated > d.peaks[best].integrated) {
				best = i
			}
		}
		if best < 0 {
			return
		}
		d.accept(best, 0.25)
	}
}

// hidesBehindT reports whether a peak is far steeper than one that follows at a
// T wave's distance and would be taken for the beat.
func (d *decider) hidesBehindT(i int) bool {
	if i+1 == len(d.peaks) || !d.passes(i, 0.25) {
		return false
	}
	p, next := d.peaks[i], d.peaks[i+1]
	return next.mark-p.mark <= tWaveWindow && next.slope < p.slope/2 && d.passes(i+1, 1)
}

// share lowers the thresholds while the rhythm is irregular. The paper halves
// them, which lets in many P and T waves.
func (d *decider) share() float64 {
	mean := d.meanInterval()
	for _, interval := range d.intervals {
		if float64(interval) < 0.92*mean || float64(interval) > 1.16*mean {
			return 0.8
		}
	}
	return 1
}

func (d *decider) meanInterval() float64 {
	var sum int64
	for _, interval := range d.intervals {
		sum += interval
	}
	return float64(sum) / float64(len(d.intervals))
}
