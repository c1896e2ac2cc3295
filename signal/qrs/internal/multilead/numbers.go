package multilead

import (
	"cmp"
	"math"
	"unsafe"

	"ecgdesk/signal/internal/simd"
)

// larger compares two values that are not negative by their bits, which takes
// no branch.
func larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

func smaller(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

// tallest is the largest so far of values that are not negative. It stays in
// bits, since changing back and forth is slow.
type tallest uint64

func (t tallest) or(value float64) tallest { return max(t, tallest(math.Float64bits(value))) }

func (t tallest) value() float64 { return math.Float64frombits(uint64(t)) }

// highest returns the largest values of every step-th pair.
func highest(pairs []pair, step int) pair {
	var sharp, broad tallest
	for i := 0; i < len(pairs); i += step {
		sharp, broad = sharp.or(pairs[i].sharp), broad.or(pairs[i].broad)
	}
	return pair{sharp.value(), broad.value()}
}

func (p pair) larger(q pair) pair {
	return pair{larger(p.sharp, q.sharp), larger(p.broad, q.broad)}
}

func (p pair) smaller(q pair) pair {
	return pair{smaller(p.sharp, q.sharp), smaller(p.broad, q.broad)}
}

func (p pair) plus(q pair) pair { return pair{p.sharp + q.sharp, p.broad + q.broad} }

func (p pair) sum() float64 { return p.sharp + p.broad }

func (p pair) compare(q pair) int { return cmp.Compare(p.sum(), q.sum()) }

func (p pair) times(factor float64) pair { return pair{p.sharp * factor, p.broad * factor} }

// flatten returns the memory of pairs as a slice of numbers.
func flatten(pairs []pair) []float64 { return unsafe.Slice(&pairs[0].sharp, 2*len(pairs)) }

// medianPair returns the median of each band. There are from 1 to 16 values.
func medianPair(values []pair) pair {
	var sharpBuffer, broadBuffer [16]float64
	sharp, broad := sharpBuffer[:0], broadBuffer[:0]
	for _, value := range values {
		sharp, broad = append(sharp, value.sharp), append(broad, value.broad)
	}
	return pair{median(sharp), median(broad)}
}

// median takes from 1 to 16 values that are not negative. It sorts their bits
// without a branch, which at this size is several times as fast as a library sort.
func median(values []float64) float64 {
	var buffer [16]uint64
	sorted := buffer[:len(values)]
	for count, value := range values {
		bits := math.Float64bits(value)
		for i, held := range sorted[:count] {
			sorted[i], bits = min(held, bits), max(held, bits)
		}
		sorted[count] = bits
	}
	return (math.Float64frombits(sorted[len(sorted)/2]) + math.Float64frombits(sorted[(len(sorted)-1)/2])) / 2
}

func logRatio(a, b float64) float32 { return simd.LogRatio(a, b) }

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}

func abs(x int) int { return max(x, -x) }
