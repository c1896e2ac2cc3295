package boost

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"ecgdesk/models/internal/learn"
)

const (
	maxColumns = 1 << 20
	// bundle is the number of trees whose steps are added in single precision.
	bundle = 4
)

// Model is a fitted ensemble. It implements [models.Classifier].
type Model struct {
	stored storedModel
	// nodes holds the trees' splits one after another, padded with idle trees to a
	// multiple of bundle. Each tree takes 2^depth places, from its root on.
	nodes []node
	steps []float32
	// stepping lists the classes that have a step other than 0.
	stepping []int
	// inputs lists what the trees ask about.
	inputs []input
}

type node struct {
	// input is an index into the model's inputs.
	input     uint32
	threshold float32
	// left is the place of the left child, or at the last level of its leaf. The
	// right one follows it.
	left uint32
}

// input is a column, with the number that stands for its missing values.
type input struct {
	column  int32
	missing float32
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
		if len(tree.Columns) != leaves-1 || len(tree.Thresholds) != leaves-1 || len(tree.Steps) != leaves*m.classes() ||
			slices.Min(tree.Columns) < 0 || slices.Max(tree.Columns) >= 2*stored.Columns {
			return nil, errDamaged
		}
		root := len(m.nodes)
		for i, column := range tree.Columns {
			if _, seen := places[column]; !seen {
				places[column], m.inputs = uint32(len(m.inputs)), append(m.inputs, newInput(column, stored.Columns))
			}
			left := 2*i + 1
			if left >= len(tree.Columns) {
				left -= len(tree.Columns)
			}
			m.nodes = append(m.nodes, node{places[column], tree.Thresholds[i], uint32(root + left)})
		}
		m.nodes, m.steps = append(m.nodes, node{}), append(m.steps, tree.Steps...)
	}
	for i, step := range m.steps {
		if class := i % m.classes(); step != 0 && !slices.Contains(m.stepping, class) {
			m.stepping = append(m.stepping, class)
		}
	}
	for len(m.nodes)%(bundle*leaves) != 0 {
		m.nodes = append(m.nodes, slices.Repeat([]node{{threshold: math.MaxFloat32, left: uint32(len(m.nodes))}}, leaves)...)
		m.steps = append(m.steps, make([]float32, leaves*m.classes())...)
	}
	return m, nil
}

func newInput(stored, columns int) input {
	if stored >= columns {
		return input{int32(stored - columns), math.MaxFloat32}
	}
	return input{int32(stored), -math.MaxFloat32}
}

func (m *Model) classes() int { return len(m.stored.Prior) }

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := learn.CheckColumns(m.stored.Columns, columns); err != nil {
		return err
	}
	if len(m.stored.Prior) != classes {
		return fmt.Errorf("it is made for %d classes instead of %d", len(m.stored.Prior), classes)
	}
	return nil
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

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
