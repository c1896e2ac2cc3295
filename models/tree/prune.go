package tree

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// errorsOf returns the weight that a leaf with these counts gets wrong.
func errorsOf(counts []float64) float64 { return floats.Sum(counts) - floats.Max(counts) }

// sumLeaves adds up a figure of each leaf's counts.
func sumLeaves(n *node, figure func(counts []float64) float64) float64 {
	if len(n.Branches) == 0 {
		return figure(n.Counts)
	}
	var sum float64
	for i := range n.Branches {
		sum += sumLeaves(&n.Branches[i], figure)
	}
	return sum
}

// collapse removes the subtrees that do not even lower the training errors.
func collapse(n *node) {
	const leastSaving = 1e-3
	if sumLeaves(n, errorsOf) >= errorsOf(n.Counts)-leastSaving {
		*n = node{Counts: n.Counts}
	}
	for i := range n.Branches {
		collapse(&n.Branches[i])
	}
}

// prune also recounts the nodes, since a raised branch gets its siblings' rows.
func (b *builder) prune(n *node, parts []part) {
	n.Counts = b.count(parts)
	if len(n.Branches) == 0 {
		return
	}
	largest := &n.Branches[0]
	for i, group := range b.divide(n, parts) {
		if b.prune(&n.Branches[i], group); floats.Sum(n.Branches[i].Counts) >= floats.Sum(largest.Counts)-slack {
			largest = &n.Branches[i]
		}
	}
	// The simpler tree wins a near tie.
	const tie = 0.1 + slack
	asLeaf, asTree, asBranch := b.estimate(n.Counts), sumLeaves(n, b.estimate), b.estimateWith(largest, parts)
	switch {
	case asLeaf <= min(asTree, asBranch)+tie:
		*n = node{Counts: n.Counts}
	case asBranch <= asTree+tie:
		*n = *largest
		b.prune(n, parts)
	}
}

// estimateWith returns the errors expected of a subtree if it got these parts.
func (b *builder) estimateWith(n *node, parts []part) float64 {
	if len(n.Branches) == 0 {
		return b.estimate(b.count(parts))
	}
	var sum float64
	for i, group := range b.divide(n, parts) {
		sum += b.estimateWith(&n.Branches[i], group)
	}
	return sum
}

// estimate returns the errors expected of a leaf on as many new rows.
func (b *builder) estimate(counts []float64) float64 {
	if size := floats.Sum(counts); size > slack {
		return upperErrors(size, errorsOf(counts), b.Confidence)
	}
	return 0
}

// upperErrors is the upper confidence limit of a binomial count: exact for no
// errors, Wilson's with a continuity correction from one, and a line between.
func upperErrors(size, wrong, confidence float64) float64 {
	switch {
	case wrong < 1:
		none := size * (1 - math.Pow(confidence, 1/size))
		return wrong + none + wrong*(upperErrors(size, 1, confidence)-1-none)
	case wrong+0.5 >= size:
		return max(size, wrong)
	}
	z, rate := distuv.UnitNormal.Quantile(1-confidence), (wrong+0.5)/size
	return (size*rate + z*z/2 + z*math.Sqrt(size*rate*(1-rate)+z*z/4)) / (1 + z*z/size)
}
