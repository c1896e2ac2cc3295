package twelvelead

import (
	"math"
	"slices"

	"ecgdesk/signal/waves"
)

// spikeReach is how far before its QRS a ventricular pacing spike starts, in samples.
const spikeReach = 16

// paced reports whether a QRS follows an atrial or ventricular pacing spike:
// detail far finer than any in the QRS itself or in the noise around it. Many
// recorders filter spikes away, so the answer "no" proves nothing.
func (s *strip) paced(qrs waves.Wave) bool {
	if !qrs.Found() {
		return false
	}
	const before, into, spikeLength = 320 * perMs, 24 * perMs, 20 * perMs
	const least, overNoise, overQRS = 0.02, 6, 2.5
	onset := sampleOf(qrs.Onset)
	detail := s.detail(onset-before, max(sampleOf(qrs.End), onset+into+spikeLength+1))
	spike := slices.Max(detail[:before+into])
	own := slices.Max(detail[max(before+into, slices.Index(detail, spike)+spikeLength):])
	slices.Sort(detail)
	return spike > least && spike > overQRS*own && spike > overNoise*detail[len(detail)*3/4]
}

// detail returns, for each sample, the size of the fourth difference, which only
// the sharpest features have. A median over the leads ignores a click in one.
func (s *strip) detail(from, to int) []float64 {
	step := int(math.Round(Rate / s.recorded))
	detail, sizes := make([]float64, to-from), make([]float64, 0, len(s.leads))
	for i := max(from, 2*step); i < min(to, len(s.leads[0])-2*step); i++ {
		sizes = sizes[:0]
		for _, x := range s.leads {
			if size := math.Abs(x[i-2*step]-4*x[i-step]+6*x[i]-4*x[i+step]+x[i+2*step]) / 6; size > 0 {
				sizes = append(sizes, size)
			}
		}
		if len(sizes) > 0 {
			detail[i-from] = median(sizes)
		}
	}
	return detail
}
