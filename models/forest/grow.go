package forest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
)

const (
	// missingRank marks a missing value.
	missingRank = math.MaxUint32
	// mostDraws bounds a tree's sample, and so the size of a large table's forest.
	mostDraws = 5000
)

// rankedTable is the training table in the form that all the trees share.
type rankedTable struct {
	models.Dataset
	// rows lists those that have any weight.
	rows []int
	// values holds each column's distinct values in rising order, and ranks each
	// row's place among them.
	values [][]float64
	ranks  [][]uint32
	// frequencies holds each class's share of the weight.
	frequencies []float64
}

func rankTable(data models.Dataset) *rankedTable {
	t := &rankedTable{Dataset: data, rows: slices.Concat(numeric.RowsByClass(data)...), frequencies: make([]float64, data.Classes)}
	for _, row := range t.rows {
		t.frequencies[data.Labels[row]] += numeric.Weight(data, row)
	}
	numeric.Normalise(t.frequencies)
	for column := range data.Columns() {
		values := numeric.Distinct(data, column)
		ranks := make([]uint32, len(data.Rows))
		for i, row := range data.Rows {
			ranks[i] = missingRank
			if rank, found := slices.BinarySearch(values, row[column]); found {
				ranks[i] = uint32(rank)
			}
		}
		t.values, t.ranks = append(t.values, values), append(t.ranks, ranks)
	}
	return t
}

// grower holds the state of one tree.
type grower struct {
	*rankedTable
	tree    tree
	tries   int
	random  *rand.Rand
	weights []float64
	columns []int
	// keys holds a node's rows, each below its rank, so that a plain sort orders them.
	keys, spare []uint64
	starts      []uint32
	// total, left and missing hold weights by class.
	total, left, missing []float64
	// present lists the classes that reached the node.
	present []int
}

// grow returns one tree, and the rows that its sample left out.
func (t *rankedTable) grow(tries int, random *rand.Rand) (tree, []int) {
	sums := numeric.Matrix(3, t.Classes)
	g := grower{
		rankedTable: t, tries: tries, random: random, weights: make([]float64, len(t.Rows)),
		columns: random.Perm(len(t.values)), total: sums[0], left: sums[1], missing: sums[2],
	}
	for range min(len(t.rows), mostDraws) {
		row := t.rows[random.IntN(len(t.rows))]
		g.weights[row] += numeric.Weight(t.Dataset, row) / math.Sqrt(t.frequencies[t.Labels[row]])
	}
	var drawn, unseen []int
	for _, row := range t.rows {
		if g.weights[row] > 0 {
			drawn = append(drawn, row)
		} else {
			unseen = append(unseen, row)
		}
	}
	g.addNode(drawn)
	return g.tree, unseen
}

func (g *grower) addNode(rows []int) {
	clear(g.total)
	g.present = g.present[:0]
	for _, row := range rows {
		if g.total[g.Labels[row]] == 0 {
			g.present = append(g.present, g.Labels[row])
		}
		g.total[g.Labels[row]] += g.weights[row]
	}
	best := g.bestSplit(rows)
	if best.purity == 0 {
		g.tree = append(g.tree, g.leaf())
		return
	}
	lefts := 0
	for i, row := range rows {
		if best.goesLeft(g.Rows[row][best.Column]) {
			rows[i], rows[lefts] = rows[lefts], row
			lefts++
		}
	}
	index := len(g.tree)
	g.tree = append(g.tree, best.node)
	g.addNode(rows[:lefts])
	g.tree[index].Right = len(g.tree)
	g.addNode(rows[lefts:])
}

func (g *grower) leaf() node {
	leaf := node{Classes: slices.Clone(g.present)}
	for _, class := range g.present {
		leaf.Weights = append(leaf.Weights, shorten(g.total[class], 3))
	}
	return leaf
}

// shorten keeps a few significant digits, which makes a stored model smaller.
func shorten(value float64, digits int) float64 {
	var room [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], value, 'g', digits, 64)), 64)
	return short
}

type split struct {
	node
	// purity is Σ weight² / size over the two sides, which rises as Gini falls.
	purity float64
}

