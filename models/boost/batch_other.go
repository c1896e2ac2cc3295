//go:build !amd64

package boost

func (m *Model) scoreBatches([][]float64, []float64) int { return 0 }
