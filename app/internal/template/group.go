package template

import (
	"cmp"
	"slices"
)

const (
	// maxSearched bounds the groups with which each beat is compared.
	maxSearched = 32
	// joinDistance is how far a beat in a clean stretch may lie from its group.
	joinDistance = 0.08
	// mergeDistance is how near two groups' means must be to make them one.
	mergeDistance = 0.04
	// maxLag is how many samples a group may be moved to line up with a larger one.
	maxLag = 5
)

// Group is the mean of like beats.
type Group struct {
	Count   int
	Waves   [MaxLeads]Wave
	QRS     Shape
	Slope   Shape
	Weights PerLead
}

// Fit compares a QRS shape with the group's, allowing for a sample of
// misalignment. It also returns by how much the shape lies later.
func (g *Group) Fit(qrs *Shape, weights PerLead, leads int) (match Match, shift float32) {
	match = qrs.Match(&g.QRS, &weights, leads)
	if match.Cross <= 0.5*match.Other || match.Cross <= 0.5*match.Own {
		return match, 0
	}
	// To first order, a delay subtracts some of the slope.
	along, steepness := qrs.Dot(&g.Slope, &weights, leads), weights.Dot(&g.Slope.Energy)+Tiny
	shift = -along / steepness
	if !(Abs(shift) <= 1) {
		shift = float32(cmp.Compare(shift, 0))
	}
	match.Cross -= shift * (along + shift*steepness/2)
	return match, shift
}

// reach returns how far a beat may lie from a group that it joins.
func (b *Beat) reach() float32 { return joinDistance + min(0.25, b.Weights.Dot(&b.Noise)) }

// nearest returns the group that a beat is most like, or the first that lies
// within enough.
func (s *Set) nearest(beat *Beat, groups []Group, order []int, enough float32) (group int, distance, shift float32) {
	group, distance = -1, 8
	for _, g := range order {
		match, by := groups[g].Fit(&beat.QRS, beat.Weights, s.Leads)
		if d := match.Distance(); d < distance {
			if group, distance, shift = g, d, by; d < enough {
				break
			}
		}
	}
	return group, distance, shift
}

// findGroups passes once over the beats: each joins the nearest group or starts
// one. It returns how far each must move to line up with its group, and the
// groups with each other.
func (s *Set) findGroups() []float32 {
	shifts := make([]float32, len(s.Beats))
	var searched []int // largest first
	for i := range s.Beats {
		beat := &s.Beats[i]
		group, distance, shift := s.nearest(beat, s.Groups, searched, beat.reach()/2)
		if group < 0 || distance > beat.reach() {
			group, shift = len(s.Groups), 0
			s.Groups = append(s.Groups, Group{})
			searched = append(s.makeRoom(searched), group)
		}
		beat.Group, shifts[i] = group, shift
		s.join(&s.Groups[group], beat)
		for at := slices.Index(searched, group); at > 0 && s.Groups[group].Count > s.Groups[searched[at-1]].Count; at-- {
			searched[at], searched[at-1] = searched[at-1], searched[at]
		}
	}
	lags, merged := s.lineUp(searched)
	for i := range s.Beats {
		beat := &s.Beats[i]
		shifts[i] += lags[beat.Group]
		beat.Group = merged[beat.Group]
	}
	return shifts
}

// makeRoom stops searching the oldest of the smaller groups when there are too
// many, so that a new shape has a few beats' time to come again.
func (s *Set) makeRoom(searched []int) []int {
	if len(searched) < maxSearched {
		return searched
	}
	smaller := searched[maxSearched*3/4:]
	oldest := slices.Index(searched, slices.Min(smaller))
	return slices.Delete(searched, oldest, oldest+1)
}

// join moves a group's mean towards a new member. A large group's mean has
// settled, and is refreshed only now and then.
func (s *Set) join(group *Group, beat *Beat) {
	const settled, every = 24, 7
	group.Count++
	if group.Count > settled && group.Count%every != 0 {
		return
	}
	share := 1 / float32(min(group.Count, settled))
	for lead := range s.Leads {
		group.QRS.Leads[lead].Scale(1 - share)
		group.Weights[lead] += share * (beat.Weights[lead] - group.Weights[lead])
	}
	group.QRS.Add(&beat.QRS, share, s.Leads)
	group.QRS.Finish(1, s.Leads)
	group.Slope = group.QRS.Slope(s.Leads)
}

