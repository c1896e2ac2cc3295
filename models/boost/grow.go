package boost

import "math"

// maxStep bounds a leaf's Newton step, which overshoots where a class is rare.
const maxStep = 4

// split sends a row right if its bin is above bin, or is missing with
// missingRight.
type split struct {
	column       int
	bin          uint8
	missingRight bool
}

// noSplit sends every row left.
var noSplit = split{bin: binCount}

func (s split) side(bins []uint8) int {
	// Subtracting 1 wraps the missing bin round to the top.
	wrap := uint8(oneIf(s.missingRight))
	return oneIf(bins[s.column]-wrap > s.bin-wrap)
}

// grownTree is complete: the children of node i are 2i+1 and 2i+2, and the
// leaves follow the splits.
type grownTree struct {
	splits []split
	steps  []float32
}

func (g *grownTree) leaf(bins []uint8) int {
	node := 0
	for node < len(g.splits) {
		node = 2*node + 1 + g.splits[node].side(bins)
	}
	return node - len(g.splits)
}

func (t *trainer) grow() grownTree {
	leaves := 1 << t.Depth
	tree := grownTree{make([]split, leaves-1), make([]float32, leaves*t.classes)}
	for node := range tree.splits {
		tree.splits[node] = noSplit
	}
	t.growNode(&tree, 0, 0, t.rows, t.histogram(0, t.rows), bounds{-maxStep, maxStep})
	return tree
}

func (t *trainer) growNode(tree *grownTree, node, level int, rows []sampledRow, histogram []float32, limits bounds) {
	best, childLimits := noSplit, [2]bounds{}
	if level < t.Depth && len(rows) > 1 && len(t.columns) > 0 {
		best, childLimits = t.bestSplit(histogram, limits)
	}
	if best == noSplit {
		leaf := (node+1)<<(t.Depth-level) - 1 - len(tree.splits)
		t.leafSteps(rows, limits, tree.steps[leaf*t.classes:][:t.classes])
		return
	}
	tree.splits[node] = best
	children := t.partition(rows, best)
	small := oneIf(len(children[1]) < len(children[0]))
	var smallHistogram []float32
	if level+1 < t.Depth {
		// The larger child's histogram is its parent's less its sibling's.
		smallHistogram = t.histogram(level+1, children[small])
		for i, sum := range smallHistogram {
			histogram[i] -= sum
		}
	}
	t.growNode(tree, 2*node+1+small, level+1, children[small], smallHistogram, childLimits[small])
	t.growNode(tree, 2*node+2-small, level+1, children[1-small], histogram, childLimits[1-small])
}

// partition keeps the rows' order on each side, so memory is read forwards.
func (t *trainer) partition(rows []sampledRow, by split) [2][]sampledRow {
	left, right := rows[:0], t.spare[:0]
	for _, row := range rows {
		if by.side(t.table.row(int(row.index))) == 0 {
			left = append(left, row)
		} else {
			right = append(right, row)
		}
	}
	t.spare = right
	copy(rows[len(left):], right)
	return [2][]sampledRow{left, rows[len(left):]}
}

// histogram sums, for each chosen column and bin, a cell that holds the rows'
// gradient for each class and then their curvature.
func (t *trainer) histogram(level int, rows []sampledRow) []float32 {
	width := t.classes + 1
	if t.histograms[level] == nil {
		t.histograms[level] = make([]float32, len(t.columns)*binCount*width)
	}
	histogram, cell := t.histograms[level], make([]float32, width)
	clear(histogram)
	for _, row := range rows {
		var curvature float32
		for class, share := range t.shares[int(row.index)*t.classes:][:t.classes] {
			cell[class] = row.weight * share
			curvature += cell[class] * (1 - share)
		}
		cell[t.labels[row.index]] -= row.weight
		cell[t.classes] = curvature
		addCell(histogram, cell, t.table.row(int(row.index)), t.columns)
	}
	return histogram
}

