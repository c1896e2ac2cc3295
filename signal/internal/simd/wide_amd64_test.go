package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// dice makes the inputs of one trial.
type dice struct{ *rand.Rand }

func (d dice) floats(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = d.NormFloat64() * math.Exp(2*d.NormFloat64())
	}
	return values
}

func (d dice) singles(count int) []float32 {
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(d.NormFloat64())
	}
	return values
}

func (d dice) integers(count int, below uint32) []int32 {
	values := make([]int32, count)
	for i := range values {
		values[i] = int32(d.Uint32N(below) - below/2)
	}
	return values
}

// trials each run a function on about size items. They print the whole of a
// buffer that is a little too long, so that a write past its end shows too.
var trials = map[string]func(d dice, size int) string{
	"Unpack12": func(d dice, size int) string {
		raw, dst := make([]byte, 3*size), make([]int32, size+8)
		for i := range raw {
			raw[i] = byte(d.Uint32())
		}
		Unpack12(dst[:size], raw, d.IntN(2) == 1)
		return fmt.Sprint(dst)
	},
	"Sum": func(d dice, size int) string { return fmt.Sprint(Sum(d.integers(size+8, math.MaxUint32)[:size])) },
	"Calibrate": func(d dice, size int) string {
		dst := d.floats(size + 8)
		Calibrate(dst, d.integers(size, 20), d.NormFloat64(), 200*d.NormFloat64(), -10)
		return fmt.Sprint(dst)
	},
	"NextSpike": func(d dice, size int) string {
		samples := d.floats(size + 1)
		samples[d.IntN(size+1)] = math.NaN()
		return fmt.Sprint(NextSpike(samples, 1+d.IntN(size+1), 1+d.IntN(4), 30*d.Float64()))
	},
	"FiveTaps": func(d dice, size int) string {
		dst := d.floats(size + 8)
		FiveTaps(dst[:size], d.floats(size+4), d.Float64(), d.Float64(), d.Float64())
		return fmt.Sprint(dst)
	},
	"Correlate": func(d dice, size int) string {
		dst, weights := d.floats(size+8), d.floats(1+d.IntN(30))
		Correlate(dst[:size], d.floats(size+len(weights)-1), weights)
		return fmt.Sprint(dst)
	},
	"Bands and SlidePairs": func(d dice, size int) string {
		window := 1 + d.IntN(12)
		pairs := make([]float64, 2*(window+size)+8)
		Bands(pairs[2*window:][:2*size], d.floats(size+6))
		SlidePairs(pairs[:2*(window+size)], window)
		return fmt.Sprint(pairs)
	},
	"PairRanges": func(d dice, size int) string {
		highs, lows, block := d.floats(2*size+8), d.floats(2*size+8), 1+d.IntN(30)
		PairRanges(highs[:2*size], lows, d.floats(2*size*block), block, 1+d.IntN(5))
		return fmt.Sprint(highs, lows)
	},
	"AddPairs": func(d dice, size int) string {
		dst := d.floats(size + 8)
		AddPairs(dst[:size], d.floats(2*size), d.Float64(), d.Float64())
		return fmt.Sprint(dst)
	},
	"LogRatios": func(d dice, size int) string {
		dst, pairs := d.singles(size+8), make([][2]float64, size+1)
		for i := range pairs {
			pairs[i] = [2]float64(d.floats(2))
		}
		pairs[d.IntN(size+1)][0], pairs[d.IntN(size+1)][1] = 0, 0
		LogRatios(dst[:size], pairs)
		return fmt.Sprint(dst)
	},
	"Layer": func(d dice, size int) string {
		count := Lanes * d.IntN(4)
		units := d.singles(count + 8)
		Layer(units[:count], d.singles(count*size), d.singles(count), d.singles(size))
		return fmt.Sprint(units)
	},
}

func TestAssemblyGivesTheSameBitsAsGo(t *testing.T) {
	if !wide {
		t.Skip("this processor has no AVX2")
	}
	defer func() { wide = true }()
	for name, trial := range trials {
		for seed := range 400 {
			var results [2]string
			for i := range results {
				wide = i == 1
				results[i] = trial(dice{rand.New(rand.NewPCG(uint64(seed), 0))}, seed%67)
			}
			if results[0] != results[1] {
				t.Errorf("%s, seed %d:\nGo gives       %s\nassembly gives %s", name, seed, results[0], results[1])
				break
			}
		}
	}
}

func TestCalibrateRoundsAsDivisionDoes(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(1, 2))}
	gains := append(d.floats(300), 200, -200, 1000, 3, math.Nextafter(2, 0), math.Nextafter(1, 2), 1e-300, 1e300)
	got := make([]float64, 4096)
	for i, gain := range gains {
		values, baseline := d.integers(len(got), 1<<(8+i%24)), []float64{0, 1024, d.NormFloat64()}[i%3]
		Calibrate(got, values, baseline, gain, math.Inf(1))
		for k, value := range values {
			if want := (float64(value) - baseline) / gain; math.Float64bits(got[k]) != math.Float64bits(want) {
				t.Fatalf("(%d - %v) / %v gave %v, want %v", value, baseline, gain, got[k], want)
			}
		}
	}
}
