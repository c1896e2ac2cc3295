package svm

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// batchPoints is the number of points that go into one matrix product.
const batchPoints = 64

// curvature keeps Σ zzᵀ over the points on the curved part of their loss. Few
// points enter or leave between steps, so it is updated and never rebuilt.
type curvature struct {
	gram, factor      blas64.Symmetric
	entering, leaving [][]float64
	batch             []float64
}

func newCurvature(size int) curvature {
	square := func() blas64.Symmetric {
		return blas64.Symmetric{N: size, Stride: size, Uplo: blas.Lower, Data: make([]float64, size*size)}
	}
	return curvature{gram: square(), factor: square(), batch: make([]float64, size*batchPoints)}
}

func (c *curvature) change(point []float64, enters bool) {
	if enters {
		c.entering = append(c.entering, point)
	} else {
		c.leaving = append(c.leaving, point)
	}
}

func (c *curvature) add(points [][]float64, sign float64) {
	for ; len(points) > 0; points = points[min(batchPoints, len(points)):] {
		count := min(batchPoints, len(points))
		for column, point := range points[:count] {
			for row, value := range point {
				c.batch[row*count+column] = value
			}
		}
		blas64.Syrk(blas.NoTrans, sign, blas64.General{Rows: c.gram.N, Cols: count, Stride: count, Data: c.batch}, 1, c.gram)
	}
}

// descend sets direction to −(I + σ·Σ zzᵀ)⁻¹·gradient.
func (c *curvature) descend(direction, gradient []float64, stiffness float64) {
	c.add(c.entering, 1)
	c.add(c.leaving, -1)
	c.entering, c.leaving = c.entering[:0], c.leaving[:0]
	floats.ScaleTo(direction, -1, gradient)
	size := c.gram.N
	// Rounding can cost the matrix its definiteness; a larger ridge still descends.
	for ridge := 1.0; ridge < 1e30; ridge *= 100 {
		floats.ScaleTo(c.factor.Data, stiffness, c.gram.Data)
		c.factor.Data[0] += 1e-6 * ridge * min(1, stiffness) // The bias has no penalty.
		for i := 1; i < size; i++ {
			c.factor.Data[i*size+i] += ridge
		}
		if lower, ok := lapack64.Potrf(c.factor); ok {
			vector := blas64.Vector{N: size, Inc: 1, Data: direction}
			blas64.Trsv(blas.NoTrans, lower, vector)
			blas64.Trsv(blas.Trans, lower, vector)
			return
		}
	}
}
