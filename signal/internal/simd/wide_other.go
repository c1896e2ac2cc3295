//go:build !amd64

package simd

func unpack12Wide(_ []int32, _ []byte, _, _ int) int                  { return 0 }
func sumWide([]int32) (int, int32)                                    { return 0, 0 }
func calibrateWide(_ []float64, _ []int32, _, _, _, _, _ float64) int { return 0 }
func nextSpikeWide(_ []float64, from, _ int, _ float64) int           { return from }
func fiveTapsWide(_, _ []float64, _, _, _ float64) int                { return 0 }
func correlateWide(_, _, _ []float64) int                             { return 0 }
func bandsWide(_, _ []float64) int                                    { return 0 }
func slidePairsWide(_, _ []float64, _ float64) int                    { return 0 }
func pairRangesWide(_, _, _ []float64, _, _ int) int                  { return 0 }
func addPairsWide(_, _ []float64, _, _ float64) int                   { return 0 }
func layerWide(_, _, _, _ []float32) int                              { return 0 }
func logRatiosWide([]float32, [][2]float64) int                       { return 0 }
