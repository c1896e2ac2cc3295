package boost

import (
	"math"
	"slices"
)

const (
	// stackInputs is how many inputs a prediction handles without allocating.
	stackInputs = 192
	// abreast is the number of trees that are walked side by side, a level at a
	// time, so that the processor works on one while it waits for another.
	abreast = 64
)

// Scores implements [models.Classifier].
func (m *Model) Scores(row, dst []float64) {
	var room [stackInputs]float32
	values := slices.Grow(room[:0], len(m.inputs))[:len(m.inputs)]
	for i, in := range m.inputs {
		values[i] = in.value(row)
	}
	dst = m.start(dst)
	m.addTrees(values, dst)
	softmax(dst)
}

// ScoreRows fills dst with the scores of one row after another. They are those of
// [Model.Scores], and for shallow trees they come several times as fast.
func (m *Model) ScoreRows(rows [][]float64, dst []float64) {
	for i := m.scoreBatches(rows, dst); i < len(rows); i++ {
		m.Scores(rows[i], dst[i*len(m.stored.Prior):])
	}
}

// value stands a finite number in for one that is missing or infinite.
func (in input) value(row []float64) float32 {
	value := row[in.column]
	switch {
	case value <= math.MaxFloat32 && value >= -math.MaxFloat32:
		return float32(value)
	case value > 0:
		return math.MaxFloat32 / 2
	case value < 0:
		return -math.MaxFloat32 / 2
	}
	return in.missing
}

// start returns the sums of one row, in dst, as they are before the first tree.
func (m *Model) start(dst []float64) []float64 {
	for class, prior := range m.stored.Prior {
		dst[class] = float64(prior)
	}
	return dst[:len(m.stored.Prior)]
}

func softmax(sums []float64) {
	top, total := slices.Max(sums), 0.0
	for class, sum := range sums {
		if sums[class] = 1; sum < top {
			sums[class] = math.Exp(sum - top)
		}
		total += sums[class]
	}
	for class := range sums {
		sums[class] /= total
	}
}

func (m *Model) addTrees(values []float32, sums []float64) {
	leaves, classes := 1<<m.stored.Depth, len(sums)
	var room [abreast]uint32
	for first := 0; first < len(m.nodes); first += abreast * leaves {
		places := room[:min(abreast, (len(m.nodes)-first)>>m.stored.Depth)]
		for tree := range places {
			places[tree] = uint32(first + tree*leaves)
		}
		for range m.stored.Depth {
			descend(places, m.nodes, values)
		}
		for _, class := range m.stepping {
			sum, steps := sums[class], m.steps[class:]
			for i := 0; i+bundle <= len(places); i += bundle {
				at := (*[bundle]uint32)(places[i:])
				sum += float64(steps[int(at[0])*classes] + steps[int(at[1])*classes] + steps[int(at[2])*classes] + steps[int(at[3])*classes])
			}
			sums[class] = sum
		}
	}
}

// descend takes one step down each tree. Kept out of its caller, it has all the registers.
//
//go:noinline
func descend(places []uint32, nodes []node, values []float32) {
	for tree, place := range places {
		n := &nodes[place]
		places[tree] = n.left + uint32(oneIf(values[n.input] > n.threshold))
	}
}
