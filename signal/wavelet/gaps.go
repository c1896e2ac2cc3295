package wavelet

import "math"

func invalid(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }

// gapFiller bridges invalid samples by looking a bounded distance around them,
// so that any two reads fill a gap alike.
//
// A gap that opens on an R wave must not hold that height, which would bend the
// baseline for seconds. So the fill fades from each edge to the mean beside it.
type gapFiller struct {
	// reach is how far into a gap a fill can affect a valid sample.
	reach int
	// window is the number of samples beside a gap that give its baseline.
	window int
	// fade is the number of samples from an edge's value to that baseline.
	fade int
}

// margin is the number of samples at each end whose fill may depend on the cut.
func (g gapFiller) margin() int { return 2*g.reach + g.window + 1 }

type gap struct {
	start, end  int
	left, right gapEdge
}

type gapEdge struct{ value, baseline float64 }

func (g gapFiller) fill(samples []float64) {
	for _, gap := range g.find(samples) {
		length := gap.end - gap.start
		fade := float64(min(g.fade, length+1))
		for i := range length {
			fromLeft, fromRight := i+1, length-i
			var baseline float64
			switch {
			case length <= 2*g.reach:
				baseline = gap.left.baseline + (gap.right.baseline-gap.left.baseline)*float64(fromLeft)/float64(length+1)
			case fromLeft <= g.reach:
				baseline = gap.left.baseline
			case fromRight <= g.reach:
				baseline = gap.right.baseline
			}
			samples[gap.start+i] = baseline +
				(gap.left.value-gap.left.baseline)*max(0, 1-float64(fromLeft)/fade) +
				(gap.right.value-gap.right.baseline)*max(0, 1-float64(fromRight)/fade)
		}
	}
}

func (g gapFiller) find(samples []float64) []gap {
	var gaps []gap
	for i := 0; i < len(samples); i++ {
		if !invalid(samples[i]) {
			continue
		}
		found := gap{start: i}
		for i < len(samples) && invalid(samples[i]) {
			i++
		}
		found.end = i
		// A short gap is a straight line, whatever the baseline.
		window := g.window
		if found.end-found.start < g.fade {
			window = 1
		}
		if found.start > 0 {
			found.left = gapEdge{samples[found.start-1], validMean(samples[max(0, found.start-window):found.start])}
		}
		if found.end < len(samples) {
			found.right = gapEdge{samples[found.end], validMean(samples[found.end:min(len(samples), found.end+window)])}
		}
		gaps = append(gaps, found)
	}
	return gaps
}

func validMean(samples []float64) float64 {
	var sum, count float64
	for _, value := range samples {
		if !invalid(value) {
			sum += value
			count++
		}
	}
	return sum / count
}