// bestSplit draws columns until it has tried enough that vary within the node.
func (g *grower) bestSplit(rows []int) split {
	var best split
	for drawn, tried := 0, 0; len(g.present) > 1 && drawn < len(g.columns) && tried < g.tries; drawn++ {
		pick := drawn + g.random.IntN(len(g.columns)-drawn)
		g.columns[drawn], g.columns[pick] = g.columns[pick], g.columns[drawn]
		if column := g.columns[drawn]; g.sortRows(column, rows) {
			g.tryColumn(column, &best)
			tried++
		}
	}
	return best
}

// sortRows fills keys and missing, and reports whether the column varies.
func (g *grower) sortRows(column int, rows []int) bool {
	ranks, varies := g.ranks[column], false
	g.keys = g.keys[:0]
	clear(g.missing)
	for _, row := range rows {
		varies = varies || ranks[row] != ranks[rows[0]]
		if ranks[row] == missingRank {
			g.missing[g.Labels[row]] += g.weights[row]
		} else {
			g.keys = append(g.keys, uint64(ranks[row])<<32|uint64(row))
		}
	}
	if varies {
		g.sortKeys(len(g.values[column]))
	}
	return varies
}

// sortKeys counts instead of comparing where the ranks are few, as they are for
// measurements in whole units.
func (g *grower) sortKeys(ranks int) {
	if ranks > 8*len(g.keys) {
		slices.Sort(g.keys)
		return
	}
	starts := slices.Grow(g.starts[:0], ranks+1)[:ranks+1]
	clear(starts)
	for _, key := range g.keys {
		starts[key>>32+1]++
	}
	for rank := range ranks {
		starts[rank+1] += starts[rank]
	}
	sorted := slices.Grow(g.spare[:0], len(g.keys))[:len(g.keys)]
	for _, key := range g.keys {
		sorted[starts[key>>32]] = key
		starts[key>>32]++
	}
	g.keys, g.spare, g.starts = sorted, g.keys, starts
}

func (g *grower) tryColumn(column int, best *split) {
	nominal, anyMissing := numeric.Nominal(g.Dataset, column), floats.Max(g.missing) > 0
	values, last := g.values[column], len(g.keys)-1
	consider := func(i int, missingLeft bool) {
		purity, leftIsLarger := g.purity(missingLeft)
		if purity <= best.purity {
			return
		}
		value := values[g.keys[i]>>32]
		if !nominal && i < last {
			value = between(value, values[g.keys[i+1]>>32])
		} else if !nominal {
			value = math.MaxFloat64
		}
		// With no missing value to learn from, one will follow the majority.
		*best = split{node{Column: column, Value: value, Nominal: nominal, MissingLeft: missingLeft || !anyMissing && leftIsLarger}, purity}
	}
	clear(g.left)
	for i, key := range g.keys {
		row := uint32(key)
		g.left[g.Labels[row]] += g.weights[row]
		if i < last && g.keys[i+1]>>32 == key>>32 {
			continue
		}
		allKnownLeft := i == last && (!nominal || g.keys[0]>>32 == key>>32)
		if anyMissing || !allKnownLeft {
			consider(i, false)
		}
		if anyMissing && !allKnownLeft {
			consider(i, true)
		}
		if nominal {
			clear(g.left)
		}
	}
}

func (g *grower) purity(missingLeft bool) (purity float64, leftIsLarger bool) {
	var leftSize, rightSize, leftSquares, rightSquares float64
	for _, class := range g.present {
		left := g.left[class]
		if missingLeft {
			left += g.missing[class]
		}
		right := g.total[class] - left
		leftSize, leftSquares = leftSize+left, leftSquares+left*left
		rightSize, rightSquares = rightSize+right, rightSquares+right*right
	}
	if !(leftSize > 0 && rightSize > 0) {
		return 0, false
	}
	return leftSquares/leftSize + rightSquares/rightSize, leftSize > rightSize
}

// between returns a threshold near the middle that parts two values.
func between(low, high float64) float64 {
	if middle := low/2 + high/2; middle >= low && middle < high {
		return middle
	}
	return low
}
