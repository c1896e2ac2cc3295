package af

import "math"

// The measures of an interval. Changes are differences of logarithms, so 0.1 is about 10%.
const (
	length       = iota // its logarithm
	change              // from the interval before, up to a limit
	steady              // the change is very small
	moderate            // the change is of the size that is usual in AF
	leap                // the change is of the size that a premature beat makes
	bend                // the second difference, which is small in sinus arrhythmia
	turn                // it is longer or shorter than both neighbours
	periodic            // how near it is to the like interval two, three or four before
	alike               // the share of nearby intervals that are nearly as long
	pairRecurs          // how near it and the one before are to the most like pair nearby
	tripleRecurs        // the same for three intervals
	recurrence          // tripleRecurs over the spread of nearby intervals
	bounceBack          // a short and a long interval are followed by the one before them
	early               // it ends in an S beat
	normalPair          // it and the one before lie between N beats
	normalChange        // change, for such pairs
	normalSteady        // steady, for such pairs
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
	i = min(max(i, 4), len(intervals)-1)
	back := func(steps int) float64 { return intervals[i-steps].log }
	step, stepBefore := back(0)-back(1), back(1)-back(2)
	size := math.Abs(step)
	m[length] = back(0)
	m[change] = min(size, 0.2)
	m[steady] = fading(size, 0.05)
	m[moderate] = oneIf(size > 0.05 && size < 0.25)
	m[leap] = oneIf(size > 0.35)
	m[bend] = min(math.Abs(step-stepBefore), 0.25)
	m[turn] = oneIf(step*stepBefore < 0 && min(size, math.Abs(stepBefore)) > 0.03)
	m[periodic] = min(math.Abs(back(0)-back(2)), math.Abs(back(0)-back(3)), math.Abs(back(0)-back(4)), 0.1)
	m[bounceBack] = oneIf(back(2) < back(3)-0.1 && back(1) > back(3)-0.02) * fading(math.Abs(back(0)-back(3)), 0.1)
	m[early] = oneIf(intervals[i].early)
	m[normalPair] = oneIf(intervals[i].normal && intervals[i-1].normal)
	m[normalChange], m[normalSteady] = m[normalPair]*m[change], m[normalPair]*m[steady]
	m.addRecurrence(intervals, i)
	return m
}

func (m *measures) addRecurrence(intervals []interval, i int) {
	first := max(2, min(i-neighbours, len(intervals)-2*neighbours-1))
	end := min(len(intervals), first+2*neighbours+1)
	own := [3]float64{intervals[i].log, intervals[i-1].log, intervals[i-2].log}
	pair, triple, spread := 1.0, 1.0, 0.0
	for j := first; j < end; j++ {
		if j == i {
			continue
		}
		a, b, c := own[0]-intervals[j].log, own[1]-intervals[j-1].log, own[2]-intervals[j-2].log
		if a*a+b*b < pair {
			pair = a*a + b*b
		}
		if a*a+b*b+c*c < triple {
			triple = a*a + b*b + c*c
		}
		spread += math.Abs(a)
		m[alike] += oneIf(math.Abs(a) < 0.035)
	}
	others := float64(end - first - 1)
	m[alike] /= others
	m[pairRecurs] = math.Log(math.Sqrt(pair) + timingError)
	m[tripleRecurs] = math.Log(math.Sqrt(triple) + timingError)
	m[recurrence] = m[tripleRecurs] - math.Log(spread/others+timingError)
}

// fading falls from 1 at a size of 0 to 0 at the limit.
func fading(size, limit float64) float64 { return max(0, 1-size/limit) }

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
