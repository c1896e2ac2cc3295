// Package agreement compares two sets of beat labels.
//
// [Compare] pairs beats within 150 ms over the whole record, outside the
// reference's ventricular flutter. [CompareEC57] follows the ANSI/AAMI EC57
// comparison as WFDB's bxb carries it out. Both give a [Tally].
package agreement

import (
	"math"

	"ecgdesk/signal"
)

const windowSeconds = 0.15

// Window returns how many samples apart [Compare] lets two marks of one beat lie.
func Window(rate float64) int64 {
	// The small addition keeps 0.15 * 360 from rounding down to 53.
	return int64(windowSeconds*rate + 1e-9)
}

// Label is a row or column of the matrix: a beat's class, or why there is no beat.
type Label uint8

// The labels that follow the five classes.
const (
	// NoBeat is EC57's O: this side has no beat here.
	NoBeat Label = signal.ClassCount + iota
	// Unreadable is EC57's X: no beat, in a stretch that this side calls unreadable.
	Unreadable
	// LabelCount is the number of rows and of columns.
	LabelCount = iota + signal.ClassCount
)

// Class returns the class of a beat's label, and false where there is no beat.
func (l Label) Class() (signal.Class, bool) { return signal.Class(l), l < NoBeat }

// String returns the label's letter.
func (l Label) String() string { return "NSVFQOX"[l : l+1] }

// Pair is a beat on both sides, a missed beat or an extra one.
type Pair struct {
	// ReferenceSample and TestSample are equal when one side has no beat.
	ReferenceSample, TestSample int64
	Reference, Test             Label
}

// Agrees reports whether both sides have a beat of the same class.
func (p Pair) Agrees() bool { return p.Reference == p.Test }

// Result is the outcome of a comparison.
type Result struct {
	// Pairs lists every pair, missed beat and extra beat, in order of time.
	Pairs []Pair
	Tally Tally
}

// Compare pairs the beats of two sets of marks, which are in order of time. It
// takes time in proportion to their number.
func Compare(reference, test []signal.Annotation, rate float64) Result {
	flutter := signal.FlutterSpans(reference, math.MaxInt64)
	pairing := pairing{reference: newSide(reference, flutter), test: newSide(test, flutter), window: Window(rate)}
	return pairing.run(endOfTime - 1)
}

// productLabels maps each code to its class, or to NoBeat.
var productLabels = func() (labels [math.MaxUint8 + 1]Label) {
	for code := range labels {
		labels[code] = NoBeat
		if class, ok := signal.Code(code).Class(); ok {
			labels[code] = Label(class)
		}
	}
	return labels
}()

func newSide(marks []signal.Annotation, flutter []signal.Span) side {
	s := side{samples: make([]int64, 0, len(marks)), labels: make([]Label, 0, len(marks))}
	var noise []signal.Annotation
	for i := range marks {
		mark := &marks[i]
		if label := productLabels[mark.Code]; label != NoBeat {
			if !covers(&flutter, mark.Sample) {
				s.add(mark.Sample, label)
			}
		} else if mark.Code == signal.CodeNoise {
			noise = append(noise, *mark)
		}
	}
	s.unreadable = signal.UnreadableSpans(noise, math.MaxInt64)
	return s
}
