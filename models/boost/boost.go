// Package boost learns gradient-boosted decision trees (Friedman, Annals of
// Statistics 29, 2001) that minimise the weighted softmax cross-entropy.
//
// Each round grows one tree whose leaves hold a step for every class, so a
// prediction walks one tree a round however many classes there are. With G the
// sums of a node's gradients p - y and H those of p(1 - p), a split maximises
//
//	sum over children of  |G|² / (sum of H + L2)
//
// and a leaf's step for class k is -Rate · G[k] / (H[k] + L2).
//
// With two classes only the second takes steps, and a column can be held to a
// [Trend]: splits against it are refused, and the steps below a split are bounded
// by the midpoint of its two sides.
//
// Columns are cut into at most 63 quantile bins. A missing value (NaN) has a bin
// of its own, and each split learns which way it goes. Nominal columns are split
// by the order of their codes. On large tables each tree sees a sample of rows,
// drawn in proportion to their gradients and weighted to undo that bias.
package boost

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/internal/learn"
)

// maxDepth bounds a tree, which is stored complete.
const maxDepth = 10

// Learner holds the settings. A zero field takes its default.
type Learner struct {
	// Trees is the number of rounds; 200 by default.
	Trees int
	// Depth is the number of splits from root to leaf; 4 by default, 10 at most.
	Depth int
	// Rate shrinks each tree's step; 0.1 by default.
	Rate float64
	// L2 pulls leaves with little evidence towards 0; 1 by default.
	L2 float64
	// ColumnShare is the share of columns that each tree may use; 0.5 by default.
	ColumnShare float64
	// SampleRows bounds the expected number of rows that a tree sees; 30,000 by default.
	SampleRows int
	Seed       uint64
	// Trends, unless nil, says how each column may act in a problem of two classes.
	Trends []Trend
}

// Trend is what is known beforehand of a column's effect on the second class.
// Such knowledge keeps trees from learning the quirks of a few examples.
type Trend int8

// The trends.
const (
	Free    Trend = iota
	Rising        // a higher value never makes the class less likely
	Falling       // a higher value never makes it more likely
	Unused        // the column is not looked at
)

// Fit returns a [*Model].
func (l Learner) Fit(ctx context.Context, data models.Dataset) (models.Classifier, error) {
	if err := learn.Check(ctx, l, data); err != nil {
		return nil, err
	}
	l, err := l.withDefaults()
	if err != nil {
		return nil, err
	}
	if data.Columns() > maxColumns {
		return nil, fmt.Errorf("boosted trees take at most %d columns, not %d", maxColumns, data.Columns())
	}
	if l.Trends != nil && (data.Classes != 2 || len(l.Trends) != data.Columns()) {
		return nil, errors.New("trends take two classes, and one entry a column")
	}
	t := newTrainer(l, data)
	stored := storedModel{Columns: data.Columns(), Depth: l.Depth, Prior: t.logPrior()}
	t.start(stored.Prior)
	for round := range l.Trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.sample()
		tree := t.grow()
		t.apply(tree)
		stored.Trees = append(stored.Trees, t.store(tree))
		models.ProgressOf(ctx)(float64(round+1) / float64(l.Trees))
	}
	model, err := newModel(stored)
	if err != nil {
		return nil, err
	}
	return model, nil
}

func (l Learner) withDefaults() (Learner, error) {
	l.Trees, l.Depth, l.SampleRows = cmp.Or(l.Trees, 200), cmp.Or(l.Depth, 4), cmp.Or(l.SampleRows, 30_000)
	l.Rate, l.L2, l.ColumnShare = cmp.Or(l.Rate, 0.1), cmp.Or(l.L2, 1), cmp.Or(l.ColumnShare, 0.5)
	if l.Depth > maxDepth || l.ColumnShare > 1 || slices.ContainsFunc(l.Trends, func(trend Trend) bool { return trend > Unused }) {
		return l, fmt.Errorf("boosted trees need a depth of at most %d, a share of the columns of at most 1, and known trends", maxDepth)
	}
	return l, nil
}

