package assist

import (
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

// Question is a beat that is worth a person's look.
type Question struct {
	Sample int64
	// Mends is the number of labels that the answer is expected to mend. Below 1,
	// there is little left to gain by asking.
	Mends float64
}

// Next returns the beat whose answer is expected to mend most labels. It passes
// over beats that a person has judged, and those at the skipped samples. It
// reports false when none is left.
func (x *Index) Next(beats []review.Beat, skipped []int64) (Question, bool) {
	k := x.learn(beats, nil)
	askable := make([]int32, len(x.beats)) // one more than the entry's place in beats
	for i, at := range k.entries {
		if at >= 0 && !beats[i].Origin.ByPerson() {
			askable[at] = int32(i) + 1
		}
	}
	for _, sample := range skipped {
		if at := x.find(sample); at >= 0 {
			askable[at] = 0
			k.gone[x.beats[at].cell]++
		}
	}
	shares := make([][signal.ClassCount]float32, len(x.cells))
	for cell := range shares {
		shares[cell] = k.cellShares(cell)
	}
	disputed, best := x.disputed(k, shares), Question{Mends: -1}
	for cell := range x.cells {
		members := x.cells[cell].members
		typical := slices.IndexFunc(members, func(at int32) bool { return askable[at] > 0 })
		if typical < 0 {
			continue
		}
		// Where one beat was false or could not be judged, so may its like be.
		mends := (k.worth(cell, shares) + x.settles(cell, shares, disputed)) / float64(1+3*max(0, k.gone[cell]))
		if mends > best.Mends {
			best = Question{beats[askable[members[typical]]-1].Sample, mends}
		}
	}
	return best, best.Mends >= 0
}

// disputed counts each cell's labels, from a file or another model, that differ
// from what is believed. Where a person has judged a like beat and left them, the
// dispute is over.
func (x *Index) disputed(k *knowledge, shares [][signal.ClassCount]float32) []int {
	counts := make([]int, len(x.cells))
	for cell := range counts {
		if class := likeliest(shares[cell]); class == likeliest(x.cells[cell].belief) {
			counts[cell] = k.open[cell].total() - k.open[cell][class]
		}
		for other := 0; other < len(counts) && counts[cell] > 0; other++ {
			if x.alike(cell, other) && k.judged[other].total() > 0 {
				counts[cell] = 0
			}
		}
	}
	return counts
}

// settles returns the number of disputed labels that an answer is expected to mend
// by bearing out what is believed.
func (x *Index) settles(asked int, shares [][signal.ClassCount]float32, disputed []int) (mends float64) {
	class := likeliest(shares[asked])
	for cell, count := range disputed {
		if count > 0 && x.alike(asked, cell) && likeliest(shares[cell]) == class {
			mends += float64(count) * float64(shares[asked][class])
		}
	}
	return mends
}

// worth returns the number of labels that an answer about a cell is expected to mend.
func (k *knowledge) worth(asked int, shares [][signal.ClassCount]float32) float64 {
	mends := float64(1 - slices.Max(shares[asked][:])) // the beat's own label
	for c := range k.processes {
		p := &k.processes[c]
		concerned := func(cell int) float64 { return float64((p.yes | p.no).share(&shares[cell])) }
		for _, sign := range [...]float64{-1, 1} {
			chance, move, _ := p.effect(asked, sign)
			if chance *= concerned(asked); chance < 1e-3 {
				continue
			}
			for cell, covariance := range p.row(asked) {
				if before, after := sign*p.mean(cell), sign*(p.mean(cell)+move*float64(covariance)); before < 0 && after > 0 {
					gain := 2*distuv.UnitNormal.CDF(after/p.scale(cell)) - 1
					mends += chance * concerned(cell) * gain * float64(k.open[cell].total())
				}
			}
		}
	}
	return max(0, mends)
}

// Carry returns the other beats that should take a class now that a person has
// given it to those at the samples. It may be asked before or after that edit is
// made. It never returns a beat that a person has judged, or one that has the
// class already.
func (x *Index) Carry(beats []review.Beat, samples []int64, class signal.Class) []int64 {
	samples = slices.Sorted(slices.Values(samples))
	answered := make([]classCounts, len(x.cells))
	for _, sample := range samples {
		if at := x.find(sample); at >= 0 {
			answered[x.beats[at].cell][class]++
		}
	}
	k := x.learn(beats, samples)
	reached := x.takeAnswer(k, answered, class)
	var carried []int64
	for i, at := range k.entries {
		beat := beats[i]
		if at < 0 || beat.Class == class || beat.Origin.ByPerson() || !reached[x.beats[at].cell] {
			continue
		}
		if _, given := slices.BinarySearch(samples, beat.Sample); !given && likeliest(k.beatShares(&x.beats[at])) == class {
			carried = append(carried, beat.Sample)
		}
	}
	return carried
}

// takeAnswer adds an answer to what is known, and returns the cells that it says
// something about: those like its own, and those in which it raises its class.
func (x *Index) takeAnswer(k *knowledge, answered []classCounts, class signal.Class) []bool {
	const leastRise = 0.02
	before := make([]float32, len(x.cells))
	for cell := range before {
		before[cell] = k.cellShares(cell)[class]
	}
	k.observeAll(answered)
	reached := make([]bool, len(x.cells))
	for cell := range reached {
		reached[cell] = k.cellShares(cell)[class]-before[cell] >= leastRise
		for other := 0; other < len(reached) && !reached[cell]; other++ {
			reached[cell] = answered[other][class] > 0 && x.alike(cell, other)
		}
	}
	return reached
}
