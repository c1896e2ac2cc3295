package template

import "golang.org/x/sys/cpu"

// wide turns the assembly on. Without it, the routines that say how many items
// they have done return at once, and the others must not be called.
var wide = cpu.X86.HasAVX2

//go:noescape
func dotWide(v, w *Vector) (sum float32)

//go:noescape
func dotsWide(v, w *[MaxLeads]Vector, weights []float32) (sum float32)

//go:noescape
func levelWide(v, source, ramp, taper *Vector, mean, slope float32)

//go:noescape
func addScaledWide(dst, src []float32, factor float32) (done int)

//go:noescape
func scaleWide(values []float32, factor float32) (done int)

//go:noescape
func fourTapsWide(dst, src []float32, a, b, c, d float32) (done int)

//go:noescape
func fiveTapsWide(dst, src []float32, centre, near, far float32) (done int)

//go:noescape
func addSlopeEnergyWide(dst, src []float32, weight float32) (done int)

//go:noescape
func spanMeansWide(dst []float32, sums []float64, from, step, scale float64) (done int)
