package raster

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
)

// A trace is a function of x, so a thin column of it is one vertical interval.
// A line is cut into several such columns a pixel, each is widened by a round
// pen, and a pixel's coverage is the mean of its columns'. The cost goes by
// the width in pixels, and hardly by the number of samples.
const (
	subColumns = 4
	unitShift  = 8
	unit       = 1 << unitShift // steps to a pixel's height
	farthest   = 1 << 28        // keeps wild values within int32
	bundle     = 8              // pixel columns of an envelope that are painted together
	maxReach   = 16             // columns that a pen reaches to either side
)

type interval struct{ top, bottom int32 }

var nothing = interval{top: 2 * farthest, bottom: -2 * farthest}

func (v interval) with(y int32) interval { return interval{min(v.top, y), max(v.bottom, y)} }

// Pen is a colour and a width in pixels.
type Pen struct {
	Ink   color.NRGBA
	Width float64
}

// Placement puts value i at x = X + i·Step and y = Y + value·Scale. Step is
// positive; Scale is negative for larger values to lie higher.
type Placement struct {
	X, Step  float64
	Y, Scale float64
}

// Fit returns the placement that spreads so many values over an area, from the
// lowest of a range at its bottom to the highest at its top.
func Fit(area image.Rectangle, count int, limits Range) Placement {
	at := Placement{X: float64(area.Min.X), Step: float64(max(area.Dx(), 1)) / float64(max(count-1, 1)), Y: float64(area.Min.Y+area.Max.Y) / 2}
	if limits.High > limits.Low {
		at.Scale = -float64(area.Dy()) / float64(limits.High-limits.Low)
		at.Y -= at.Scale * float64(limits.Low+limits.High) / 2
	}
	return at
}

func (p Placement) height(value float32) int32 {
	y := (p.Y + float64(value)*p.Scale) * unit
	switch {
	case y > farthest:
		return farthest
	case y < -farthest:
		return -farthest
	}
	return int32(y)
}

// Range is the lowest and highest value of a stretch. With Low above High it
// is empty.
type Range struct{ Low, High float32 }

// EmptyRange holds no value.
var EmptyRange = Range{Low: math.MaxFloat32, High: -math.MaxFloat32}

// Empty reports whether the range holds no value.
func (r Range) Empty() bool { return r.Low > r.High }

// Union returns the range that holds both.
func (r Range) Union(other Range) Range {
	if other.Low < r.Low {
		r.Low = other.Low
	}
	if other.High > r.High {
		r.High = other.High
	}
	return r
}

// RangeOf returns the range of the values that are not NaN.
func RangeOf(values []float32) Range {
	r := EmptyRange
	for _, value := range values {
		r = r.Union(Range{value, value})
	}
	return r
}

// Narrow returns values at the precision in which they are drawn.
func Narrow(values []float64) []float32 {
	narrowed := make([]float32, len(values))
	for i, value := range values {
		narrowed[i] = float32(value)
	}
	return narrowed
}

// Line joins values with straight lines, and leaves a gap at each NaN.
func (c *Canvas) Line(values []float32, at Placement, pen Pen) {
	columns := c.clearColumns(c.clip.Dx() * subColumns)
	origin, step := (at.X-float64(c.clip.Min.X))*subColumns+maxReach, at.Step*subColumns
	var lastY int32
	lastColumn, joined := 0, false
	for i, value := range values {
		if math.IsNaN(float64(value)) {
			joined = false
			continue
		}
		x, y := origin+float64(i)*step, at.height(value)
		column := int(x+farthest) - farthest
		if joined && column != lastColumn {
			slope := float64(y-lastY) / step
			for edge := max(lastColumn+1, 1); edge <= min(column, len(columns)-1); edge++ {
				crossing := y - int32((x-float64(edge))*slope)
				columns[edge-1] = columns[edge-1].with(crossing)
				columns[edge] = columns[edge].with(crossing)
			}
		}
		if column >= 0 && column < len(columns) {
			columns[column] = columns[column].with(y)
		}
		lastY, lastColumn, joined = y, column, true
	}
	stroked := c.stroke(columns, pen.Width/2)
	for x := range c.clip.Dx() {
		c.paintColumn(c.clip.Min.X+x, (*[subColumns]interval)(stroked[x*subColumns:]), pen.Ink)
	}
}

