package assist

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
)

// The span of a beat that [Index.Wave] returns, in seconds from the middle of
// its QRS complex.
const (
	WaveBefore = 0.3
	WaveAfter  = 0.45
)

// Key names a group for as long as the index and the labels of its beats last.
type Key struct {
	// Chosen is the number of a group that a person made by merging or splitting.
	// If it is not 0, the other fields are.
	Chosen int32
	// Shape counts from 0, commonest first, or is [OddShapes].
	Shape int32
	Class signal.Class
}

// Group is beats of one shape and class, or those that a person put together.
type Group struct {
	Key Key
	// Samples are in order of time.
	Samples []int64
	// Class is the commonest in Counts.
	Class  signal.Class
	Counts [signal.ClassCount]int
	// Judged counts the beats that a person has corrected or confirmed.
	Judged int
}

// Groups sorts all the beats into groups, largest first.
func (x *Index) Groups(beats []review.Beat) []Group {
	var groups []Group
	chosen := map[int32]int{}
	// found holds one more than the place of each shape's and class's group.
	found := make([][signal.ClassCount]int, len(x.shapes)+1)
	for i, entry := range x.locate(beats) {
		beat, key := beats[i], Key{Shape: OddShapes, Class: beats[i].Class}
		if entry >= 0 {
			key.Shape = x.beats[entry].shape
		}
		place := found[key.Shape+1][key.Class]
		if beat.Group != 0 {
			key, place = Key{Chosen: beat.Group}, chosen[beat.Group]
		}
		if place == 0 {
			groups = append(groups, Group{Key: key})
			if place = len(groups); beat.Group != 0 {
				chosen[beat.Group] = place
			} else {
				found[key.Shape+1][key.Class] = place
			}
		}
		groups[place-1].add(beat)
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(len(b.Samples), len(a.Samples)) })
	return groups
}

func (g *Group) add(beat review.Beat) {
	g.Samples = append(g.Samples, beat.Sample)
	if g.Counts[beat.Class]++; g.Counts[beat.Class] > g.Counts[g.Class] {
		g.Class = beat.Class
	}
	if beat.Origin.ByPerson() {
		g.Judged++
	}
}

// Member is one beat beside the rest of its group. NaN is unknown.
type Member struct {
	Sample int64
	// Likeness is the correlation of its QRS complex with the group's mean.
	Likeness float32
	// Prematurity is how early it comes, as a share of the expected interval. It is
	// negative for a late beat.
	Prematurity float32
}

// Members describes the beats at the samples, taken as one group, in the same order.
func (x *Index) Members(samples []int64) []Member {
	var mean sketch
	entries := make([]int, len(samples))
	for i, sample := range samples {
		if entries[i] = x.find(sample); entries[i] >= 0 {
			mean.add(&x.beats[entries[i]].qrs)
		}
	}
	mean.normalise()
	members, unknown := make([]Member, len(samples)), float32(math.NaN())
	for i, at := range entries {
		if members[i] = (Member{samples[i], unknown, unknown}); at >= 0 {
			members[i].Likeness, members[i].Prematurity = min(1, mean.dot(&x.beats[at].qrs)), 1-x.beats[at].Timing
		}
	}
	return members
}

// Wave returns a beat in mV at the lead's own rate, from [WaveBefore] to
// [WaveAfter]. Like beats line up, and their median level is 0. Invalid samples
// are NaN.
func (x *Index) Wave(sample int64, lead int) ([]float64, error) {
	seconds := x.record.SecondsAt(sample)
	if at := x.find(sample); at >= 0 {
		seconds = x.record.SecondsAt(x.samples[at]) + float64(x.beats[at].centre)
	}
	rate := x.record.Leads[lead].Rate
	wave := make([]float64, int((WaveBefore+WaveAfter)*rate)+1)
	if err := x.record.Read(lead, int64(math.Round((seconds-WaveBefore)*rate)), wave); err != nil {
		return nil, err
	}
	if levels := slices.DeleteFunc(slices.Clone(wave), math.IsNaN); len(levels) > 0 {
		slices.Sort(levels)
		floats.AddConst(-levels[len(levels)/2], wave)
	}
	return wave, nil
}

// Waves returns at most limit of the beats, spread evenly over them, to be drawn
// on top of each other.
func (x *Index) Waves(samples []int64, lead, limit int) ([][]float64, error) {
	waves := make([][]float64, min(limit, len(samples)))
	for i := range waves {
		var err error
		if waves[i], err = x.Wave(samples[(2*i+1)*len(samples)/(2*len(waves))], lead); err != nil {
			return nil, err
		}
	}
	return waves, nil
}

// Split parts beats in two where they differ most in shape or timing, by 2-means.
// The larger part comes first, and the other is empty if they do not differ.
func (x *Index) Split(samples []int64) (larger, smaller []int64) {
	points := make([]point, len(samples))
	for i, sample := range samples {
		if at := x.find(sample); at >= 0 {
			points[i] = x.splitPoint(at)
		}
	}
	var parts [2][]int64
	for i, second := range twoMeans(points) {
		if second {
			parts[1] = append(parts[1], samples[i])
		} else {
			parts[0] = append(parts[0], samples[i])
		}
	}
	if len(parts[1]) > len(parts[0]) {
		return parts[1], parts[0]
	}
	return parts[0], parts[1]
}

// splitPoint counts being 30% early as much as a correlation of 0.98.
func (x *Index) splitPoint(at int) (p point) {
	copy(p[:], x.beats[at].qrs[:])
	p[timingAxis] = 0.6 * logRatio(x.beats[at].Timing)
	return p
}

// twoMeans starts from a cut across the points' main axis, which power iteration finds.
func twoMeans(points []point) []bool {
	const rounds, enough = 8, 2000
	var few []point
	for i := 0; i < len(points); i += len(points)/enough | 1 {
		few = append(few, points[i])
	}
	var middle, axis point
	for i := range few {
		middle.add(&few[i], 1/float32(len(few)))
	}
	for i := range axis {
		axis[i] = float32(1 + i%3)
	}
	for range rounds {
		var next point
		for _, p := range few {
			p.add(&middle, -1)
			next.add(&p, p.dot(&axis))
		}
		axis = point{}
		axis.add(&next, 1/(template.Sqrt(next.dot(&next))+template.Tiny))
	}
	for range rounds {
		var sums [2]point
		var counts [2]float32
		for i, level := 0, middle.dot(&axis); i < len(few); i++ {
			side := 0
			if few[i].dot(&axis) > level {
				side = 1
			}
			sums[side].add(&few[i], 1)
			counts[side]++
		}
		if min(counts[0], counts[1]) == 0 {
			break
		}
		middle, axis = point{}, point{}
		for side, sign := range [...]float32{-1, 1} {
			middle.add(&sums[side], 0.5/counts[side])
			axis.add(&sums[side], sign/counts[side])
		}
	}
	sides, level := make([]bool, len(points)), middle.dot(&axis)
	for i := range points {
		sides[i] = points[i].dot(&axis) > level
	}
	return sides
}
