package strip

import (
	"math"
	"slices"

	"ecgdesk/app/internal/figure"
	"ecgdesk/signal"
)

// finestColumn is the width in millimetres within which a trace keeps only its
// lowest and highest sample. No printer shows more.
const finestColumn = 0.05

// trace is a stretch of one lead.
type trace struct {
	values []float64
	// start is the time of the first value, counted from the stretch's own start.
	start, rate float64
}

func readTrace(record *signal.Record, lead int, from, seconds float64) (trace, error) {
	const slack = 1e-6
	rate := record.Leads[lead].Rate
	first, last := math.Ceil(from*rate-slack), math.Floor((from+seconds)*rate+slack)
	read := trace{values: make([]float64, max(0, int(last-first)+1)), start: first/rate - from, rate: rate}
	return read, record.Read(lead, int64(first), read.values)
}

// levels returns the lowest, median and highest value, or zeros if none is valid.
func (t trace) levels() (low, middle, high float64) {
	const enough = 200
	low, high = math.Inf(1), math.Inf(-1)
	var some []float64
	valid, stride := 0, len(t.values)/enough+1
	for _, value := range t.values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			continue
		}
		if value < low {
			low = value
		}
		if value > high {
			high = value
		}
		if valid--; valid < 0 {
			some, valid = append(some, value), stride-1
		}
	}
	if len(some) == 0 {
		return 0, 0, 0
	}
	slices.Sort(some)
	return low, some[len(some)/2], high
}

// placement puts a trace on the page.
type placement struct {
	// left is where the stretch starts, and zero is the height of the value 0.
	left, zero  float64
	speed, gain float64
	// The trace is cut off above top and below bottom.
	top, bottom float64
	column      float64
}

// points returns the trace on the page, with NaN at each gap. Of the samples
// in one column it keeps the extremes, each at its own time.
func (t trace) points(at placement) []figure.Point {
	step := at.speed / t.rate
	left := at.left + t.start*at.speed
	point := func(i int) figure.Point { return figure.Pt(left+float64(i)*step, at.zero-t.values[i]*at.gain) }
	width := max(1, int(max(at.column, finestColumn)/step))
	points := make([]figure.Point, 0, min(len(t.values), 2*len(t.values)/width+2))
	for first := 0; first < len(t.values); {
		low, high, end := first, first, first+1
		for ; end < min(first+width, len(t.values)) && math.IsNaN(t.values[end]) == math.IsNaN(t.values[first]); end++ {
			if t.values[end] < t.values[low] {
				low = end
			} else if t.values[end] > t.values[high] {
				high = end
			}
		}
		if points = append(points, point(min(low, high))); low != high {
			points = append(points, point(max(low, high)))
		}
		first = end
	}
	return points
}

// path returns the part of the trace that lies between the top and the bottom.
// What lies beyond is left out, since a flattened peak would look like signal.
func (t trace) path(at placement) figure.Path {
	points := t.points(at)
	if !slices.ContainsFunc(points, func(point figure.Point) bool { return point.Y < at.top || point.Y > at.bottom }) {
		return figure.Path{points}
	}
	var path figure.Path
	for i, to := range points[1:] {
		from := points[i]
		if !(max(from.Y, to.Y) >= at.top && min(from.Y, to.Y) <= at.bottom) {
			continue
		}
		start, end := at.cut(from, to), at.cut(to, from)
		if last := len(path) - 1; last >= 0 && path[last][len(path[last])-1] == start {
			path[last] = append(path[last], end)
		} else {
			path = append(path, []figure.Point{start, end})
		}
	}
	return path
}

// cut moves a point towards another until it lies within the limits.
func (at placement) cut(point, other figure.Point) figure.Point {
	y := min(max(point.Y, at.top), at.bottom)
	if y == point.Y {
		return point
	}
	return figure.Pt(point.X+(other.X-point.X)*(y-point.Y)/(other.Y-point.Y), y)
}
