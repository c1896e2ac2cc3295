package adaptive

import "ecgdesk/app/internal/template"

// measurePWaves cuts out the stretch before each QRS complex, less the T wave of
// the beat before, on which an early P wave may lie.
func (s *scene) measurePWaves() {
	s.placePWaves()
	s.measureTails()
	for i := range s.beats {
		for lead := range s.Leads {
			s.cutP(i, lead)
		}
		s.beats[i].p.Finish(1, s.Leads)
	}
	s.weighPLeads()
	for i := range s.beats {
		beat, group := &s.beats[i], &s.groups[s.Beats[i].Group]
		for lead := range s.Leads {
			beat.pWeights[lead] = s.pWeights[lead] * clamp(s.Beats[i].Weights[lead]/s.Groups[0].Weights[lead], 0, 1)
		}
		beat.pLikeBefore = unknown
		if i > 0 {
			beat.pLikeBefore = beat.p.Match(&s.beats[i-1].p, s.pWeightsAt(i), s.Leads).Correlation()
		}
		// Each member counts alike, so that one artefact does not make the mean.
		group.p.Add(&beat.p, 1/sqrt(s.pWeights.Dot(&beat.p.Energy)+tiny), s.Leads)
	}
	for g := range s.groups {
		group, count := &s.groups[g], float32(s.Groups[g].Count)
		group.p.Finish(1/count, s.Leads)
		group.pCoherence = mean{count*s.pWeights.Dot(&group.p.Energy) - 1, count - 1}
		if count == 1 {
			group.pCoherence = mean{}
		}
	}
}

// placePWaves ends each group's P-wave window at its QRS onset, so that a broad
// beat with the usual PR interval shows the usual P wave. A group that is lined up
// with a larger one of like shape takes that one's window, as onsets are inexact.
func (s *scene) placePWaves() {
	const anchors, alike, sameOnset = 6, 0.9, 0.02
	for g := range s.groups {
		group := &s.groups[g]
		onset := clamp(group.outline.Onset, -0.12, -0.035)
		group.pStart = template.Centre + int(onset*template.Rate-0.5) - template.VectorLength + 1
		for larger := range min(g, anchors) {
			likeness := s.Groups[g].QRS.Match(&s.Groups[larger].QRS, &s.Groups[g].Weights, s.Leads).Correlation()
			if likeness > alike || likeness > 0.7 && abs(onset-s.groups[larger].outline.Onset) < sameOnset {
				group.pStart = s.groups[larger].pStart
				break
			}
		}
	}
}

// measureTails averages each group's slopes after the QRS complex, over the beats
// whose successor's P wave has not yet begun, and sums them into a wave.
func (s *scene) measureTails() {
	const length, enough = template.WaveLength - template.Centre, 200
	counts := make([][length]float32, len(s.groups))
	seen := make([]int, len(s.groups))
	for i := range s.Beats {
		g, next := s.Beats[i].Group, s.rhythm.at(i+1)
		if seen[g]++; !known(next) || (seen[g]-1)%(s.Groups[g].Count/enough|1) != 0 {
			continue
		}
		free := min(length, int(min(next, 2)*template.Rate)-(template.Centre-s.groups[s.Beats[i+1].Group].pStart)+6)
		for t := 1; t < free; t++ {
			counts[g][t]++
			for lead := range s.Leads {
				wave := &s.Beats[i].Waves[lead]
				s.groups[g].tail[lead][t] += wave[template.Centre+t] - wave[template.Centre+t-1]
			}
		}
	}
	for g := range s.groups {
		for lead := range s.Leads {
			tail := &s.groups[g].tail[lead]
			for t := 1; t < length; t++ {
				tail[t] = tail[t-1] + tail[t]/(counts[g][t]+0.2)
			}
		}
	}
}

func (s *scene) cutP(i, lead int) {
	start := s.groups[s.Beats[i].Group].pStart - 1
	window := [template.VectorLength + 2]float32(s.Beats[i].Waves[lead][start:])
	if rr := s.rhythm.at(i); rr < 1 {
		tail := &s.groups[s.Beats[i-1].Group].tail[lead]
		last := len(tail) - 1
		from := rr*template.Rate + float32(start-template.Centre)
		whole := int(from+template.Rate) - template.Rate // rounds down below 0 too
		part := from - float32(whole)
		for t := range window {
			if whole+t >= last {
				break
			}
			at := max(0, whole+t)
			window[t] -= tail[at] + part*(tail[at+1]-tail[at]) - tail[last]
		}
	}
	cutSmooth(&s.beats[i].p.Leads[lead], window[:])
}

