package template

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func randomValues(random *rand.Rand, count int) []float32 {
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(random.NormFloat64() * random.ExpFloat64())
	}
	return values
}

// runLoops prints all that the loops make of seeded values. Buffers are a little
// too long, so that a write past the end shows too.
func runLoops(seed uint64) map[string]string {
	random := rand.New(rand.NewPCG(seed, 0))
	size, k := random.IntN(70), randomValues(random, 4)
	var a, b Shape
	for lead := range MaxLeads {
		a.Leads[lead], b.Leads[lead] = Vector(randomValues(random, VectorLength)), Vector(randomValues(random, VectorLength))
	}
	results := map[string]string{
		"Vector.Dot": fmt.Sprint(a.Leads[0].Dot(&b.Leads[0])),
		"Shape.Dot":  fmt.Sprint(a.Dot(&b, (*PerLead)(k), random.IntN(MaxLeads+1))),
	}
	a.Leads[1].level(&b.Leads[1], k[0], k[1])
	results["level"] = fmt.Sprint(a)
	run := func(name string, reach int, loop func(dst, src []float32)) {
		dst := randomValues(random, size+8)
		loop(dst[:size], randomValues(random, size+reach))
		results[name] = fmt.Sprint(dst)
	}
	run("AddScaled", 0, func(dst, src []float32) { AddScaled(dst, src, k[0]) })
	run("scale", 0, func(dst, _ []float32) { scale(dst, k[0]) })
	run("fourTaps", 3, func(dst, src []float32) { fourTaps(dst, src, k[0], k[1], k[2], k[3]) })
	run("fiveTaps", 4, func(dst, src []float32) { fiveTaps(dst, src, k[0], k[1], k[2]) })
	run("addSlopeEnergy", 2, func(dst, src []float32) { addSlopeEnergy(dst, src, k[0]) })
	run("spanMeans", 0, func(dst, _ []float32) {
		from, step := random.Float64(), 0.3+8*random.Float64()
		sums := make([]float64, int(from+float64(size+1)*step)+2)
		for i := range sums {
			sums[i] = random.NormFloat64()
		}
		spanMeans(dst, sums, from, step, 0.5/step)
	})
	return results
}

func TestAssemblyGivesTheSameBitsAsGo(t *testing.T) {
	if !wide {
		t.Skip("this processor has no AVX2")
	}
	defer func() { wide = true }()
	for seed := range uint64(400) {
		wide = false
		want := runLoops(seed)
		wide = true
		for name, got := range runLoops(seed) {
			if got != want[name] {
				t.Fatalf("%s, seed %d:\nGo gives       %s\nassembly gives %s", name, seed, want[name], got)
			}
		}
	}
}
