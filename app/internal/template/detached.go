package template

// silenceDetached makes flat the leads that hold nothing of the heart, and
// reports whether there were any. A low weight would not do: scaled up to the
// size of beats, even a little of their noise blurs every shape.
func (r *Reader) silenceDetached() bool {
	silenced := 0
	for lead := range r.set.Leads {
		if silenced < r.set.Leads-1 && r.set.detached(lead) {
			clear(r.traces[lead])
			silenced++
		}
	}
	return silenced > 0
}

// detached reports whether a lead's complexes never repeat for a while, and are
// unrelated even where another lead shows the same one twice.
func (s *Set) detached(lead int) bool {
	const (
		sampleSize, leastPairs, aWhile = 400, 25, 4
		// Over like beats, noise correlates by under 0.04, and the poorest lead of
		// the training records by 0.49.
		alike, unrelated = 0.8, 0.15
	)
	var sum, pairs, repeats float32
	for i := 2; i < len(s.Beats); i += len(s.Beats)/sampleSize | 1 {
		// In bigeminy, the like beat is the one before last.
		a, b := &s.Beats[i].QRS, &s.Beats[i-2].QRS
		own := a.MatchLead(b, lead).Correlation()
		if repeats++; own < alike {
			repeats = 0
		} else if repeats == aWhile {
			return false
		}
		for other := range s.Leads {
			if other != lead && a.MatchLead(b, other).Correlation() > alike {
				sum, pairs = sum+own, pairs+1
				break
			}
		}
	}
	return pairs >= leastPairs && sum < unrelated*pairs
}