// lineUp finds for each group the lag that best fits it to a larger one of like
// shape, and the group that it becomes part of, which may be itself.
func (s *Set) lineUp(largestFirst []int) (lags []float32, merged []int) {
	const alike, anchors = 0.5, 8
	lags, merged = make([]float32, len(s.Groups)), make([]int, len(s.Groups))
	for g := range merged {
		merged[g] = g
	}
	for rank, g := range largestFirst {
		group, best := &s.Groups[g], float32(alike)
		for lag := -maxLag; lag <= maxLag; lag++ {
			moved := group.QRS.Delayed(-lag, s.Leads)
			for _, larger := range largestFirst[:min(rank, anchors)] {
				match, shift := s.Groups[larger].Fit(&moved, group.Weights, s.Leads)
				if distance := match.Distance(); distance < best && Abs(shift) < 0.7 {
					best, lags[g] = distance, max(-2*maxLag, min(2*maxLag, lags[larger]+float32(lag)+shift))
					if distance < mergeDistance {
						merged[g] = merged[larger]
					}
				}
			}
		}
	}
	return lags, merged
}

// settleGroups gives each aligned beat to the nearest of the larger groups, or to
// one of its own, and works out the means. The largest group comes first.
func (s *Set) settleGroups() {
	s.averageGroups(false)
	var searched []int
	for g := range min(len(s.Groups), maxSearched) {
		if s.Groups[g].Count > 1 {
			searched = append(searched, g)
		}
	}
	for i := range s.Beats {
		beat := &s.Beats[i]
		own, _ := s.Groups[beat.Group].Fit(&beat.QRS, beat.Weights, s.Leads)
		if beat.Distance = own.Distance(); beat.Distance < beat.reach()/3 && beat.Group < len(searched) {
			continue
		}
		if group, distance, _ := s.nearest(beat, s.Groups, searched, 0); group >= 0 && distance <= 1.5*beat.reach() {
			beat.Group, beat.Distance = group, distance
		}
	}
	s.averageGroups(true)
}

// averageGroups renumbers the groups by size, drops empty ones, and sets each to
// the mean of its members.
func (s *Set) averageGroups(withWaves bool) {
	counts, order := make([]int, len(s.Groups)), make([]int, len(s.Groups))
	for i := range s.Beats {
		counts[s.Beats[i].Group]++
	}
	for g := range order {
		order[g] = g
	}
	order = slices.DeleteFunc(order, func(g int) bool { return counts[g] == 0 })
	slices.SortStableFunc(order, func(a, b int) int { return counts[b] - counts[a] })
	renumbered := make([]int, len(counts))
	s.Groups = s.Groups[:len(order)]
	for rank, g := range order {
		renumbered[g], s.Groups[rank] = rank, Group{Count: counts[g]}
	}
	// A few hundred members are enough for a mean.
	const enough = 256
	seen, used := make([]int, len(order)), make([]int, len(order))
	for i := range s.Beats {
		beat := &s.Beats[i]
		g := renumbered[beat.Group]
		beat.Group = g
		if seen[g]++; (seen[g]-1)%(s.Groups[g].Count/enough|1) == 0 {
			used[g]++
			s.Groups[g].add(beat, s.Leads, withWaves)
		}
	}
	for g := range s.Groups {
		s.Groups[g].divide(used[g], s.Leads)
	}
}

// add counts each lead of a beat by its weight, so noisy leads blur the mean less.
func (g *Group) add(beat *Beat, leads int, withWaves bool) {
	for lead, weight := range beat.Weights[:leads] {
		g.Weights[lead] += weight
		AddScaled(g.QRS.Leads[lead][:], beat.QRS.Leads[lead][:], weight)
		if withWaves {
			AddScaled(g.Waves[lead][:], beat.Waves[lead][:], weight)
		}
	}
}

func (g *Group) divide(members, leads int) {
	for lead := range leads {
		factor := 1 / g.Weights[lead]
		g.QRS.Leads[lead].Scale(factor)
		scale(g.Waves[lead][:], factor)
		g.Weights[lead] /= float32(members)
	}
	g.QRS.Finish(1, leads)
	g.Slope = g.QRS.Slope(leads)
}
