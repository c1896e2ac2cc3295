package twelvelead

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Deflection is one wave of a QRS: its width in ms, and its signed height in mV.
type Deflection struct {
	Width, Height float64
}

// Shape is what is measured on one median beat. Heights are in mV.
type Shape struct {
	// Q, R, S, R2 and S2 are the QRS's waves; R2 is R'. An absent one is zero.
	Q, R, S, R2, S2 Deflection
	// Intrinsic is the time to the last R peak, in ms.
	Intrinsic float64
	// J is the height at the end of the QRS, and ST that 60 ms later.
	J, ST float64
	P, T  float64
	// Level is the baseline from which the heights count.
	Level float64

	raggedR, raggedP, diphasicP, raggedT, diphasicT bool
	// The areas are in mV·ms. That of T includes the ST segment.
	areaP, areaQRS, areaT float64
	// initial and terminal are the mean heights of the QRS's first and last 40 ms.
	initial, terminal float64
}

func unmeasured() Shape {
	nan := math.NaN()
	none := Deflection{nan, nan}
	return Shape{
		Q: none, R: none, S: none, R2: none, S2: none, Intrinsic: nan, J: nan, ST: nan, P: nan, T: nan, Level: nan,
		areaP: nan, areaQRS: nan, areaT: nan, initial: nan, terminal: nan,
	}
}

// The smallest deflection of a QRS, in mV and ms.
const leastHeight, leastWidth = 0.04, 8

func indexOf(ms float64) int {
	return min(max(int(math.Round((ms-MedianStart)*perMs)), 0), medianSamples-1)
}

func measureShape(median []float64, b Bounds) Shape {
	s := unmeasured()
	if median == nil || !b.QRS.Found() {
		return s
	}
	onset, end := indexOf(b.QRS.Onset), indexOf(b.QRS.End)
	s.Level = baseline(median, onset)
	beat := slices.Clone(median)
	floats.AddConst(-s.Level, beat)
	const stDelay, part = 60 * perMs, 40 * perMs
	s.J, s.ST = meanOf(beat, end, end+3), meanOf(beat, end+stDelay-3, end+stDelay+3)
	s.initial, s.terminal = meanOf(beat, onset, min(end, onset+part)), meanOf(beat, max(onset, end-part), end)
	s.areaQRS = floats.Sum(beat[onset:end+1]) / perMs
	s.nameDeflections(beat[onset : end+1])
	if s.P = 0; b.P.Found() {
		wave := aboveChord(smoothed(beat, indexOf(b.P.Onset), indexOf(b.P.End)))
		s.P, s.areaP = wave[farthest(wave)], floats.Sum(wave)/perMs
		s.raggedP, s.diphasicP = ragged(wave, 0.04), diphasic(wave, 0.05)
	}
	if b.T.Found() {
		wave := smoothed(beat, indexOf(b.T.Onset), indexOf(b.T.End))
		s.T, s.areaT = wave[summit(wave)], floats.Sum(beat[end:indexOf(b.T.End)+1])/perMs
		s.raggedT, s.diphasicT = ragged(wave, 0.05), diphasic(wave, 0.1)
	}
	return s
}

// baseline is the level before a QRS. A median keeps a pacing spike out of it.
func baseline(beat []float64, onset int) float64 {
	return median(slices.Clone(beat[max(0, onset-8) : onset+1]))
}

// lobe is a run of samples of one sign.
type lobe struct {
	from, to, peak int
}

// lobes splits a QRS where it crosses the baseline, and leaves out small ripples.
func lobes(qrs []float64) []lobe {
	var found []lobe
	for from, to := 0, 0; from < len(qrs); from = to {
		for to < len(qrs) && (qrs[to] > 0) == (qrs[from] > 0) {
			to++
		}
		peak := from + farthest(qrs[from:to])
		// A lobe that only grows until the QRS ends is a shifted ST segment.
		shifted := len(found) > 0 && to == len(qrs) && math.Abs(qrs[peak]-qrs[to-1]) < leastHeight/2
		if math.Abs(qrs[peak]) < leastHeight || float64(to-from) < leastWidth*perMs || shifted {
			continue
		}
		if last := len(found) - 1; last >= 0 && (qrs[found[last].peak] > 0) == (qrs[peak] > 0) {
			from, found = found[last].from, found[:last]
			peak = from + farthest(qrs[from:to])
		}
		found = append(found, lobe{from, to, peak})
	}
	return found
}

func (s *Shape) nameDeflections(qrs []float64) {
	slots := []*Deflection{&s.Q, &s.R, &s.S, &s.R2, &s.S2}
	for _, slot := range slots {
		*slot = Deflection{}
	}
	s.Intrinsic = 0
	found := lobes(qrs)
	if len(found) > 0 && qrs[found[0].peak] > 0 {
		slots = slots[1:]
	}
	for i, lobe := range found[:min(len(found), len(slots))] {
		height := qrs[lobe.peak]
		*slots[i] = Deflection{float64(lobe.to-lobe.from) / perMs, height}
		if height > 0 {
			s.Intrinsic = float64(lobe.peak) / perMs
			s.raggedR = s.raggedR || ragged(qrs[lobe.from:lobe.to], 0.1)
		}
	}
}

// smoothed returns a slow wave without the noise that the median left.
func smoothed(beat []float64, from, to int) []float64 {
	wave := make([]float64, to-from+1)
	for i := range wave {
		wave[i] = meanOf(beat, from+i-3, from+i+3)
	}
	return wave
}

// aboveChord returns a wave less the line that joins its ends.
func aboveChord(wave []float64) []float64 {
	above := make([]float64, len(wave))
	step := (wave[len(wave)-1] - wave[0]) / float64(max(1, len(wave)-1))
	for i, value := range wave {
		above[i] = value - wave[0] - step*float64(i)
	}
	return above
}

func farthest(wave []float64) int {
	high, low := floats.MaxIdx(wave), floats.MinIdx(wave)
	if wave[high] >= -wave[low] {
		return high
	}
	return low
}

// summit returns a T wave's peak: its farthest point from the baseline, unless
// that is only the end of a shifted ST segment.
func summit(wave []float64) int {
	if peak := farthest(wave); peak > len(wave)/10 && peak < len(wave)-1 {
		return peak
	}
	return farthest(aboveChord(wave))
}

// ragged reports whether a notch of some depth parts two peaks of a wave.
func ragged(wave []float64, depth float64) bool {
	top := farthest(wave)
	sign := math.Copysign(1, wave[top])
	for _, step := range []int{-1, 1} {
		lowest := sign * wave[top]
		for i := top; i >= 0 && i < len(wave) && sign*wave[i] > 0; i += step {
			if lowest = min(lowest, sign*wave[i]); sign*wave[i]-lowest >= depth {
				return true
			}
		}
	}
	return false
}

func diphasic(wave []float64, height float64) bool {
	return slices.Max(wave) >= height && slices.Min(wave) <= -height
}

// At returns the median beat's value at a time in ms, or NaN if there is no beat.
func (l Lead) At(ms float64) float64 { return at(l.Median, indexOf(ms)) }
