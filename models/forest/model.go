package forest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models/internal/numeric"
)

// Model is a grown forest.
type Model struct {
	Columns int    `json:"columns"`
	Trees   []Tree `json:"trees"`
	// Factors multiplies each class's votes.
	Factors []float64 `json:"factors"`

	summed sync.Once
	// inner holds, for each tree and node, the weight of each class that reached it.
	inner [][][]float64
}

// Tree lists nodes so that a split's left child directly follows it.
type Tree []Node

// Node is a split, or a leaf if Right is zero.
type Node struct {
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

func (n *Node) goesLeft(value float64) bool {
	switch {
	case !(math.Abs(value) <= math.MaxFloat64):
		return n.MissingLeft
	case n.Nominal:
		return value == n.Value
	default:
		return value <= n.Value
	}
}

func (n *Node) addShares(dst []float64) {
	total := floats.Sum(n.Weights)
	for i, class := range n.Classes {
		dst[class] += n.Weights[i] / total
	}
}

// next returns the child of a split that a row goes to.
func (t Tree) next(i int, row []float64) int {
	if t[i].goesLeft(row[t[i].Column]) {
		return i + 1
	}
	return t[i].Right
}

func (t Tree) leaf(row []float64) *Node {
	i := 0
	for t[i].Right != 0 {
		i = t.next(i, row)
	}
	return &t[i]
}

// Scores implements [ecgdesk/models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	clear(dst)
	for _, tree := range m.Trees {
		tree.leaf(row).addShares(dst)
	}
	floats.Mul(dst, m.Factors)
	numeric.Normalise(dst)
}

// Evidence credits each split on a row's way with the change that it makes to a
// class's share, and returns the mean over the trees for each column.
func (m *Model) Evidence(row []float64, class int) []float64 {
	m.summed.Do(m.sumNodes)
	evidence := make([]float64, m.Columns)
	for t, tree := range m.Trees {
		share := func(node int) float64 { return m.inner[t][node][class] / floats.Sum(m.inner[t][node]) }
		for i := 0; tree[i].Right != 0; {
			child := tree.next(i, row)
			evidence[tree[i].Column] += (share(child) - share(i)) / float64(len(m.Trees))
			i = child
		}
	}
	return evidence
}

func (m *Model) sumNodes() {
	for _, tree := range m.Trees {
		weights := numeric.Matrix(len(tree), len(m.Factors))
		for i, node := range slices.Backward(tree) {
			if node.Right != 0 {
				floats.AddTo(weights[i], weights[i+1], weights[node.Right])
				continue
			}
			for k, class := range node.Classes {
				weights[i][class] += node.Weights[k]
			}
		}
		m.inner = append(m.inner, weights)
	}
}

// Check returns an error unless the model can score rows of the given length
// into the given number of classes.
func (m *Model) Check(columns, classes int) error {
	if m.Columns != columns {
		return fmt.Errorf("it is made for %d features instead of %d", m.Columns, columns)
	}
	unfit := func(tree Tree) bool { return !tree.fits(columns, classes) }
	if len(m.Factors) != classes || classes == 0 || slices.Min(m.Factors) < 0 || len(m.Trees) == 0 || slices.ContainsFunc(m.Trees, unfit) {
		return errors.New("its trees are incomplete")
	}
	return nil
}

func (t Tree) fits(columns, classes int) bool {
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
