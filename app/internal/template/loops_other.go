//go:build !amd64

package template

const wide = false

func dotWide(_, _ *Vector) float32                                { return 0 }
func dotsWide(_, _ *[MaxLeads]Vector, _ []float32) float32        { return 0 }
func levelWide(_, _, _, _ *Vector, _, _ float32)                  {}
func addScaledWide(_, _ []float32, _ float32) int                 { return 0 }
func scaleWide([]float32, float32) int                            { return 0 }
func fourTapsWide(_, _ []float32, _, _, _, _ float32) int         { return 0 }
func fiveTapsWide(_, _ []float32, _, _, _ float32) int            { return 0 }
func addSlopeEnergyWide(_, _ []float32, _ float32) int            { return 0 }
func spanMeansWide(_ []float32, _ []float64, _, _, _ float64) int { return 0 }