func addCell(histogram, cell []float32, bins []uint8, columns []int) {
	if len(cell) == 3 { // two classes, unrolled: this loop is most of a large fit
		a, b, c := cell[0], cell[1], cell[2]
		for i, column := range columns {
			at := (i*binCount + int(bins[column])) * 3
			s := (*[3]float32)(histogram[at : at+3])
			s[0], s[1], s[2] = s[0]+a, s[1]+b, s[2]+c
		}
		return
	}
	for i, column := range columns {
		addTo(histogram[(i*binCount+int(bins[column]))*len(cell):], cell)
	}
}

func addTo(sums, cell []float32) {
	sums = sums[:len(cell)]
	for i, value := range cell {
		sums[i] += value
	}
}

func (t *trainer) bestSplit(histogram []float32, limits bounds) (split, [2]bounds) {
	const leastGain = 1e-4
	width := t.classes + 1
	total, left := make([]float32, width), make([]float32, width)
	for bin := range binCount {
		addTo(total, histogram[bin*width:][:width])
	}
	best, bestWorth, childLimits := noSplit, t.worth(left, total, Free, limits)+leastGain, [2]bounds{}
	for i, column := range t.columns {
		cells := histogram[i*binCount*width:]
		hasMissing, trend := cells[t.classes] > 0, trendOf(t.Trends, column)
		for firstBin := range 1 + oneIf(hasMissing) {
			clear(left)
			for bin := firstBin; bin <= len(t.table.edges[column]); bin++ {
				cell := cells[bin*width:][:width]
				if cell[t.classes] <= 0 {
					continue
				}
				addTo(left, cell)
				if worth := t.worth(left, total, trend, limits); worth > bestWorth {
					best, bestWorth = split{column, uint8(bin), firstBin == 1}, worth
					childLimits = t.childBounds(left, total, trend, limits)
				}
			}
		}
	}
	return best, childLimits
}

// worth scores the split of a node with the sums total into left and the rest.
func (t *trainer) worth(left, total []float32, trend Trend, limits bounds) float32 {
	if t.Trends != nil {
		return t.boundedWorth(left, total, trend, limits)
	}
	var leftSquares, rightSquares float32
	for class, sum := range left[:t.classes] {
		rest := total[class] - sum
		leftSquares += sum * sum
		rightSquares += rest * rest
	}
	l2 := float32(t.L2)
	return leftSquares/(left[t.classes]+l2) + rightSquares/(total[t.classes]-left[t.classes]+l2)
}

func (t *trainer) leafSteps(rows []sampledRow, limits bounds, steps []float32) {
	gradients, curvatures := make([]float64, t.classes), make([]float64, t.classes)
	for _, row := range rows {
		for class, share := range t.shares[int(row.index)*t.classes:][:t.classes] {
			gradients[class] += float64(row.weight * share)
			curvatures[class] += float64(row.weight * share * (1 - share))
		}
		gradients[t.labels[row.index]] -= float64(row.weight)
	}
	for class := range steps {
		steps[class] = roundStep(t.Rate * float64(limits.clamp(float32(-gradients[class]/(curvatures[class]+t.L2)))))
	}
	if t.classes == 2 { // one step says it all, and the bounds are the second class's
		steps[0] = 0
	}
}

// store turns a tree's bins back into values.
func (t *trainer) store(tree grownTree) storedTree {
	stored := storedTree{Steps: tree.steps}
	for _, s := range tree.splits {
		column, threshold := s.column, float32(math.MaxFloat32)
		if s.bin == 0 { // parts the missing from all the rest
			threshold = -math.MaxFloat32
		} else if s != noSplit {
			threshold = t.table.edges[column][s.bin-1]
		}
		if s.missingRight {
			column += t.table.columns()
		}
		stored.Columns, stored.Thresholds = append(stored.Columns, column), append(stored.Thresholds, threshold)
	}
	return stored
}