// cutSmooth sets p from a window that is two samples longer.
func cutSmooth(p *template.Vector, samples []float32) {
	window := (*[template.VectorLength + 2]float32)(samples)
	var smooth template.Vector
	for t := range smooth {
		smooth[t] = window[t] + 2*window[t+1] + window[t+2]
	}
	p.CutLevel(smooth[:])
}

// weighPLeads takes as a lead's noise how much a P wave differs from the one before.
func (s *scene) weighPLeads() {
	const floor = 2e-4
	s.pWeights = template.PerLead{}
	for lead := range s.Leads {
		var residuals sample
		var trust mean
		for i := 1; i < len(s.beats); i += len(s.beats)/len(residuals.values) + 1 {
			var only template.PerLead
			only[lead] = 1
			residuals.add(s.beats[i].p.Match(&s.beats[i-1].p, &only, s.Leads).Residual())
			trust.add(min(1, 4*s.Beats[i].QRS.Energy[lead]))
		}
		s.pWeights[lead] = 1
		if residuals.count > 0 {
			s.pWeights[lead] = trust.value() / (residuals.sorted().quantile(0.35)/2 + floor) / float32(s.Leads)
		}
	}
}

// pWeightsAt is lower for a lead that is noisy or off around a beat.
func (s *scene) pWeightsAt(i int) *template.PerLead { return &s.beats[i].pWeights }

// bestLag returns the highest correlation of two P waves when one may be moved by
// an even number of samples up to reach, and by how many the first is then later.
func (s *scene) bestLag(p, other *template.Shape, weights *template.PerLead, reach int) (correlation, lag float32) {
	const most = 8
	var padded [template.VectorLength + 2*most]float32
	var crosses [most + 1]float32
	for lead := range s.Leads {
		*(*template.Vector)(padded[most:]) = other.Leads[lead]
		for k := range reach + 1 {
			crosses[k] += weights[lead] * p.Leads[lead].Dot((*template.Vector)(padded[most+reach-2*k:]))
		}
	}
	best := 0
	for k := range reach + 1 {
		if crosses[k] > crosses[best] {
			best = k
		}
	}
	match := template.Match{Cross: crosses[best], Own: weights.Dot(&p.Energy), Other: weights.Dot(&other.Energy)}
	return match.Correlation(), float32(2*best - reach)
}

func (s *scene) averagePWaves() {
	v := &s.view
	v.sinusP = s.localPWaves(v.sinusP, 0.7, func(i int) float32 { return s.sinusShare(i)*s.sinusShare(i) + 1e-4 })
	v.earlyP, v.earlyWeight = template.Shape{}, 0
	for i := range s.beats {
		if weight := s.earlyWeight(i); weight > 0 {
			v.earlyP.Add(&s.beats[i].p, weight, s.Leads)
			v.earlyWeight += weight
		}
	}
	v.earlyP.Finish(1/(v.earlyWeight+tiny), s.Leads)
}

func (s *scene) earlyWeight(i int) float32 {
	if share := s.view.beliefs[i][atrial]; share > 0.3 {
		return share * s.pCalm(i)
	}
	return 0
}

// pCalm is below 1 for a P wave so large that it must be noise.
func (s *scene) pCalm(i int) float32 {
	return 1 / (1 + s.pWeights.Dot(&s.beats[i].p.Energy)/400)
}

// localPWaves returns a weighted mean of the P waves around each pStride. It
// reaches as far as it must to find some with weight.
func (s *scene) localPWaves(buffer []template.Shape, decay float32, weight func(beat int) float32) []template.Shape {
	means := cleared(buffer, (len(s.beats)+pStride-1)/pStride)
	totals := make([]float32, len(means))
	for i := range s.beats {
		if w := weight(i); w > 0.01 || (w > 0 && i%pStride == 0) {
			w *= s.pCalm(i)
			means[i/pStride].Add(&s.beats[i].p, w, s.Leads)
			totals[i/pStride] += w
		}
	}
	spread(len(means), func(to, from int) {
		// Little weight is carried further than much, which bridges long ectopic runs.
		carry := decay
		if totals[from] < 4 {
			carry = 0.97
		}
		means[to].Add(&means[from], carry, s.Leads)
		totals[to] += carry * totals[from]
	})
	for i := range means {
		means[i].Finish(1/(totals[i]+tiny), s.Leads)
	}
	return means
}
