package multilead

// dropStrays removes beats that are only the peaks of noise: those in a noisy
// place where they and their neighbours have little evidence between them.
func (s *stretch) dropStrays() {
	const reach, enough = 3 * rate, 11
	kept := make([]int, 0, len(s.beats))
	for i, index := range s.beats {
		at, evidence := s.beat(i).at, float32(0)
		for j := i; j >= 0 && at-s.beat(j).at <= reach && evidence < enough; j-- {
			evidence += min(s.beat(j).score, sure)
		}
		for j := i + 1; j < len(s.beats) && s.beat(j).at-at <= reach && evidence < enough; j++ {
			evidence += min(s.beat(j).score, sure)
		}
		if s.standsOut(at) || evidence >= enough && !s.drowned(at) {
			kept = append(kept, index)
		}
	}
	s.beats = kept
}

// drowned reports whether, on every lead, a peak barely clears the noise, or
// the noise is as tall as the beats.
func (s *stretch) drowned(at int) bool {
	for i := range s.leads {
		l := &s.leads[i]
		own, floor := l.height(at).sharp, l.floors[at/blockLength].sharp
		if l.sees(at) && (own > 5*floor || own > 1.5*floor && floor < 0.7*l.habit.level.sharp) {
			return false
		}
	}
	return true
}

// standsOut reports whether a peak is well above the noise on some lead.
func (s *stretch) standsOut(at int) bool {
	for i := range s.leads {
		if s.leads[i].prominence(at) > 6 {
			return true
		}
	}
	return false
}

// dropPWaves removes a rhythm of waves that are too small and blunt to be this
// patient's beats. Far from any true beat, the networks take it for one.
func (s *stretch) dropPWaves() {
	const reach = 2 * rate
	kept := make([]int, 0, len(s.beats))
	for i, index := range s.beats {
		at := s.beat(i).at
		company := func(j int) bool {
			return j >= 0 && j < len(s.beats) && abs(s.beat(j).at-at) < reach && !s.atrial(s.beat(j).at)
		}
		if !s.atrial(at) || company(i-1) && company(i+1) {
			kept = append(kept, index)
		}
	}
	s.beats = kept
}

// atrial reports whether a peak is the size and shape of a P wave.
func (s *stretch) atrial(at int) bool {
	const tallestP = 0.15
	var own, usual pair
	for i := range s.leads {
		if l := &s.leads[i]; l.sees(at) {
			own, usual = own.plus(l.height(at)), usual.plus(l.habit.level)
		}
	}
	return own.sharp < tallestP*usual.sharp && own.sharp < own.broad*max(0.95, 0.8*usual.sharp/usual.broad)
}
