package af

import "math"

// The measures of an interval. Changes are differences of logarithms, so 0.1 is about 10%.
const (
	length       = iota // its logarithm
	steady              // it is very near the interval before
	turn                // the one before is longer or shorter than both its neighbours
	bounceBack          // a short and a long interval are followed by the one before them
	pairRecurs          // how near it and the one before are to the most like pair nearby
	tripleRecurs        // the same for three intervals
	early               // it ends in an S beat
	measureCount
)

type measures [measureCount]float64

const (
	// neighbours to either side are searched for like intervals.
	neighbours = 16
	// timingError keeps the logarithm of a distance from chasing the sampling step.
	timingError = 0.015
)

func measure(intervals []interval, i int) (m measures) {
	i = max(i, 3)
	back := func(steps int) float64 { return intervals[i-steps].log }
	step, stepBefore := back(0)-back(1), back(1)-back(2)
	m[length] = back(0)
	m[steady] = fading(step, 0.05)
	m[turn] = oneIf(step*stepBefore < 0 && min(math.Abs(step), math.Abs(stepBefore)) > 0.03)
	m[bounceBack] = oneIf(back(2) < back(3)-0.1 && back(1) > back(3)-0.02) * fading(back(0)-back(3), 0.1)
	m[pairRecurs], m[tripleRecurs] = recurrence(intervals, i)
	m[early] = oneIf(intervals[i].early)
	return m
}

// recurrence returns the logarithms of the distances to the most like pair and triple.
func recurrence(intervals []interval, i int) (pair, triple float64) {
	first := max(2, min(i-neighbours, len(intervals)-2*neighbours-1))
	own := [3]float64{intervals[i].log, intervals[i-1].log, intervals[i-2].log}
	pair, triple = 1, 1
	for j := first; j < min(len(intervals), first+2*neighbours+1); j++ {
		if a, b, c := own[0]-intervals[j].log, own[1]-intervals[j-1].log, own[2]-intervals[j-2].log; j != i {
			pair, triple = min(pair, a*a+b*b), min(triple, a*a+b*b+c*c)
		}
	}
	return math.Log(math.Sqrt(pair) + timingError), math.Log(math.Sqrt(triple) + timingError)
}

// fading falls from 1 for no change to 0 at the limit.
func fading(change, limit float64) float64 { return max(0, 1-math.Abs(change)/limit) }

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
