package agreement

import (
	"ecgdesk/models/score"
	"ecgdesk/signal"
)

// Tally counts pairs by reference [Label] (row) and test [Label] (column). Its
// figures are shares from 0 to 1, and NaN where there is nothing to count.
type Tally [LabelCount][LabelCount]int

// Add adds another record's counts.
func (t *Tally) Add(other Tally) {
	for row := range other {
		for column, count := range other[row] {
			t[row][column] += count
		}
	}
}

// Paired returns the number of beats that both sides have.
func (t Tally) Paired() int { return t.sum(0, NoBeat, 0, NoBeat) }

// Missed returns the number of beats that only the reference has.
func (t Tally) Missed() int { return t.sum(0, NoBeat, NoBeat, LabelCount) }

// Extra returns the number of beats that only the test has.
func (t Tally) Extra() int { return t.sum(NoBeat, LabelCount, 0, NoBeat) }

// ReferenceCount returns the number of reference beats of a class.
func (t Tally) ReferenceCount(class signal.Class) int {
	return t.sum(Label(class), Label(class)+1, 0, LabelCount)
}

// QRSSensitivity returns the share of reference beats that were found.
func (t Tally) QRSSensitivity() float64 { return score.Share(t.Paired(), t.Paired()+t.Missed()) }

// QRSPredictivity returns the share of test beats that are real.
func (t Tally) QRSPredictivity() float64 { return score.Share(t.Paired(), t.Paired()+t.Extra()) }

// Sensitivity returns the share of a class's reference beats, missed ones
// included, that were given the class.
func (t Tally) Sensitivity(class signal.Class) float64 {
	return score.Share(t[class][class], t.ReferenceCount(class))
}

// Predictivity returns the share of the beats given a class, extra ones
// included, that are of it. As in EC57, reference F and Q beats called V are
// not false V, and Q beats called S are not false S.
func (t Tally) Predictivity(class signal.Class) float64 {
	return score.Share(t[class][class], t[class][class]+t.FalsePositives(class))
}

// Specificity returns the share of the test's other beats that were not falsely
// given a class.
func (t Tally) Specificity(class signal.Class) float64 {
	negatives := 0
	for row := range t {
		if row != int(class) {
			negatives += t.sum(Label(row), Label(row)+1, 0, NoBeat) - t[row][class]
		}
	}
	return score.Share(negatives, negatives+t.FalsePositives(class))
}

// FalsePositives returns the number of beats that count as falsely given a class.
func (t Tally) FalsePositives(class signal.Class) int {
	count := t.sum(0, LabelCount, Label(class), Label(class)+1) - t[class][class]
	switch class {
	case signal.V:
		return count - t[signal.F][class] - t[signal.Q][class]
	case signal.S:
		return count - t[signal.Q][class]
	default:
		return count
	}
}

// Accuracy returns the share of paired beats on whose class both sides agree.
func (t Tally) Accuracy() float64 { return t.Confusion().Accuracy() }

// Kappa returns Cohen's kappa over the paired beats.
func (t Tally) Kappa() float64 { return t.Confusion().Kappa() }

// Confusion returns the counts of the paired beats alone.
func (t Tally) Confusion() score.Confusion {
	confusion := score.NewConfusion(signal.ClassCount)
	for row := range confusion {
		copy(confusion[row], t[row][:])
	}
	return confusion
}

func (t Tally) sum(firstRow, endRow, firstColumn, endColumn Label) int {
	total := 0
	for row := firstRow; row < endRow; row++ {
		for _, count := range t[row][firstColumn:endColumn] {
			total += count
		}
	}
	return total
}
