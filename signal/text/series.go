package text

import (
	"math"
	"slices"
)

const blockSize = 4 << 10

// series holds a column's values without loss, mostly in two bytes each: text
// has few decimals, so a block is whole numbers above a base, over a power of ten.
type series struct {
	blocks []block
	// pending is the block being filled, and decimals the most among its values.
	pending  []float64
	decimals int
	// finest is the most decimals in the whole column.
	finest int
	length int64
}

type block struct {
	base, scale float64
	// One of these is set. The largest integer stands for NaN.
	short []uint16
	long  []uint32
	plain []float64
}

func (s *series) add(value float64, decimals int) {
	s.pending, s.decimals = append(s.pending, value), max(s.decimals, decimals)
	if len(s.pending) == blockSize {
		s.flush()
	}
}

func (s *series) flush() {
	if len(s.pending) > 0 {
		s.blocks = append(s.blocks, pack(s.pending, s.decimals))
		s.length, s.finest = s.length+int64(len(s.pending)), max(s.finest, s.decimals)
		s.pending, s.decimals = s.pending[:0], 0
	}
}

// finish ends the adding.
func (s *series) finish() {
	s.flush()
	s.pending = nil
}

func pack(values []float64, decimals int) block {
	low, high := extent(values)
	if low > high {
		low, high = 0, 0
	}
	if decimals <= exactDigits {
		scale := powersOfTen[decimals]
		b := block{base: math.Round(low * scale), scale: scale}
		switch width := (high - low) * scale; {
		case max(-low, high)*scale >= powersOfTen[exactDigits]:
		case width < math.MaxUint16-1:
			b.short = toIntegers[uint16](values, b)
			return b
		case width < math.MaxUint32-1:
			b.long = toIntegers[uint32](values, b)
			return b
		}
	}
	return block{plain: slices.Clone(values)}
}

// extent returns the least and greatest value, or +Inf and -Inf if all are NaN.
func extent(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, value := range values {
		if value < low {
			low = value
		}
		if value > high {
			high = value
		}
	}
	return low, high
}

func toIntegers[T uint16 | uint32](values []float64, b block) []T {
	integers := make([]T, len(values))
	for i, value := range values {
		if math.IsNaN(value) {
			integers[i] = ^T(0)
		} else {
			integers[i] = T(value*b.scale - b.base + 0.5)
		}
	}
	return integers
}

func fromIntegers[T uint16 | uint32](dst []float64, integers []T, base, scale float64) {
	for i, integer := range integers[:len(dst)] {
		if integer == ^T(0) {
			dst[i] = math.NaN()
		} else {
			dst[i] = (base + float64(integer)) / scale
		}
	}
}

// read fills dst with the values from start, each over divisor.
func (s *series) read(start int64, dst []float64, divisor float64) {
	for len(dst) > 0 {
		b, at := &s.blocks[start/blockSize], int(start%blockSize)
		part := dst[:min(len(dst), blockSize-at)]
		switch {
		case b.short != nil:
			fromIntegers(part, b.short[at:], b.base, b.scale*divisor)
		case b.long != nil:
			fromIntegers(part, b.long[at:], b.base, b.scale*divisor)
		default:
			for i := range part {
				part[i] = b.plain[at+i] / divisor
			}
		}
		start, dst = start+int64(len(part)), dst[len(part):]
	}
}

func (s *series) at(row int64) float64 {
	var value [1]float64
	s.read(row, value[:], 1)
	return value[0]
}

// eachStep visits every row after the first, with its value's rise over the
// row before.
func (s *series) eachStep(visit func(row int64, step float64)) {
	values := make([]float64, blockSize+1)
	for start := int64(0); start+1 < s.length; start += blockSize {
		part := values[:min(blockSize+1, s.length-start)]
		s.read(start, part, 1)
		for i, value := range part[1:] {
			visit(start+int64(i)+1, value-part[i])
		}
	}
}

// resolution returns the size of the last decimal, or 0 for a long one.
func (s *series) resolution() float64 {
	if s.finest > exactDigits {
		return 0
	}
	return 1 / powersOfTen[s.finest]
}
