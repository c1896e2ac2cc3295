package forest

import (
	"encoding/json"
	"errors"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
)

// Model is a grown forest.
type Model struct {
	stored storedModel
	// inner gives, for each tree and node, the weight of each class that reached it.
	inner func() [][][]float64
}

type storedModel struct {
	Columns int    `json:"columns"`
	Trees   []tree `json:"trees"`
	// Factors multiplies each class's votes.
	Factors []float64 `json:"factors"`
}

func newModel(stored storedModel) *Model {
	return &Model{stored, sync.OnceValue(stored.sumNodes)}
}

// tree lists nodes so that a split's left child directly follows it.
type tree []node

// node is a split, or a leaf if Right is zero.
type node struct {
	Column int     `json:"c,omitempty"`
	Value  float64 `json:"v,omitempty"`
	// Nominal sends Value alone to the left, instead of all values up to it.
	Nominal     bool `json:"n,omitempty"`
	MissingLeft bool `json:"m,omitempty"`
	// Right is the index of the right child.
	Right int `json:"r,omitempty"`
	// Classes are those that reached a leaf, and Weights how much of each.
	Classes []int     `json:"k,omitempty"`
	Weights []float64 `json:"w,omitempty"`
}

func (n *node) goesLeft(value float64) bool {
	switch {
	case !numeric.Known(value):
		return n.MissingLeft
	case n.Nominal:
		return value == n.Value
	default:
		return value <= n.Value
	}
}

func (n *node) addShares(dst []float64) {
	total := floats.Sum(n.Weights)
	for i, class := range n.Classes {
		dst[class] += n.Weights[i] / total
	}
}

// next returns the child of a split that a row goes to.
func (t tree) next(i int, row []float64) int {
	if t[i].goesLeft(row[t[i].Column]) {
		return i + 1
	}
	return t[i].Right
}

func (t tree) leaf(row []float64) *node {
	i := 0
	for t[i].Right != 0 {
		i = t.next(i, row)
	}
	return &t[i]
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	clear(dst)
	for _, tree := range m.stored.Trees {
		tree.leaf(row).addShares(dst)
	}
	floats.Mul(dst, m.stored.Factors)
	numeric.Normalise(dst)
}

// Evidence credits each split on a row's way with the change that it makes to a
// class's share, and returns the mean over the trees for each column.
func (m *Model) Evidence(row []float64, class int) []float64 {
	evidence, inner := make([]float64, m.stored.Columns), m.inner()
	for t, tree := range m.stored.Trees {
		share := func(node int) float64 { return inner[t][node][class] / floats.Sum(inner[t][node]) }
		for i := 0; tree[i].Right != 0; {
			child := tree.next(i, row)
			evidence[tree[i].Column] += (share(child) - share(i)) / float64(len(m.stored.Trees))
			i = child
		}
	}
	return evidence
}

func (s storedModel) sumNodes() (inner [][][]float64) {
	for _, tree := range s.Trees {
		weights := numeric.Matrix(len(tree), len(s.Factors))
		for i, node := range slices.Backward(tree) {
			if node.Right != 0 {
				floats.AddTo(weights[i], weights[i+1], weights[node.Right])
				continue
			}
			for k, class := range node.Classes {
				weights[i][class] += node.Weights[k]
			}
		}
		inner = append(inner, weights)
	}
	return inner
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := learn.CheckColumns(m.stored.Columns, columns); err != nil {
		return err
	}
	unfit := func(t tree) bool { return !t.fits(columns, classes) }
	if len(m.stored.Factors) != classes || classes == 0 || slices.Min(m.stored.Factors) < 0 || len(m.stored.Trees) == 0 || slices.ContainsFunc(m.stored.Trees, unfit) {
		return errors.New("its trees are incomplete")
	}
	return nil
}

func (t tree) fits(columns, classes int) bool {
	for i, n := range t {
		split := n.Right > i+1 && n.Right < len(t) && n.Column >= 0 && n.Column < columns
		leaf := n.Right == 0 && len(n.Classes) > 0 && len(n.Weights) == len(n.Classes) &&
			slices.Min(n.Classes) >= 0 && slices.Max(n.Classes) < classes && slices.Min(n.Weights) > 0
		if !split && !leaf {
			return false
		}
	}
	return len(t) > 0
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	var stored storedModel
	err := json.Unmarshal(text, &stored)
	*m = *newModel(stored)
	return err
}
