package boost

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
)

const (
	maxColumns = 1 << 20
	// stackInputs is how many inputs a prediction handles without allocating.
	stackInputs = 256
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
	// inputs lists the stored column numbers that the trees ask about.
	inputs []int
}

type node struct {
	// input is an index into the model's inputs.
	input     uint32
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
	leaves, places := 1<<stored.Depth, map[int]uint32{}
	for _, tree := range stored.Trees {
		if len(tree.Columns) != leaves-1 || len(tree.Thresholds) != leaves-1 || len(tree.Steps) != leaves*m.Classes() ||
			slices.Min(tree.Columns) < 0 || slices.Max(tree.Columns) >= 2*stored.Columns {
			return nil, errDamaged
		}
		m.nodes = append(m.nodes, node{})
		for i, column := range tree.Columns {
			if _, seen := places[column]; !seen {
				places[column], m.inputs = uint32(len(m.inputs)), append(m.inputs, column)
			}
			m.nodes = append(m.nodes, node{places[column], tree.Thresholds[i]})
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
	var room [stackInputs]float32
	values := slices.Grow(room[:0], len(m.inputs))[:len(m.inputs)]
	for i, column := range m.inputs {
		missingRight := column >= m.Columns()
		value := row[column-oneIf(missingRight)*m.Columns()]
		if values[i] = float32(value); !(math.Abs(value) <= math.MaxFloat32) {
			values[i] = extreme(value, missingRight)
		}
	}
	dst = dst[:m.Classes()]
	for class, prior := range m.stored.Prior {
		dst[class] = float64(prior)
	}
	m.addTrees(values, dst)
	top, total := slices.Max(dst), 0.0
	for class, sum := range dst {
		if dst[class] = 1; sum < top {
			dst[class] = math.Exp(sum - top)
		}
		total += dst[class]
	}
	for class := range dst {
		dst[class] /= total
	}
}

// extreme returns what stands for a value that is missing or infinite.
func extreme(value float64, missingRight bool) float32 {
	switch {
	case !math.IsNaN(value):
		return float32(math.Copysign(math.MaxFloat32/2, value))
	case missingRight:
		return math.MaxFloat32
	default:
		return -math.MaxFloat32
	}
}

func (m *Model) addTrees(values []float32, sums []float64) {
	leaves, classes := 1<<m.stored.Depth, len(sums)
	nodes, steps := m.nodes, m.steps
	for first := 0; first < len(nodes); first += lanes * leaves {
		ta, tb, tc, td := nodes[first:], nodes[first+leaves:], nodes[first+2*leaves:], nodes[first+3*leaves:]
		a, b, c, d := 1, 1, 1, 1
		for a < leaves {
			a = 2*a + oneIf(values[ta[a].input] > ta[a].threshold)
			b = 2*b + oneIf(values[tb[b].input] > tb[b].threshold)
			c = 2*c + oneIf(values[tc[c].input] > tc[c].threshold)
			d = 2*d + oneIf(values[td[d].input] > td[d].threshold)
		}
		// A leaf's node number exceeds its place among the leaves by their count.
		a, b, c, d = (first+a-leaves)*classes, (first+b)*classes, (first+c+leaves)*classes, (first+d+2*leaves)*classes
		for class := range sums {
			sums[class] += float64(steps[a+class] + steps[b+class] + steps[c+class] + steps[d+class])
		}
	}
}
