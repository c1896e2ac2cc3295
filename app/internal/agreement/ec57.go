package agreement

import (
	"math"
	"slices"

	"ecgdesk/signal"
)

const learningSeconds = 300

// CompareEC57 compares as bxb does. It skips the first five minutes, counts
// junctional and atrial escape beats as S, and drops each side's beats within
// its own flutter marks. length is the record's, or 0 if that is unknown.
func CompareEC57(reference, test []signal.Annotation, rate float64, length int64) Result {
	window := int64(math.Round(windowSeconds * rate))
	p := pairing{reference: newEC57Side(reference, window), test: newEC57Side(test, window), window: window}
	p.test.excused = nil // a beat missed in what only the test calls flutter is still missed
	if length <= 0 && len(p.reference.samples) > 0 {
		length = p.reference.samples[len(p.reference.samples)-1]
	}
	p.skipLearning(int64(math.Round(learningSeconds * rate)))
	return p.run(min(length, endOfTime-1))
}

// skipLearning moves both sides to start. A pair that straddles it counts if
// its reference beat lies after it.
func (p *pairing) skipLearning(start int64) {
	p.reference.next, _ = slices.BinarySearch(p.reference.samples, start)
	p.test.next, _ = slices.BinarySearch(p.test.samples, start)
	first := p.reference.peek(0)
	if p.test.next > 0 {
		if gap := first - p.test.peek(-1); gap <= p.window && gap < distance(first, p.test.peek(0)) {
			p.test.next--
			p.countNextPair()
			return
		}
	}
	if p.test.peek(0)-start <= p.window && distance(first, p.test.peek(1)) < distance(first, p.test.peek(0)) {
		p.test.next++
	}
}

func newEC57Side(marks []signal.Annotation, window int64) side {
	var s side
	var lastEvent int64 // the latest beat, or end of flutter
	for i := 0; i < len(marks); i++ {
		mark := marks[i]
		if label, ok := ec57Label(mark.Code); ok {
			s.add(mark.Sample, label)
			lastEvent = mark.Sample
		} else if mark.Code == signal.CodeFlutterOn {
			for i < len(marks) && marks[i].Code != signal.CodeFlutterOff {
				i++
			}
			if lastEvent = endOfTime; i < len(marks) {
				lastEvent = marks[i].Sample
			}
			s.excused = append(s.excused, signal.Span{Start: mark.Sample, End: lastEvent + 1})
		} else if startsShutdown(mark) {
			s.unreadable = append(s.unreadable, shutdown(marks[i:], lastEvent, window))
		}
	}
	return s
}

func ec57Label(code signal.Code) (Label, bool) {
	switch code.String() {
	case "e", "j":
		return Label(signal.S), true
	case "!": // a flutter wave takes a partner, but is no beat
		return NoBeat, true
	}
	return productLabels[code], productLabels[code] != NoBeat
}

func startsShutdown(mark signal.Annotation) bool {
	return len(signal.UnreadableSpans([]signal.Annotation{mark}, math.MaxInt64)) > 0
}

// shutdown returns the unreadable stretch that marks[0] announces. Unless the
// very next mark closes it, it is taken to be a lone mark in the middle of a
// stretch that reaches to within a window of the events on either side.
func shutdown(marks []signal.Annotation, lastEvent, window int64) signal.Span {
	switch {
	case len(marks) == 1:
		return signal.Span{Start: marks[0].Sample, End: endOfTime}
	case marks[1].Code == signal.CodeNoise && !startsShutdown(marks[1]):
		return signal.Span{Start: marks[0].Sample, End: marks[1].Sample + 1}
	default:
		last := marks[1].Sample - window
		return signal.Span{Start: min(lastEvent+window, last), End: last + 1}
	}
}
