package holter

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ecgdesk/signal"
)

// The window of a shape, and of the part by which beats are compared, in seconds around the mark.
const (
	ShapeBefore, shapeAfter = 0.28, 0.48
	complexReach            = 0.1
)

const (
	// sampledBeats of each class are read, evenly through the record.
	sampledBeats = 400
	// alike is the least correlation of two complexes of one shape.
	alike = 0.85
	// rarest is the least share of its class that earns a further shape a place.
	rarest = 0.03
)

// shapesShown is the most shapes of each class.
var shapesShown = [signal.ClassCount]int{signal.N: 2, signal.S: 2, signal.V: 4, signal.F: 1, signal.Q: 1}

// Shape is a common shape of one class's beats on one lead.
type Shape struct {
	Class signal.Class
	// Share is the part of the class that has this shape, judged from a sample of it.
	Share float64
	// Median and Members are in mV at the lead's own rate, from [ShapeBefore] before the mark.
	Median  []float64
	Members [][]float64

	complex []float64
}

// Shapes returns the commonest shapes of each class, on a lead of the record or of a filtered view of it.
func (f *Findings) Shapes(record *signal.Record, lead int) ([]Shape, error) {
	var all []Shape
	for _, class := range signal.Classes() {
		waves, err := f.sampleWaves(record, lead, class)
		if err != nil {
			return nil, err
		}
		for i, shape := range groupWaves(waves, record.Leads[lead].Rate) {
			shape.Class, shape.Share = class, float64(len(shape.Members))/float64(len(waves))
			if i == 0 || i < shapesShown[class] && shape.Share >= rarest && len(shape.Members) > 1 {
				shape.Median = medianWave(shape.Members)
				all = append(all, shape)
			}
		}
	}
	return all, nil
}

// sampleWaves leaves out beats with invalid samples, and puts each at its own baseline.
func (f *Findings) sampleWaves(record *signal.Record, lead int, class signal.Class) ([][]float64, error) {
	var waves [][]float64
	rate, due := record.Leads[lead].Rate, 0.0
	for _, beat := range f.Beats {
		if beat.Class != class {
			continue
		}
		if due -= sampledBeats / float64(f.Whole.Counts[class]); due >= 0 {
			continue
		}
		due = max(0, due+1)
		wave := make([]float64, int((ShapeBefore+shapeAfter)*rate)+1)
		if err := record.Read(lead, int64(math.Round((record.SecondsAt(beat.Sample)-ShapeBefore)*rate)), wave); err != nil {
			return nil, err
		}
		if sum := floats.Sum(wave); !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			floats.AddConst(-median(slices.Clone(wave)), wave)
			waves = append(waves, wave)
		}
	}
	return waves, nil
}

// groupWaves adds each wave to the group whose summed complex is most like its own. The largest group comes first.
func groupWaves(waves [][]float64, rate float64) []Shape {
	var groups []Shape
	for _, wave := range waves {
		own := wave[int((ShapeBefore-complexReach)*rate):int((ShapeBefore+complexReach)*rate)]
		best, likeness := len(groups), alike
		for i, group := range groups {
			if correlation := stat.Correlation(own, group.complex, nil); correlation > likeness {
				best, likeness = i, correlation
			}
		}
		if best == len(groups) {
			groups = append(groups, Shape{complex: make([]float64, len(own))})
		}
		floats.Add(groups[best].complex, own)
		groups[best].Members = append(groups[best].Members, wave)
	}
	slices.SortStableFunc(groups, func(a, b Shape) int { return cmp.Compare(len(b.Members), len(a.Members)) })
	return groups
}

func medianWave(waves [][]float64) []float64 {
	middle, column := make([]float64, len(waves[0])), make([]float64, len(waves))
	for i := range middle {
		for j, wave := range waves {
			column[j] = wave[i]
		}
		middle[i] = median(column)
	}
	return middle
}

// median sorts its values.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
