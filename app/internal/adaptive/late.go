package adaptive

import "ecgdesk/app/internal/template"

// lateBy is how much longer than the usual interval one must be to count as late.
const lateBy = 1.18

// lateView describes the conducted beats that come late, around one pStride.
//
// Timing alone cannot tell sinus rhythm with pauses from a slow sinus node that an
// atrial focus has taken over, since both show many short intervals and a few long
// ones. In the first, late beats have the usual P wave, or none if they are
// escapes. In the second they have a steady P wave of their own.
type lateView struct {
	p template.Shape
	// interval is that of the late beats, or NaN if there are none.
	interval float32
	// usurped is near 0 in the first case, and towards 1 in the second.
	usurped float32
	// sameFocus is set when they have the very P wave of the usual beats.
	sameFocus bool
}

func (s *scene) isLate(i int) bool {
	rhythm := &s.view.conducted
	return rhythm.at(i) > lateBy*rhythm.around[i/stride].median
}

func (s *scene) compareLateBeats() {
	v := &s.view
	v.lateP = s.localPWaves(v.lateP, 0.88, func(i int) float32 { return oneIf(s.isLate(i)) })
	v.usualP = s.localPWaves(v.usualP, 0.88, func(i int) float32 {
		return oneIf(i%3 == 0 && v.conducted.at(i) <= 1.05*v.conducted.around[i/stride].median)
	})
	lateP, usualP := v.lateP, v.usualP
	intervals, lateness, agreements := make([]mean, len(lateP)), make([]mean, len(lateP)), make([]mean, len(lateP))
	for i := range s.beats {
		if s.isLate(i) {
			intervals[i/pStride].add(min(3, v.conducted.at(i)))
			lateness[i/pStride].add(min(2, v.conducted.at(i)/v.conducted.around[i/stride].median))
			agreements[i/pStride].add(s.beats[i].p.Match(&lateP[i/pStride], s.pWeightsAt(i), s.Leads).Correlation())
		}
	}
	// A few late beats agree with their own mean by chance, so they must be many.
	const doubt = 6
	spread(len(lateP), func(to, from int) {
		for _, means := range [...][]mean{intervals, lateness, agreements} {
			means[to].join(mean{0.8 * means[from].sum, 0.8 * means[from].weight})
		}
	})
	v.late = cleared(v.late, len(lateP))
	for k := range v.late {
		match := lateP[k].Match(&usualP[k], &s.pWeights, s.Leads)
		agreement := max(0, agreements[k].sum/(agreements[k].weight+doubt))
		present := min(1, 2*match.Own/(match.Other+tiny))
		different := min(1, 0.25*match.Distance()+1.5*(1-match.Correlation()))
		// At a fast rate, a slightly longer interval alone uncovers the P wave.
		slower := clamp((lateness[k].or(1)-1.2)/0.25, 0, 1)
		// Escapes among the late beats make their mean P wave smaller, but never larger.
		same := match.Correlation() > 0.93 && match.Own < 1.4*match.Other
		v.late[k] = lateView{lateP[k], intervals[k].value(), agreement * agreement * present * different * slower, same}
	}
}

// isSinusBetweenPauses reports whether a beat belongs to a steady, unhurried rhythm
// whose P wave is also the one that ends the pauses.
func (s *scene) isSinusBetweenPauses(i int) bool {
	const tachycardia, steady = 0.6, 0.08
	rhythm := &s.view.conducted
	rr := rhythm.at(i)
	return s.view.late[i/pStride].sameFocus && rr > tachycardia && rr > (1-steady)*rhythm.around[i/stride].median &&
		(abs(rhythm.at(i-1)-rr) < steady*rr || abs(rhythm.at(i+1)-rr) < steady*rr)
}
