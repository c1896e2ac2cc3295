package boost

import (
	"slices"

	"golang.org/x/sys/cpu"
)

const (
	batchRows = 32
	// fewestRows are worth a batch of their own.
	fewestRows = 8
	// deepestBatched gives 31 splits, whose answers fit in one integer.
	deepestBatched = 5
)

// findLeaves puts every split of a tree to all the rows at once, with AVX2, and
// then follows the answers. It gives each row's leaf, counted from 0.
//
//go:noescape
func findLeaves(leaves *[batchRows]int32, root *node, depth int, values *[batchRows]float32)

// scoreBatches scores the first rows, and returns how many.
func (m *Model) scoreBatches(rows [][]float64, dst []float64) (done int) {
	if !cpu.X86.HasAVX2 || m.stored.Depth > deepestBatched || len(rows) < fewestRows {
		return 0
	}
	var room [stackInputs][batchRows]float32
	values, classes := slices.Grow(room[:0], len(m.inputs))[:len(m.inputs)], len(m.stored.Prior)
	for len(rows)-done >= fewestRows {
		batch := rows[done:min(len(rows), done+batchRows)]
		sums := dst[done*classes:][:len(batch)*classes]
		for k, row := range batch {
			for i, in := range m.inputs {
				values[i][k%batchRows] = in.value(row)
			}
			m.start(sums[k*classes:])
		}
		m.addTreesToBatch(values, sums)
		for one := range slices.Chunk(sums, classes) {
			softmax(one)
		}
		done += len(batch)
	}
	return done
}

func (m *Model) addTreesToBatch(values [][batchRows]float32, sums []float64) {
	size, classes := 1<<m.stored.Depth, len(m.stored.Prior)
	var leaves [bundle][batchRows]int32
	for first := 0; first < len(m.nodes); first += bundle * size {
		for tree := range leaves {
			findLeaves(&leaves[tree], &m.nodes[first+tree*size], m.stored.Depth, &values[0])
		}
		for _, class := range m.stepping {
			addSteps(sums[class:], m.steps[first*classes+class:], &leaves, size, classes)
		}
	}
}

// addSteps adds one class's steps from a bundle of trees to each row's sum.
func addSteps(sums []float64, steps []float32, leaves *[bundle][batchRows]int32, size, classes int) {
	for k := 0; k < batchRows && k*classes < len(sums); k++ {
		a, b, c, d := int(leaves[0][k]), size+int(leaves[1][k]), 2*size+int(leaves[2][k]), 3*size+int(leaves[3][k])
		sums[k*classes] += float64(steps[a*classes] + steps[b*classes] + steps[c*classes] + steps[d*classes])
	}
}
