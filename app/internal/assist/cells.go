package assist

import (
	"math"
	"slices"

	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
)

// maxCells bounds the work of a question, whatever the record's length.
const maxCells = 256

// A point has a beat's sketch on its first axes, and then these.
const (
	timingAxis = len(sketch{}) + iota
	pauseAxis
	intervalAxis
	irregularityAxis
	pAxis
	fromNormalAxis
	atrialAxis
	ventricularAxis
	axisCount
)

// point places a beat so that beats of one class lie near each other.
type point [axisCount]float32

func (p *point) add(other *point, factor float32) {
	for i := range p {
		p[i] += factor * other[i]
	}
}

func (p *point) dot(other *point) (sum float32) {
	for i := range p {
		sum += p[i] * other[i]
	}
	return sum
}

// logRatio takes an unknown ratio for 1, and does not tell extremes apart.
func logRatio(ratio float32) float32 {
	if !(ratio > 0) {
		return 0
	}
	return float32(math.Log(float64(max(0.3, min(1.6, ratio)))))
}

func orZero(value float32) float32 {
	if math.IsNaN(float64(value)) {
		return 0
	}
	return value
}

func (e *entry) point() (p point) {
	for i, value := range e.qrs {
		p[i] = orZero(value)
	}
	p[timingAxis] = 1.5 * logRatio(e.Timing)
	p[pauseAxis] = 0.7 * logRatio(e.Pause)
	p[intervalAxis] = logRatio(e.Interval)
	p[irregularityAxis] = 2 * min(0.2, orZero(e.Irregularity))
	p[pAxis] = 0.2 * orZero(e.PLikeness)
	p[fromNormalAxis] = 0.12 * float32(math.Log(float64(max(0, orZero(e.FromNormal))+0.02)))
	p[atrialAxis] = 0.4 * template.Sqrt(e.Belief[signal.S])
	p[ventricularAxis] = 0.4 * template.Sqrt(e.Belief[signal.V]+e.Belief[signal.F])
	return p
}

// cell is beats so alike that an answer about one speaks for all.
type cell struct {
	// members are entries, the most typical first.
	members []int32
	centre  point
	belief  [signal.ClassCount]float32
	// spread is the greatest variance along one axis, times the members' doubt.
	spread float32
	widest int
}

// divide cuts the beats into cells. It halves the cell that is most spread out
// and in doubt, so plain normal beats take few cells however many they are.
func (x *Index) divide() {
	points := make([]point, len(x.beats))
	var byClass [signal.ClassCount][]int32
	for i := range x.beats {
		points[i] = x.beats[i].point()
		class := likeliest(x.beats[i].Belief)
		byClass[class] = append(byClass[class], int32(i))
	}
	for _, members := range byClass {
		if len(members) > 0 {
			x.cells = append(x.cells, x.newCell(members, points))
		}
	}
	for len(x.cells) > 0 && len(x.cells) < maxCells {
		worst := &x.cells[0]
		for i := range x.cells {
			if x.cells[i].spread > worst.spread {
				worst = &x.cells[i]
			}
		}
		if worst.spread == 0 {
			break
		}
		low, high := worst.halve(points)
		if worst.spread = 0; len(low) > 0 && len(high) > 0 {
			*worst = x.newCell(low, points)
			x.cells = append(x.cells, x.newCell(high, points))
		}
	}
	for c := range x.cells {
		x.rank(c, points)
	}
}

func (x *Index) newCell(members []int32, points []point) cell {
	const enough, leastDoubt = 400, 0.03
	c := cell{members: members}
	var squares point
	var count, doubt float32
	for i := 0; i < len(members); i += len(members)/enough | 1 {
		for axis, value := range &points[members[i]] {
			c.centre[axis] += value
			squares[axis] += value * value
		}
		belief := &x.beats[members[i]].Belief
		for class, share := range belief {
			c.belief[class] += template.Sqrt(share)
		}
		doubt += leastDoubt + template.Sqrt(1-min(1, belief[signal.N]))
		count++
	}
	// A mean of square roots keeps a few doubtful beats from speaking for a sure cell.
	for class, roots := range c.belief {
		c.belief[class] = roots * roots / (count * count)
	}
	var variances point
	for axis := range c.centre {
		c.centre[axis] /= count
		variances[axis] = squares[axis]/count - c.centre[axis]*c.centre[axis]
		if axis < timingAxis {
			variances[axis] *= 3 // a change of shape is shared among several axes
		}
	}
	c.widest = slices.Index(variances[:], slices.Max(variances[:]))
	if len(members) > 1 {
		c.spread = max(0, variances[c.widest]) * doubt / count * float32(len(members))
	}
	return c
}

func (c *cell) halve(points []point) (low, high []int32) {
	for _, member := range c.members {
		if points[member][c.widest] > c.centre[c.widest] {
			high = append(high, member)
		} else {
			low = append(low, member)
		}
	}
	return low, high
}

// rank tells a cell's members which it is, and moves the most typical to the front.
func (x *Index) rank(c int, points []point) {
	const ranked = 4
	members := x.cells[c].members
	distances := make([]float32, len(members))
	for i, member := range members {
		x.beats[member].cell = int32(c)
		offset := points[member]
		offset.add(&x.cells[c].centre, -1)
		distances[i] = offset.dot(&offset)
	}
	for i := range min(ranked, len(members)) {
		best := i + slices.Index(distances[i:], slices.Min(distances[i:]))
		members[i], members[best] = members[best], members[i]
		distances[i], distances[best] = distances[best], distances[i]
	}
}

func likeliest(belief [signal.ClassCount]float32) (best signal.Class) {
	for _, class := range signal.Classes() {
		if belief[class] > belief[best] {
			best = class
		}
	}
	return best
}
