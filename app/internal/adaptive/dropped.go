package adaptive

import "ecgdesk/app/internal/template"

// In second-degree block the sinus node keeps time and some of its P waves are not
// conducted. The pauses say nothing of the sinus interval, and beside them every
// conducted beat would look early.
const (
	// shortestCycle is the fastest rhythm whose P waves stand clear of the T waves.
	shortestCycle = 0.55
	// A pause with one dropped beat is twice the interval beside it, or less if the
	// PR interval has been growing.
	leastPause, mostPause = 1.5, 2.25
)

// findDroppedBeats returns the beats that end a pause with a blocked P wave in it.
// It looks first where a pause meets a short interval, and only if it finds block
// there at the other long intervals, as those of lasting 2:1 block.
func (s *scene) findDroppedBeats() []int {
	shortest := float32(template.LongestGap)
	for _, i := range s.withBlockedP(func(i int) bool { return s.doubles(i, i-1) || s.doubles(i, i+1) }) {
		shortest = min(shortest, s.rhythm.at(i))
	}
	return s.withBlockedP(func(i int) bool { return s.rhythm.at(i) > 0.9*shortest })
}

// noteDroppedBeats gives the beats around each pause the atrial cycle that it shows.
func (s *scene) noteDroppedBeats(dropped []int) {
	const reach = 40
	for k, pause := range dropped {
		s.beats[pause].afterDropped = true
		first := max(0, pause-reach)
		if k > 0 {
			first = max(first, (dropped[k-1]+pause)/2)
		}
		for i := first; i < min(len(s.beats), pause+reach); i++ {
			s.beats[i].blockCycle = float32(s.Beats[pause].Seconds-s.Beats[pause-1].Seconds) / 2
		}
	}
}

// keepsTimeInBlock reports whether a beat comes no sooner than the P waves around
// a dropped beat do. It is then not early, whatever its PR interval.
func (s *scene) keepsTimeInBlock(i int) bool {
	cycle := s.beats[i].blockCycle
	return cycle > 0 && s.rhythm.at(i) > 0.88*cycle
}

// betweenLikeBeats rules out the intervals on both sides of a ventricular beat.
func (s *scene) betweenLikeBeats(i int) bool { return s.neighbour(i).qrsFromBefore < 0.3 }

func (s *scene) doubles(pause, short int) bool {
	ratio := s.rhythm.at(pause) / s.rhythm.at(short)
	return ratio > leastPause && ratio < mostPause && s.rhythm.at(short) > shortestCycle && s.betweenLikeBeats(short)
}

// withBlockedP returns those of the chosen intervals that hold a blocked P wave.
// One P wave is easily lost or mimicked, so each is judged with its neighbours.
func (s *scene) withBlockedP(chosen func(beat int) bool) []int {
	const alike, unlike = 0.3, 0.7
	var pauses []int
	for i := range s.beats {
		if rr := s.rhythm.at(i); rr > 2*shortestCycle && rr < template.LongestGap && s.betweenLikeBeats(i) && chosen(i) {
			pauses = append(pauses, i)
		}
	}
	midway, own := make([]float32, len(pauses)), make([]float32, len(pauses))
	for k, i := range pauses {
		var sinusP template.Shape
		near := around(pauses, k)
		for _, j := range near {
			sinusP.Add(&s.beats[j].p, 1/float32(len(near)), s.Leads)
		}
		sinusP = sinusP.Slope(s.Leads)
		p := s.beats[i].p.Slope(s.Leads)
		midway[k], own[k] = s.distanceMidway(i, &sinusP), p.Match(&sinusP, s.pWeightsAt(i), s.Leads).Distance()
	}
	var found []int
	for k, i := range pauses {
		// A blocked P wave need be no more like the mean than a conducted one is.
		if median(around(midway, k)) < min(alike+median(around(own, k)), unlike) {
			found = append(found, i)
		}
	}
	return found
}

// around returns an entry with three to either side.
func around[T any](values []T, k int) []T { return values[max(0, k-3):min(len(values), k+4)] }

func median(values []float32) float32 {
	var all sample
	for _, value := range values {
		all.add(value)
	}
	return all.sorted().quantile(0.5)
}

// distanceMidway returns how near the middle of a pause comes to a P wave. Slopes
// are compared, in which the end of a T wave counts for little.
func (s *scene) distanceMidway(i int, pSlope *template.Shape) float32 {
	const earliest, latest, most = 0.58, 0.36, 72 // shares of the pause, counted back; samples
	rr, weights := s.rhythm.at(i), s.pWeightsAt(i)
	back := min(earliest*rr, rr-0.9*shortestCycle)
	lags := min(most, int((back-latest*rr)*template.Rate))
	var stretch [template.MaxLeads][template.VectorLength + 2 + most]float32
	for lead := range s.Leads {
		s.reader.Around(i, lead, s.groups[s.Beats[i].Group].pStart-1-int(back*template.Rate), stretch[lead][:template.VectorLength+2+lags])
	}
	least := float32(4)
	for lag := 0; lag <= lags; lag += 2 {
		var p template.Shape
		for lead := range s.Leads {
			cutSmooth(&p.Leads[lead], stretch[lead][lag:])
		}
		p = p.Slope(s.Leads)
		least = min(least, p.Match(pSlope, weights, s.Leads).Distance())
	}
	return least
}