// trainer is the state of one fit.
type trainer struct {
	Learner
	table   binned
	labels  []int
	weights []float32
	classes int
	random  *rand.Rand
	// shares holds the present prediction, classes values a row.
	shares []float32
	// pull is the sum over rows of weight · (1 - share of the true class).
	pull float64

	// The rest describes the tree being grown.
	rows    []sampledRow
	spare   []sampledRow
	columns []int
	// histograms holds one for each level's smaller child, and one for the root.
	histograms [][]float32
}

type sampledRow struct {
	index  int32
	weight float32
}

func newTrainer(l Learner, data models.Dataset) *trainer {
	t := &trainer{
		Learner: l, table: binTable(data.Rows, l.Trends), labels: data.Labels, classes: data.Classes,
		weights: make([]float32, len(data.Rows)), random: rand.New(rand.NewPCG(l.Seed, 0)),
		shares: make([]float32, len(data.Rows)*data.Classes), histograms: make([][]float32, l.Depth),
	}
	for row := range t.weights {
		if t.weights[row] = 1; data.Weights != nil {
			t.weights[row] = float32(data.Weights[row])
		}
	}
	return t
}

func (t *trainer) logPrior() []float32 {
	const unseen = 0.01 // keeps the logarithm of an absent class finite
	totals := make([]float64, t.classes)
	for row, label := range t.labels {
		totals[label] += float64(t.weights[row])
	}
	prior := make([]float32, t.classes)
	for class, total := range totals {
		prior[class] = roundStep(math.Log(total + unseen))
	}
	return prior
}

func (t *trainer) start(prior []float32) {
	for i := range t.shares {
		t.shares[i] = 1
	}
	t.apply(grownTree{steps: prior})
}

// sample chooses the rows and columns of the next tree.
func (t *trainer) sample() {
	t.rows = t.rows[:0]
	perPull := float32(float64(t.SampleRows) / t.pull)
	for row, label := range t.labels {
		chance := float32(1)
		if len(t.labels) > t.SampleRows {
			chance = min(1, t.weights[row]*(1-t.shares[row*t.classes+label])*perPull)
		}
		if chance == 1 || t.random.Float32() < chance {
			t.rows = append(t.rows, sampledRow{int32(row), t.weights[row] / chance})
		}
	}
	usable := slices.DeleteFunc(t.random.Perm(t.table.columns()), func(column int) bool { return trendOf(t.Trends, column) == Unused })
	t.columns = usable[:min(len(usable), int(math.Ceil(t.ColumnShare*float64(len(usable)))))]
}

// apply adds a tree to every row's prediction. Multiplying shares by the
// exponential of a step spares an exponential for each row.
func (t *trainer) apply(tree grownTree) {
	const smallest = 1e-12 // keeps shares clear of slow subnormal numbers
	factors := make([]float32, len(tree.steps))
	for i, step := range tree.steps {
		factors[i] = float32(math.Exp(float64(step)))
	}
	t.pull = 0
	for row, label := range t.labels {
		shares := t.shares[row*t.classes:][:t.classes]
		var total float32
		for class, factor := range factors[tree.leaf(t.table.row(row))*t.classes:][:len(shares)] {
			shares[class] = shares[class]*factor + smallest
			total += shares[class]
		}
		scale := 1 / total
		for class := range shares {
			shares[class] *= scale
		}
		t.pull += float64(t.weights[row] * (1 - shares[label]))
	}
}

func trendOf(trends []Trend, column int) Trend {
	if trends == nil {
		return Free
	}
	return trends[column]
}

// roundStep keeps a stored model short, at no cost in accuracy.
func roundStep(step float64) float32 { return float32(math.Round(step*1e4) / 1e4) }