// Envelope draws one range a pixel from at.X on, each joined to the one before.
func (c *Canvas) Envelope(ranges []Range, at Placement, pen Pen) {
	columns := c.clearColumns(c.clip.Dx())[:c.clip.Dx()]
	radius, last := int32(pen.Width/2*unit), nothing
	for i, r := range ranges {
		x := int(at.X) + i - c.clip.Min.X
		if r.Empty() || x < 0 || x >= len(columns) {
			last = nothing
			continue
		}
		own := nothing.with(at.height(r.Low)).with(at.height(r.High))
		drawn := own
		if last != nothing {
			drawn = interval{min(own.top, last.bottom), max(own.bottom, last.top)}
		}
		last, columns[x] = own, interval{drawn.top - radius, drawn.bottom + radius}
	}
	for x := 0; x < len(columns); x += bundle {
		c.paintBundle(c.clip.Min.X+x, columns[x:min(x+bundle, len(columns))], pen.Ink)
	}
}

// paintBundle fills the rows that neighbouring columns share in one store
// each. From afar they are most of the ink, and single pixels down a column
// are slow to write.
func (c *Canvas) paintBundle(x int, columns []interval, ink color.NRGBA) {
	paint := func(x int, part interval) { c.paintColumn(x, &[subColumns]interval{part, part, part, part}, ink) }
	first, end := int32(c.clip.Min.Y), int32(c.clip.Max.Y)
	for _, column := range columns {
		first, end = max(first, (column.top+unit-1)>>unitShift), min(end, column.bottom>>unitShift)
	}
	if first >= end || len(columns) < bundle || ink.A < 0xff {
		for i, column := range columns {
			paint(x+i, column)
		}
		return
	}
	var run [4 * bundle]byte
	for i, column := range columns {
		binary.LittleEndian.PutUint32(run[4*i:], pack(ink))
		paint(x+i, interval{column.top, first << unitShift})
		paint(x+i, interval{end << unitShift, column.bottom})
	}
	for y := int(first); y < int(end); y++ {
		*(*[4 * bundle]byte)(c.image.Pix[y*c.image.Stride+4*x:]) = run
	}
}

// clearColumns returns empty columns, with maxReach more on either side.
func (c *Canvas) clearColumns(count int) []interval {
	c.columns = sized(c.columns, count+2*maxReach)
	for i := range c.columns {
		c.columns[i] = nothing
	}
	return c.columns
}

// stroke widens the columns by a disc, and drops their margins.
func (c *Canvas) stroke(columns []interval, radius float64) []interval {
	c.stroked = sized(c.stroked, len(columns)-2*maxReach)
	stroked := c.stroked
	half := int32(radius * unit)
	for i, own := range columns[maxReach:][:len(stroked)] {
		stroked[i] = interval{own.top - half, own.bottom + half}
	}
	// A column's interval reaches to its far edge, half a column further.
	for reach := 1; reach <= min(int(radius*subColumns-0.51), maxReach); reach++ {
		distance := (float64(reach) + 0.5) / subColumns
		half := int32(math.Sqrt(radius*radius-distance*distance) * unit)
		left, right := columns[maxReach-reach:][:len(stroked)], columns[maxReach+reach:][:len(stroked)]
		for i, own := range stroked {
			stroked[i] = interval{
				min(own.top, min(left[i].top, right[i].top)-half),
				max(own.bottom, max(left[i].bottom, right[i].bottom)+half),
			}
		}
	}
	return stroked
}

func (c *Canvas) paintColumn(x int, parts *[subColumns]interval, ink color.NRGBA) {
	a, b, d, e := parts[0], parts[1], parts[2], parts[3]
	first := max(int(min(a.top, b.top, d.top, e.top)>>unitShift), c.clip.Min.Y)
	end := min(int(max(a.bottom, b.bottom, d.bottom, e.bottom)+unit-1)>>unitShift, c.clip.Max.Y)
	solidFirst := int((max(a.top, b.top, d.top, e.top) + unit - 1) >> unitShift)
	solidEnd := min(int(min(a.bottom, b.bottom, d.bottom, e.bottom)>>unitShift), end)
	packed, opacity := pack(ink), uint32(ink.A)+1
	pixels, stride := c.image.Pix[4*x:], c.image.Stride
	for y := first; y < end; y++ {
		if y >= solidFirst && ink.A == 0xff {
			for ; y < solidEnd; y++ {
				binary.LittleEndian.PutUint32(pixels[y*stride:], packed)
			}
			if y >= end {
				return
			}
		}
		top := int32(y) << unitShift
		covered := a.within(top) + b.within(top) + d.within(top) + e.within(top)
		blend(pixels[y*stride:], packed, covered*opacity/(subColumns*unit))
	}
}

// within returns how much of the pixel that begins at top the interval covers.
func (v interval) within(top int32) uint32 {
	return uint32(max(0, min(v.bottom, top+unit)-max(v.top, top)))
}
