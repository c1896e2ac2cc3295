// Package tree is the C4.5 decision tree (Quinlan, 1993, with the corrections of
// Release 8, JAIR 4, 1996), with the defaults of Weka's J48.
//
// A node tests a number against a threshold, or has one branch a category. Of
// the tests whose information gain is at least the average, it takes the one with
// the highest gain ratio:
//
//	gain / entropy of the branches' sizes
//
// A threshold's gain is first lowered by log₂(thresholds tried) / rows. A row
// whose value is missing goes down every branch, in shares as large as the
// branches, both in training and in use; so does a category that training never saw.
//
// The grown tree is pruned from below. A leaf's errors are estimated by the upper
// confidence limit of its training errors, and a subtree gives way to a leaf, or
// to its largest branch, if that is estimated to do no worse.
package tree

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
	"ecgdesk/models/internal/numeric"
)

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Confidence is the pruning's level, up to 0.5; lower prunes more. 0.25 by default.
	Confidence float64
	// LeastRows is the weight that two branches of a test must each get; 2 by default.
	LeastRows float64
	// Unpruned keeps every test that lowers the training errors.
	Unpruned bool
}

// Model is a tree.
type Model struct {
	stored storedModel
}

type storedModel struct {
	Columns int  `json:"columns"`
	Root    node `json:"root"`
}

// node is a test, or a leaf if it has no branches.
type node struct {
	// Counts holds the training weight of each class that reached the node.
	Counts []float64 `json:"counts"`
	Column int       `json:"column,omitempty"`
	// Threshold is the greatest value of the first of two branches, unless there
	// are Categories, which have one branch each.
	Threshold  float64   `json:"threshold,omitempty"`
	Categories []float64 `json:"categories,omitempty"`
	Branches   []node    `json:"branches,omitempty"`
}

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	l.Confidence, l.LeastRows = cmp.Or(l.Confidence, 0.25), cmp.Or(l.LeastRows, 2)
	if l.Confidence > 0.5 {
		return nil, errors.New("C4.5 needs a confidence of at most 0.5")
	}
	b := newBuilder(l, data)
	var all []part
	for _, row := range slices.Concat(numeric.RowsByClass(data)...) {
		all = append(all, part{row, numeric.Weight(data, row)})
	}
	b.weight = floats.Sum(b.count(all))
	root := b.grow(ctx, all)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	collapse(&root)
	if !l.Unpruned {
		b.prune(&root, all)
	}
	return &Model{stored: storedModel{Columns: data.Columns(), Root: root}}, nil
}

// branch returns the branch that a value takes, or -1 if it takes all.
func (n *node) branch(value float64) int {
	switch {
	case len(n.Categories) > 0:
		return slices.Index(n.Categories, value)
	case !numeric.Known(value):
		return -1
	case value <= n.Threshold:
		return 0
	default:
		return 1
	}
}

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	clear(dst)
	m.stored.Root.addScores(row, 1, dst)
	numeric.Normalise(dst)
}

func (n *node) addScores(row []float64, share float64, dst []float64) {
	size := floats.Sum(n.Counts)
	if size <= 0 {
		return
	}
	if len(n.Branches) > 0 {
		i := n.branch(row[n.Column])
		if i < 0 {
			for _, branch := range n.Branches {
				branch.addScores(row, share*floats.Sum(branch.Counts)/size, dst)
			}
			return
		}
		// A branch that no training row took answers as its parent.
		if floats.Sum(n.Branches[i].Counts) > 0 {
			n.Branches[i].addScores(row, share, dst)
			return
		}
	}
	floats.AddScaled(dst, share/size, n.Counts)
}

// Importance returns the information that each column's tests gain, in bits a
// training row. It is zero for a column that the tree does not use.
func (m *Model) Importance() []float64 {
	importance, size := make([]float64, m.stored.Columns), floats.Sum(m.stored.Root.Counts)
	var visit func(n node)
	visit = func(n node) {
		if len(n.Branches) > 0 {
			importance[n.Column] += information(n.Counts) / size
		}
		for _, branch := range n.Branches {
			importance[n.Column] -= information(branch.Counts) / size
			visit(branch)
		}
	}
	visit(m.stored.Root)
	return importance
}

// Check implements [models.Classifier].
func (m *Model) Check(columns, classes int) error {
	if err := learn.CheckColumns(m.stored.Columns, columns); err != nil {
		return err
	}
	if !m.stored.Root.fits(columns, classes) {
		return errors.New("its tree is incomplete")
	}
	return nil
}

func (n *node) fits(columns, classes int) bool {
	fits := len(n.Counts) == classes && classes > 0 && floats.Min(n.Counts) >= 0 && n.Column >= 0 && n.Column < columns &&
		(len(n.Branches) == 0 || len(n.Branches) == cmp.Or(len(n.Categories), 2))
	for _, branch := range n.Branches {
		fits = fits && branch.fits(columns, classes)
	}
	return fits
}

// MarshalJSON implements [json.Marshaler].
func (m Model) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored) }

// UnmarshalJSON implements [json.Unmarshaler]. [models.Decode] also checks the model.
func (m *Model) UnmarshalJSON(text []byte) error {
	*m = Model{}
	return json.Unmarshal(text, &m.stored)
}
