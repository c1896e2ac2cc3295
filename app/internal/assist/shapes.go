package assist

import (
	"cmp"
	"slices"

	"ecgdesk/app/internal/adaptive"
	"ecgdesk/app/internal/template"
)

const (
	// maxShapes keeps the groups few enough to look through.
	maxShapes = 40
	// sameShape is the distance within which groups are one shape, and nearShape
	// that within which a rare group joins a common shape and is not odd.
	sameShape, nearShape = 0.14, 0.45
	// sketchLead is the number of values that a sketch keeps of each lead.
	sketchLead = template.VectorLength / 2
)

// OddShapes is the shape of the beats that are like no common one.
const OddShapes = -1

// sketch is a QRS complex at half the rate, on all leads, with a length of 1.
type sketch [template.MaxLeads * sketchLead]float32

func newSketch(qrs *template.Shape, weights template.PerLead) (s sketch) {
	for lead := range qrs.Leads {
		if weights[lead] == 0 {
			continue
		}
		weight := template.Sqrt(weights[lead])
		for i := range sketchLead {
			s[lead*sketchLead+i] = weight * (qrs.Leads[lead][2*i] + qrs.Leads[lead][2*i+1])
		}
	}
	s.normalise()
	return s
}

func (s *sketch) normalise() {
	scale := 1 / (template.Sqrt(s.dot(s)) + template.Tiny)
	for i := range s {
		s[i] *= scale
	}
}

func (s *sketch) dot(other *sketch) (sum float32) {
	for i := range s {
		sum += s[i] * other[i]
	}
	return sum
}

func (s *sketch) add(other *sketch) {
	for i := range s {
		s[i] += other[i]
	}
}

// blockShapes is one block's groups, to which its entries' shapes refer until
// they are joined.
type blockShapes struct {
	entries    []entry
	groups     []blockGroup
	millivolts template.PerLead
}

type blockGroup struct {
	count   int
	qrs     template.Shape
	weights template.PerLead
	// shape is the record's shape that the group joins, and lag is by how many
	// samples the group lies later than it.
	shape int32
	lag   float32
}

func (x *Index) takeBlock(block adaptive.Block) blockShapes {
	taken := blockShapes{entries: x.beats[block.First:][:len(block.Beats)], millivolts: block.Set.Millivolts}
	for g := range block.Set.Groups {
		taken.groups = append(taken.groups, blockGroup{qrs: block.Set.Groups[g].QRS, weights: block.Set.Groups[g].Weights})
	}
	for i := range block.Beats {
		beat := &block.Beats[i]
		taken.groups[beat.Group].count++
		taken.entries[i] = entry{
			Portrait: block.Portraits[i], shape: int32(beat.Group),
			centre: float32(beat.Seconds - x.record.SecondsAt(x.samples[block.First+i])),
			qrs:    newSketch(&beat.QRS, block.Set.Groups[0].Weights),
		}
	}
	return taken
}

// joinShapes merges the groups of all blocks, from the largest down.
func (x *Index) joinShapes(blocks []blockShapes) {
	var groups []*blockGroup
	unit := commonUnit(blocks)
	for _, block := range blocks {
		for g := range block.groups {
			group := &block.groups[g]
			for lead := range x.leads {
				group.qrs.Leads[lead].Scale(block.millivolts[lead] / unit[lead])
			}
			group.qrs.Finish(1, len(x.leads))
			groups = append(groups, group)
		}
	}
	slices.SortStableFunc(groups, func(a, b *blockGroup) int { return cmp.Compare(b.count, a.count) })
	for _, group := range groups {
		x.place(group)
	}
	for _, block := range blocks {
		for i := range block.entries {
			entry := &block.entries[i]
			group := &block.groups[entry.shape]
			if entry.shape = group.shape; entry.shape != OddShapes {
				entry.centre += group.lag / template.Rate
			}
		}
	}
}

// commonUnit returns each lead's median scale over the blocks.
func commonUnit(blocks []blockShapes) (unit template.PerLead) {
	for lead := range unit {
		var scales []float32
		for _, block := range blocks {
			scales = append(scales, block.millivolts[lead])
		}
		if slices.Sort(scales); len(scales) > 0 {
			unit[lead] = scales[len(scales)/2]
		}
	}
	return unit
}

// place gives a group the nearest shape, or makes it a new one.
func (x *Index) place(group *blockGroup) {
	leads, nearest := len(x.leads), float32(nearShape)
	group.shape = OddShapes
	lags := []int{0, -2, 2}
	if group.count == 1 {
		lags = lags[:1]
	}
	for _, lag := range lags {
		moved := group.qrs.Delayed(-lag, leads)
		for i := range x.shapes {
			if match, shift := x.shapes[i].Fit(&moved, group.weights, leads); match.Distance() < nearest {
				nearest, group.shape, group.lag = match.Distance(), int32(i), float32(lag)+shift
			}
		}
	}
	// On a short strip even one beat is a fair share.
	common := group.count >= 3 || group.count*50 > len(x.beats)
	if nearest > sameShape && common && len(x.shapes) < maxShapes {
		group.shape, group.lag = int32(len(x.shapes)), 0
		x.shapes = append(x.shapes, template.Group{QRS: group.qrs, Slope: group.qrs.Slope(leads)})
	}
}
