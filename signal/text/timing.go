package text

import (
	"math"
	"slices"

	"ecgdesk/signal/internal/packed"
)

// intervalPrecision is how far a rate may move to become a round number, when
// it comes from an interval written with six digits.
const intervalPrecision = 5e-6

// timing is what a column of times or sample numbers says of the rows.
type timing struct {
	// step is the mean rise between neighbouring samples, in the column's units,
	// and precision its relative uncertainty. It is 0 if the column never rises.
	step, precision float64
	// breaks are the rows that follow a jump.
	breaks []int64
	// backward is the first row that lies before the one above it, or 0.
	backward int64
	// uneven is set for times that are not a sampling clock's, such as arrival times.
	uneven bool
}

func measureTiming(times *series) timing {
	typical := typicalStep(times)
	if !(typical > 0) {
		t := timing{}
		times.eachStep(func(row int64, step float64) {
			if step < 0 && t.backward == 0 {
				t.backward = row
			}
		})
		return t
	}
	// Rounded times rise by one of the two multiples of their resolution around the step.
	q := times.resolution()
	shortest, longest := typical-1.01*max(q, typical/2), 1.5*typical
	if q > 0 {
		longest = max(longest, (math.Ceil(typical/q-1e-3)+0.5)*q)
	}
	var hurried int64
	times.eachStep(func(_ int64, step float64) {
		if step < shortest {
			hurried++
		}
	})
	t := timing{uneven: hurried > 2 && hurried*50 > times.length}
	earliest := 0.0
	if t.uneven {
		const burst = 250 // samples that may arrive together
		earliest, longest = -burst*typical, max(longest, burst*typical)
	}
	t.findBreaks(times, min(typical, wideStep(times)), earliest, longest)
	return t
}

func (t *timing) findBreaks(times *series, typical, earliest, longest float64) {
	var total, count float64
	low, high := math.Inf(1), math.Inf(-1)
	times.eachStep(func(row int64, step float64) {
		switch {
		case step > longest && isLost(times, row, step, typical):
			t.breaks = append(t.breaks, row)
		case step >= earliest:
			total, count, low, high = total+step, count+1, min(low, step), max(high, step)
		case t.backward == 0:
			t.backward = row
		}
	})
	if total > 0 {
		// Even a steady step is rounded, as 130 Hz is to whole nanoseconds.
		const rounding = 1e-7
		t.step, t.precision = total/count, (high-low)*math.Sqrt(float64(len(t.breaks)+1))/total+rounding
	}
}

// isLost reports whether the time by which a step to a row is too long stays
// lost. A clock that jitters, or is written with ever fewer decimals, makes it up.
func isLost(times *series, row int64, step, typical float64) bool {
	const probes, share = 16, 2.0 / 3
	// The probes on each side cover twice the step's own length.
	stride := 1 + int64(min(2*step/typical/probes, float64(times.length)))
	lateness := func(from, stride int64) float64 {
		var sum, count float64
		for at := from; at >= 0 && at < times.length && count < probes; at += stride {
			sum, count = sum+(times.at(at)-times.at(row))-float64(at-row)*typical, count+1
		}
		return sum / count
	}
	return lateness(row, stride)-lateness(row-1, -stride) > share*(step-typical)
}

// typicalStep is the usual rise from one row to the next, or 0 for a single row.
func typicalStep(times *series) float64 {
	if times.length < 2 {
		return 0
	}
	if single, lowest := slopes(times, 1); single > 0 && lowest > 0.99*single {
		return single
	}
	return wideStep(times)
}

// wideStep is the median slope over stretches of rows: long enough to even out
// rounded times, and short enough that most hold no gap.
func wideStep(times *series) float64 {
	const width = 64
	steps := times.length - 1
	wide, _ := slopes(times, max(1, min(steps/4, width)))
	if wide == 0 {
		wide, _ = slopes(times, max(1, steps/2))
	}
	return wide
}

// slopes returns the median and the lowest tenth of the rise a row, over
// stretches of a width that are spread through the column.
func slopes(times *series, width int64) (median, lowest float64) {
	const stretches = 1001
	var found []float64
	for start := int64(0); start+width < times.length; start += (times.length-1)/stretches | 1 {
		found = append(found, (times.at(start+width)-times.at(start))/float64(width))
	}
	slices.Sort(found)
	return found[(len(found)-1)/2], found[len(found)/10]
}

var commonRates = []float64{100, 125, 128, 130, 200, 250, 256, 300, 360, 400, 500, 512, 1000, 1024, 2000}

// simplestRate returns the roundest rate within a relative precision of a measured one.
func simplestRate(rate, precision float64) float64 {
	slack := rate * min(precision, 0.05)
	nearest := slices.MinFunc(commonRates, func(a, b float64) int { return int(math.Copysign(1, math.Abs(a-rate)-math.Abs(b-rate))) })
	if math.Abs(nearest-rate) <= slack {
		return nearest
	}
	for _, scale := range powersOfTen[:7] {
		if round := math.Round(rate*scale) / scale; math.Abs(round-rate) <= slack {
			return round
		}
	}
	return rate
}

// runs places the rows in time. samplesPerUnit converts the column's values.
func (t timing) runs(times *series, samplesPerUnit float64) []packed.Run {
	const farthest = 1 << 53
	runs := []packed.Run{{Length: times.length}}
	for _, row := range t.breaks {
		last := &runs[len(runs)-1]
		last.Length = row - last.Stored
		start := int64(min(farthest, math.Round((times.at(row)-times.at(0))*samplesPerUnit)))
		runs = append(runs, packed.Run{Start: max(start, last.Start+last.Length), Stored: row, Length: times.length - row})
	}
	return runs
}
