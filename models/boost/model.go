package boost

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
)

const (
	maxColumns = 1 << 20
	// stackColumns is the widest row that a prediction handles without allocating.
	stackColumns = 256
	// lanes is the number of trees walked side by side, so that the processor
	// works on one while it waits for another.
	lanes = 4
)

// Model is a fitted ensemble. It implements [models.Classifier].
type Model struct {
	stored storedModel
	// nodes holds the trees' splits one after another, each tree from index 1 of
	// its own 2^depth, and padded with idle trees to a multiple of lanes.
	nodes []node
	steps []float32
}

type node struct {
	column    uint32
	threshold float32
}

type storedModel struct {
	Columns int          `json:"columns"`
	Depth   int          `json:"depth"`
	Prior   []float32    `json:"prior"`
	Trees   []storedTree `json:"trees"`
}

// storedTree is a complete tree in level order. A row goes right if its value
// exceeds the threshold. A missing value goes left, unless the column's number
// is raised by the number of columns.
type storedTree struct {
	Columns    []int     `json:"columns"`
	Thresholds []float32 `json:"thresholds"`
	// Steps holds one value a class for each leaf.
	Steps []float32 `json:"steps"`
}

var errDamaged = errors.New("the boosted trees are damaged")

func newModel(stored storedModel) (*Model, error) {
	if stored.Depth < 1 || stored.Depth > maxDepth || stored.Columns < 1 || stored.Columns > maxColumns || len(stored.Prior) == 0 || len(stored.Trees) == 0 {
		return nil, errDamaged
	}
	m := &Model{stored: stored}
	leaves := 1 << stored.Depth
	for _, tree := range stored.Trees {
		if len(tree.Columns) != leaves-1 || len(tree.Thresholds) != leaves-1 || len(tree.Steps) != leaves*m.Classes() ||
			slices.Min(tree.Columns) < 0 || slices.Max(tree.Columns) >= 2*stored.Columns {
			return nil, errDamaged
		}
		m.nodes = append(m.nodes, node{})
		for i, column := range tree.Columns {
			m.nodes = append(m.nodes, node{uint32(column), tree.Thresholds[i]})
		}
		m.steps = append(m.steps, tree.Steps...)
	}
	idle := (lanes - len(stored.Trees)%lanes) % lanes
	m.nodes = append(m.nodes, make([]node, idle*leaves)...)
	m.steps = append(m.steps, make([]float32, idle*leaves*m.Classes())...)
	return m, nil
}

// Columns returns the length of the rows that the model judges.
func (m *Model) Columns() int { return m.stored.Columns }

// Classes returns the number of classes.
func (m *Model) Classes() int { return len(m.stored.Prior) }

// MarshalJSON implements [json.Marshaler].
func (m *Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler], and refuses trees that could not run.
func (m *Model) UnmarshalJSON(text []byte) error {
	var stored storedModel
	if err := json.Unmarshal(text, &stored); err != nil {
		return err
	}
	model, err := newModel(stored)
	if err == nil {
		*m = *model
	}
	return err
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	var room [2 * stackColumns]float32
	values := slices.Grow(room[:0], 2*m.Columns())[:2*m.Columns()]
	low, high := values[:m.Columns()], values[m.Columns():]
	for i, exact := range row[:len(low)] {
		value := float32(exact)
		low[i], high[i] = value, value
		if !(math.Abs(exact) <= math.MaxFloat32) {
			low[i], high[i] = extremes(exact)
		}
	}
	dst = dst[:m.Classes()]
	for class, prior := range m.stored.Prior {
		dst[class] = float64(prior)
	}
	m.addTrees(values, dst)
	top, total := slices.Max(dst), 0.0
	for class := range dst {
		dst[class] = math.Exp(dst[class] - top)
		total += dst[class]
	}
	for class := range dst {
		dst[class] /= total
	}
}

// extremes returns what stands for a value that is not finite, at splits that
// send missing values left and right.
func extremes(value float64) (low, high float32) {
	if math.IsNaN(value) {
		return -math.MaxFloat32, math.MaxFloat32
	}
	low = float32(math.Copysign(math.MaxFloat32/2, value))
	return low, low
}

func (m *Model) addTrees(values []float32, sums []float64) {
	leaves, classes := 1<<m.stored.Depth, len(sums)
	nodes, steps := m.nodes, m.steps
	for first := 0; first < len(nodes); first += lanes * leaves {
		ta, tb, tc, td := nodes[first:], nodes[first+leaves:], nodes[first+2*leaves:], nodes[first+3*leaves:]
		a, b, c, d := 1, 1, 1, 1
		for a < leaves {
			a = 2*a + oneIf(values[ta[a].column] > ta[a].threshold)
			b = 2*b + oneIf(values[tb[b].column] > tb[b].threshold)
			c = 2*c + oneIf(values[tc[c].column] > tc[c].threshold)
			d = 2*d + oneIf(values[td[d].column] > td[d].threshold)
		}
		// A leaf's node number exceeds its place among the leaves by their count.
		a, b, c, d = (first+a-leaves)*classes, (first+b)*classes, (first+c+leaves)*classes, (first+d+2*leaves)*classes
		for class := range sums {
			sums[class] += float64(steps[a+class] + steps[b+class] + steps[c+class] + steps[d+class])
		}
	}
}
