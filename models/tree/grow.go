package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
	"ecgdesk/models/internal/numeric"
)

// slack keeps rounding from deciding between equals.
const slack = 1e-6

// part is a training row, or the share of it that reached a node.
type part struct {
	row    int
	weight float64
}

type builder struct {
	Learner
	data models.Dataset
	// values holds each column's distinct values, in rising order.
	values [][]float64
	// settled is the part of all the rows' weight that has reached a leaf.
	weight, settled float64
}

func newBuilder(l Learner, data models.Dataset) *builder {
	b := &builder{Learner: l, data: data}
	for column := range data.Columns() {
		b.values = append(b.values, numeric.Distinct(data, column))
	}
	return b
}

func (b *builder) count(parts []part) []float64 {
	counts := make([]float64, b.data.Classes)
	for _, p := range parts {
		counts[b.data.Labels[p.row]] += p.weight
	}
	return counts
}

func (b *builder) grow(ctx context.Context, parts []part) node {
	counts := b.count(parts)
	size := floats.Sum(counts)
	if size >= 2*b.LeastRows-slack && errorsOf(counts) >= slack && ctx.Err() == nil {
		if n, found := b.bestTest(parts, size); found {
			n.Counts = counts
			for _, group := range b.divide(&n, parts) {
				n.Branches = append(n.Branches, b.grow(ctx, group))
			}
			return n
		}
	}
	b.settled += size
	models.ProgressOf(ctx)(b.settled / b.weight)
	return node{Counts: counts}
}

// divide sends the parts down a test's branches.
func (b *builder) divide(n *node, parts []part) [][]part {
	groups := make([][]part, cmp.Or(len(n.Categories), 2))
	sizes := make([]float64, len(groups))
	var unknown []part
	for _, p := range parts {
		if i := n.branch(b.data.Rows[p.row][n.Column]); i >= 0 {
			groups[i], sizes[i] = append(groups[i], p), sizes[i]+p.weight
		} else {
			unknown = append(unknown, p)
		}
	}
	numeric.Normalise(sizes)
	for i, share := range sizes {
		for _, p := range unknown {
			if share > 0 {
				groups[i] = append(groups[i], part{p.row, p.weight * share})
			}
		}
	}
	return groups
}

// test is a candidate for a node. Its gain is in bits a row.
type test struct {
	node
	gain, ratio float64
}

// observation is a known value at a node.
type observation struct {
	value, weight float64
	label         int
}

func (b *builder) bestTest(parts []part, size float64) (node, bool) {
	var tests []test
	var gains float64
	seen := make([]observation, 0, len(parts))
	for column := range b.values {
		seen = seen[:0]
		for _, p := range parts {
			if value := b.data.Rows[p.row][column]; numeric.Known(value) {
				seen = append(seen, observation{value, p.weight, b.data.Labels[p.row]})
			}
		}
		try := b.tryThresholds
		if numeric.Nominal(b.data, column) {
			try = b.tryCategories
		}
		if t, valid := try(column, seen, size); valid {
			tests, gains = append(tests, t), gains+t.gain
		}
	}
	const nearAverage = 1e-3
	var best test
	for _, t := range tests {
		if t.gain >= gains/float64(len(tests))-nearAverage && t.ratio > best.ratio+slack {
			best = t
		}
	}
	return best.node, best.ratio > 0
}

func (b *builder) tryCategories(column int, seen []observation, size float64) (test, bool) {
	categories := b.values[column]
	branches, whole := numeric.Matrix(len(categories), b.data.Classes), make([]float64, b.data.Classes)
	for _, o := range seen {
		category, _ := slices.BinarySearch(categories, o.value)
		branches[category][o.label] += o.weight
		whole[o.label] += o.weight
	}
	gain, large, sizes := information(whole), 0, []float64{size - floats.Sum(whole)}
	for _, counts := range branches {
		gain -= information(counts)
		if sizes = append(sizes, floats.Sum(counts)); floats.Sum(counts) >= b.LeastRows-slack {
			large++
		}
	}
	return test{node{Column: column, Categories: categories}, gain / size, gain / information(sizes)}, large >= 2
}

func (b *builder) tryThresholds(column int, seen []observation, size float64) (test, bool) {
	slices.SortFunc(seen, func(a, b observation) int { return cmp.Compare(a.value, b.value) })
	below, above := make([]float64, b.data.Classes), make([]float64, b.data.Classes)
	for _, o := range seen {
		above[o.label] += o.weight
	}
	before, whole := information(above), floats.Sum(above)
	least := max(b.LeastRows, min(25, 0.1*whole/float64(b.data.Classes))) - slack
	var sizeBelow, bestBelow, gain, middle, tried float64
	for i := range len(seen) - 1 {
		o := seen[i]
		below[o.label] += o.weight
		above[o.label] -= o.weight
		if sizeBelow += o.weight; o.value == seen[i+1].value || sizeBelow < least || whole-sizeBelow < least {
			continue
		}
		tried++
		if g := before - information(below) - information(above); g > gain+slack*size {
			gain, bestBelow = g, sizeBelow
			middle = max(o.value, min(o.value/2+seen[i+1].value/2, math.Nextafter(seen[i+1].value, o.value)))
		}
	}
	if gain -= math.Log2(max(1, tried)); gain < slack*size {
		return test{}, false
	}
	// The threshold is the greatest training value that does not pass the middle.
	at, exact := slices.BinarySearch(b.values[column], middle)
	if !exact {
		at--
	}
	spread := information([]float64{bestBelow, whole - bestBelow, size - whole})
	return test{node{Column: column, Threshold: b.values[column][at]}, gain / size, gain / spread}, true
}

// information returns the entropy of counts, in bits, times their sum.
func information(counts []float64) float64 {
	var sum, nats float64
	for _, count := range counts {
		if count > slack {
			sum, nats = sum+count, nats-count*math.Log(count)
		}
	}
	if sum == 0 {
		return 0
	}
	return (nats + sum*math.Log(sum)) / math.Ln2
}
