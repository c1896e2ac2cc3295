package knn

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ecgdesk/models/internal/numeric"
)

const (
	leafPoints = 16
	// axisSample is the number of points that the principal axes come from.
	axisSample = 2000
	// pointsPerColumn is the point below which turning costs more than it saves.
	pointsPerColumn = 8
)

// tree is a k-d tree over points turned to their principal axes. Turning keeps
// distances, and puts the largest differences first, where a sum can stop early.
type tree struct {
	// axes is nil if the points are not turned.
	axes   [][]float64
	points [][]float64
	// ids holds each point's index in the model.
	ids   []int
	nodes []node
}

// node covers points[from:to]. Its lower half follows it; a leaf has no upper.
type node struct {
	from, to, upper, axis int
	split                 float64
}

type neighbour struct {
	point int
	// distance is squared.
	distance float64
}

func plant(points [][]float64) *tree {
	t := &tree{axes: principalAxes(points), points: make([][]float64, len(points)), ids: make([]int, len(points))}
	for i, point := range points {
		t.points[i], t.ids[i] = t.turn(point), i
	}
	t.grow(0, len(points))
	ordered := numeric.Matrix(len(points), len(points[0]))
	for i, id := range t.ids {
		copy(ordered[i], t.points[id])
	}
	t.points = ordered
	return t
}

func principalAxes(points [][]float64) [][]float64 {
	width := len(points[0])
	if len(points) < pointsPerColumn*width {
		return nil
	}
	count := min(len(points), axisSample)
	sample, mean := mat.NewDense(count, width, nil), make([]float64, width)
	for i := range count {
		sample.SetRow(i, points[i*len(points)/count])
		floats.AddScaled(mean, 1/float64(count), sample.RawRowView(i))
	}
	for i := range count {
		floats.Sub(sample.RawRowView(i), mean)
	}
	var scatter mat.SymDense
	scatter.SymOuterK(1, sample.T())
	var eigen mat.EigenSym
	if !(mat.Trace(&scatter) < math.MaxFloat64) || !eigen.Factorize(&scatter, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	axes := numeric.Matrix(width, width)
	for i := range axes {
		mat.Col(axes[i], width-1-i, &vectors)
	}
	return axes
}

func (t *tree) turn(point []float64) []float64 {
	if t.axes == nil {
		return point
	}
	turned := make([]float64, len(point))
	for i, axis := range t.axes {
		turned[i] = floats.Dot(axis, point)
	}
	return turned
}

// grow splits ids[from:to] at the median of the axis along which they vary most.
func (t *tree) grow(from, to int) {
	index := len(t.nodes)
	t.nodes = append(t.nodes, node{from: from, to: to})
	if to-from <= leafPoints {
		return
	}
	ids := t.ids[from:to]
	sums, squares := make([]float64, len(t.points[0])), make([]float64, len(t.points[0]))
	for _, id := range ids {
		for axis, value := range t.points[id] {
			sums[axis] += value
			squares[axis] += value * value
		}
	}
	for axis, sum := range sums {
		squares[axis] -= sum * sum / float64(len(ids))
	}
	axis, middle := floats.MaxIdx(squares), (from+to)/2
	slices.SortFunc(ids, func(a, b int) int { return cmp.Compare(t.points[a][axis], t.points[b][axis]) })
	t.nodes[index].axis, t.nodes[index].split = axis, t.points[t.ids[middle]][axis]
	t.grow(from, middle)
	t.nodes[index].upper = len(t.nodes)
	t.grow(middle, to)
}

// search is one query's state.
type search struct {
	*tree
	query []float64
	// outside holds how far the query lies outside the present cell, by axis.
	outside []float64
	// found is in order of distance, and of index among equals.
	found []neighbour
}

func (t *tree) nearest(query []float64, count int) []neighbour {
	s := search{t, t.turn(query), make([]float64, len(query)), slices.Repeat([]neighbour{{0, math.Inf(1)}}, count)}
	s.visit(0, 0)
	return s.found
}

func (s *search) limit() float64 { return s.found[len(s.found)-1].distance }

// visit searches a cell that lies the given squared distance from the query.
func (s *search) visit(index int, distance float64) {
	n := &s.nodes[index]
	if n.upper == 0 {
		for i := n.from; i < n.to; i++ {
			s.consider(i)
		}
		return
	}
	near, far := index+1, n.upper
	offset, before := s.query[n.axis]-n.split, s.outside[n.axis]
	if offset > 0 {
		near, far = far, near
	}
	s.visit(near, distance)
	if distance += offset*offset - before*before; distance <= s.limit() {
		s.outside[n.axis] = offset
		s.visit(far, distance)
		s.outside[n.axis] = before
	}
}

func (s *search) consider(i int) {
	const stride = 8
	limit, sum := s.limit(), 0.0
	a, b := s.query, s.points[i]
	for ; len(a) >= stride && len(b) >= stride; a, b = a[stride:], b[stride:] {
		d0, d1, d2, d3 := a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
		d4, d5, d6, d7 := a[4]-b[4], a[5]-b[5], a[6]-b[6], a[7]-b[7]
		if sum += (d0*d0 + d1*d1 + (d2*d2 + d3*d3)) + (d4*d4 + d5*d5 + (d6*d6 + d7*d7)); sum > limit {
			return
		}
	}
	candidate := neighbour{s.ids[i], sum + numeric.SquaredDistance(a, b)}
	for place := len(s.found) - 1; place >= 0 && candidate.before(s.found[place]); place-- {
		if place+1 < len(s.found) {
			s.found[place+1] = s.found[place]
		}
		s.found[place] = candidate
	}
}

func (n neighbour) before(other neighbour) bool {
	return n.distance < other.distance || n.distance == other.distance && n.point < other.point
}
