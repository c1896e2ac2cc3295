package adaptive

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal/filter"
)

const (
	// pacingMembers is how many beats of a group are searched for a spike.
	pacingMembers = 9
	// pacingReach is how far to either side of a beat's centre, in seconds.
	pacingReach = 0.28
	// spikeHalfWidth is in seconds. Recorders blur a spike of 1 ms to about this.
	spikeHalfWidth = 0.008
)

// spike describes the sharpest corner of a beat on one lead.
type spike struct {
	// sharpness is the corner's over the sharpest one in the complex after it.
	sharpness float64
	// quiet is the range of the signal just before it over the range after it.
	quiet float64
	// height is the corner over that later range, and clearance over the noise before.
	height, clearance float64
	// narrowness is the corner over one three times as wide: 1 for a spike, and at
	// most a third for the tip of an R wave.
	narrowness float64
}

// findSpike looks at the samples around a beat's centre, at their own rate. It
// works in corners, which are zero and as many.
func findSpike(samples, corners []float64, rate float64) spike {
	count := func(seconds float64) int { return max(1, int(math.Round(seconds*rate))) }
	half, centre := count(spikeHalfWidth), len(samples)/2
	for i := half; i < len(samples)-half; i++ {
		corners[i] = math.Abs(samples[i] - (samples[i-half]+samples[i+half])/2)
	}
	first := centre - count(0.17)
	searched := corners[first : centre+count(0.04)]
	at := first + floats.MaxIdx(searched)
	span := func(part []float64) float64 { return slices.Max(part) - slices.Min(part) + 1e-12 }
	from, to := at+count(0.03), at+count(0.2)
	after := span(samples[from:to])
	return spike{
		sharpness:  corners[at] / (slices.Max(corners[from:to]) + 1e-12),
		quiet:      span(samples[at-count(0.07):at-count(0.018)]) / after,
		narrowness: corners[at] / (math.Abs(samples[at]-(samples[at-3*half]+samples[at+3*half])/2) + 1e-12),
		height:     corners[at] / after,
		clearance:  corners[at] / (slices.Max(corners[at-count(0.09):at-count(0.025)]) + 1e-12),
	}
}

// isPacing reports whether the corner is a pacing spike: sharper than anything in
// the complex that it starts, and rising from a quiet baseline.
func (s spike) isPacing() bool {
	if s.quiet > 0.15 || s.height < 0.1 {
		return false
	}
	if s.narrowness < 0.48 { // a spike that runs straight into a steep complex
		return s.sharpness > 3.8 && s.clearance > 14
	}
	return s.sharpness > 1.8 && s.clearance > 11 || s.sharpness > 3 && s.clearance > 7
}

// pacedGroups returns, for each group, the share of evidence that it is paced, or
// 0. It takes a broad group with spikes, that does not come early, to show that
// there is a pacemaker. Then a spike or a like shape is enough for the others.
func (s *scene) pacedGroups() ([]float32, error) {
	const long, slow, verySlow, alike = 0.15, 0.009, 0.012, 0.85
	paced := make([]float32, len(s.groups))
	var sure []int
	for g := range min(len(s.groups), referenceGroups) {
		outline := s.groups[g].outline
		// On one lead, a round complex can seem to end at its own peak.
		broad := outline.Duration() > long && outline.Period > slow || outline.Period > verySlow
		if s.Groups[g].Count < 3 || !broad || s.view.groups[g].early.or(0) > 0.5 {
			continue
		}
		share, err := s.shareWithSpike(g)
		if err != nil {
			return nil, err
		}
		if share > 0.5 {
			paced[g], sure = share, append(sure, g)
		}
	}
	for g := 0; g < len(s.groups) && len(sure) > 0; g++ {
		if paced[g] > 0 || s.view.groups[g].early.or(0) > 0.5 {
			continue
		}
		share, err := s.shareWithSpike(g)
		if err != nil {
			return nil, err
		}
		for _, other := range sure {
			match, _ := s.Groups[other].Fit(&s.Groups[g].QRS, s.Groups[g].Weights, s.Leads)
			if match.Correlation() > alike {
				share = max(share, match.Correlation()*paced[other])
			}
		}
		// The Q wave of a narrow complex can pass for a spike.
		if share > 0.5 && s.groups[g].outline.Period > 0.95*slow {
			paced[g] = share
		}
	}
	return paced, nil
}

// shareWithSpike returns the share of a sample of a group's beats that have a
// spike on some lead.
func (s *scene) shareWithSpike(g int) (float32, error) {
	var share mean
	var samples, corners []float64
	seen := 0
	for i := range s.Beats {
		if s.Beats[i].Group != g {
			continue
		}
		if seen++; (seen-1)%(s.Groups[g].Count/pacingMembers+1) != 0 {
			continue
		}
		found := false
		for _, lead := range s.recordLeads {
			rate := s.record.Leads[lead].Rate
			reach := int(pacingReach*rate) + 4
			samples, corners = cleared(samples, 2*reach+1), cleared(corners, 2*reach+1)
			if err := s.record.Read(lead, int64(math.Round(s.Beats[i].Seconds*rate))-int64(reach), samples); err != nil {
				return 0, err
			}
			filter.FillGaps(samples)
			found = found || findSpike(samples, corners, rate).isPacing()
		}
		share.add(oneIf(found))
	}
	return share.value(), nil
}
