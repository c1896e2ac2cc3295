package simd

import "golang.org/x/sys/cpu"

// wide turns the assembly on. Without it, each routine returns at once.
var wide = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func unpack12Wide(dst []int32, raw []byte, low, lift int) (done int)

//go:noescape
func sumWide(values []int32) (done int, sum int32)

//go:noescape
func calibrateWide(dst []float64, values []int32, baseline, gain, inverse, invalid, nan float64) (done int)

//go:noescape
func nextSpikeWide(samples []float64, from, width int, leapSquared float64) (done int)

//go:noescape
func fiveTapsWide(dst, src []float64, outer, inner, centre float64) (done int)

//go:noescape
func correlateWide(dst, samples, weights []float64) (done int)

//go:noescape
func bandsWide(dst, src []float64) (done int)

//go:noescape
func slidePairsWide(pairs, ahead []float64, scale float64) (done int)

//go:noescape
func pairRangesWide(highs, lows, pairs []float64, blockLength, step int) (done int)

//go:noescape
func addPairsWide(dst, pairs []float64, first, second float64) (done int)

//go:noescape
func layerWide(units, weights, bias, inputs []float32) (done int)

//go:noescape
func logRatiosWide(dst []float32, pairs [][2]float64) (done int)
