package diagnosis

import (
	"math"

	"ecgdesk/features/twelvelead"
)

// Boundary is one of the six that a reader can move.
type Boundary int

// The boundaries, in order of time.
const (
	POnset Boundary = iota
	PEnd
	QRSOnset
	QRSEnd
	TOnset
	TEnd
)

func (b Boundary) String() string {
	return [...]string{"P onset", "P end", "QRS onset", "QRS end", "T onset", "T end"}[b]
}

func (b Boundary) wave(bounds *twelvelead.Bounds) *twelvelead.Extent {
	return [...]*twelvelead.Extent{&bounds.P, &bounds.QRS, &bounds.T}[b/2]
}

func (b Boundary) place(bounds *twelvelead.Bounds) *float64 {
	if b%2 == 0 {
		return &b.wave(bounds).Onset
	}
	return &b.wave(bounds).End
}

// Boundaries returns those of the waves that are there.
func Boundaries(bounds twelvelead.Bounds) (present []Boundary) {
	for b := POnset; b <= TEnd; b++ {
		if b.wave(&bounds).Found() {
			present = append(present, b)
		}
	}
	return present
}

// In returns the boundary's time in ms.
func (b Boundary) In(bounds twelvelead.Bounds) float64 { return *b.place(&bounds) }

// Moved returns the bounds with this one as near to a time as its neighbours allow.
func (b Boundary) Moved(bounds twelvelead.Bounds, ms float64) twelvelead.Bounds {
	const shortestWave = 10
	if !b.wave(&bounds).Found() {
		return bounds
	}
	low, high := float64(twelvelead.MedianStart), float64(twelvelead.MedianEnd)
	for _, other := range Boundaries(bounds) {
		gap := 0.0
		if other/2 == b/2 {
			gap = shortestWave
		}
		if other < b {
			low = max(low, other.In(bounds)+gap)
		} else if other > b {
			high = min(high, other.In(bounds)-gap)
		}
	}
	if low <= high {
		*b.place(&bounds) = min(max(math.Round(ms), low), high)
	}
	return bounds
}

// ToggleP removes the P wave, or adds a usual one for the reader to move.
func ToggleP(bounds twelvelead.Bounds) twelvelead.Bounds {
	const usualPR, usualSegment = 160, 60
	toggled := bounds
	if toggled.P = (twelvelead.Extent{}); !bounds.P.Found() {
		toggled.P = twelvelead.Extent{Onset: bounds.QRS.Onset - usualPR, End: bounds.QRS.Onset - usualSegment}
	}
	if toggled.Check() != nil {
		return bounds
	}
	return toggled
}
