package twelvelead

import (
	"errors"
	"math"

	"ecgdesk/signal/waves"
)

// Extent is a wave of the median beat, in ms from the main peak of its QRS. The
// zero Extent stands for a wave that is absent.
type Extent struct {
	Onset float64 `json:"onset_ms"`
	End   float64 `json:"end_ms"`
}

// Found reports whether there is a wave.
func (e Extent) Found() bool { return e != Extent{} }

// Length returns the wave's duration in ms.
func (e Extent) Length() float64 { return e.End - e.Onset }

// Bounds are the waves of the median beat, for all leads.
type Bounds struct {
	P   Extent `json:"p"`
	QRS Extent `json:"qrs"`
	T   Extent `json:"t"`
}

// Check returns an error unless the waves lie in order within the median beat.
func (b Bounds) Check() error {
	if !b.QRS.Found() && b != (Bounds{}) {
		return errors.New("a P or T wave needs a QRS")
	}
	last := float64(MedianStart)
	for _, wave := range []Extent{b.P, b.QRS, b.T} {
		if !wave.Found() {
			continue
		}
		if !(wave.Onset >= last && wave.End > wave.Onset && wave.End <= MedianEnd) {
			return errors.New("the P wave, QRS and T wave must follow one another within the median beat")
		}
		last = wave.End
	}
	return nil
}

// medianBounds takes each boundary's median over the usual beats. A P or T wave
// counts when at least half of those that could show it do.
func (s *strip) medianBounds(usual []member, beats []Beat) Bounds {
	extent := func(wave func(Beat) waves.Wave, reach float64) Extent {
		var onsets, ends []float64
		chances := 0
		for _, m := range usual {
			own, at := wave(beats[m.beat]), float64(m.at)/perMs
			if own.Found() {
				onsets, ends = append(onsets, 1000*own.Onset-at), append(ends, 1000*own.End-at)
			}
			if own.Found() || at+reach > 0 && at+reach < float64(len(s.leads[0]))/perMs {
				chances++
			}
		}
		if len(onsets) == 0 || 2*len(onsets) < chances {
			return Extent{}
		}
		return Extent{max(MedianStart, math.Round(median(onsets))), min(MedianEnd, math.Round(median(ends)))}
	}
	const pReach, tReach = -300, 500
	b := Bounds{
		P:   extent(func(b Beat) waves.Wave { return b.P }, pReach),
		QRS: extent(func(b Beat) waves.Wave { return b.QRS }, 0),
		T:   extent(func(b Beat) waves.Wave { return b.T }, tReach),
	}
	if b.P.End = min(b.P.End, b.QRS.Onset); b.P.Length() <= 0 || b.P.Onset == 0 {
		b.P = Extent{}
	}
	if b.T.Onset = max(b.T.Onset, b.QRS.End); b.T.Length() <= 0 {
		b.T = Extent{}
	}
	if b.QRS.Length() <= 0 {
		return Bounds{}
	}
	return b
}

// tightened trims the QRS to where some median beat leaves its level. Single
// beats are bounded through a smoothing filter, which widens them by some ms.
func (b Bounds) tightened(leads []Lead) Bounds {
	const still = 0.02 // mV
	// trim returns the ms, up to a limit, for which no lead moves from a boundary inwards.
	trim := func(boundary float64, step int, limit float64) float64 {
		from := indexOf(boundary)
		for samples := 1; float64(samples) <= limit*perMs; samples++ {
			moved := 0
			for _, lead := range leads {
				if lead.Median != nil && math.Abs(at(lead.Median, from+step*samples)-meanOf(lead.Median, from-2, from+2)) > still {
					moved++
				}
			}
			// Among many leads, one alone may be noise.
			if moved > len(leads)/8 {
				return float64(samples-1) / perMs
			}
		}
		return limit
	}
	const onsetLimit, endLimit, narrowest = 12, 6, 60
	if b.QRS.Length() >= narrowest {
		b.QRS = Extent{b.QRS.Onset + trim(b.QRS.Onset, 1, onsetLimit), b.QRS.End - trim(b.QRS.End, -1, endLimit)}
	}
	return b
}
