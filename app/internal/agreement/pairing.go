package agreement

import (
	"math"

	"ecgdesk/signal"
)

// endOfTime is the sample of the beat after the last. Differences from it do
// not overflow.
const endOfTime = math.MaxInt64 / 2

// side is one set's beats that are still to be paired.
type side struct {
	samples    []int64
	labels     []Label
	next       int
	unreadable []signal.Span
	// excused are the stretches in which the other side's extra beats do not count.
	excused []signal.Span
}

func (s *side) add(sample int64, label Label) {
	s.samples, s.labels = append(s.samples, min(sample, endOfTime-1)), append(s.labels, label)
}

// peek returns the sample of the beat that lies ahead of the next by so many.
func (s *side) peek(ahead int) int64 {
	if i := s.next + ahead; i < len(s.samples) {
		return s.samples[i]
	}
	return endOfTime
}

func (s *side) take() Label {
	s.next++
	return s.labels[s.next-1]
}

// absence says why the side has no beat at a sample.
func (s *side) absence(sample int64) Label {
	if covers(&s.unreadable, sample) {
		return Unreadable
	}
	return NoBeat
}

// covers reports whether a sample lies in one of the spans. It drops those that
// have passed, so calls must come in order of time.
func covers(spans *[]signal.Span, sample int64) bool {
	for len(*spans) > 0 && (*spans)[0].End <= sample {
		*spans = (*spans)[1:]
	}
	return len(*spans) > 0 && (*spans)[0].Start <= sample
}

// pairing walks through two sides together.
type pairing struct {
	reference, test side
	window          int64
	result          Result
}

// run pairs the beats until both sides have passed the sample last.
func (p *pairing) run(last int64) Result {
	longer := max(len(p.reference.samples), len(p.test.samples))
	p.result.Pairs = append(make([]Pair, 0, longer+longer/16), p.result.Pairs...)
	for {
		reference, test := p.reference.peek(0), p.test.peek(0)
		switch {
		case min(reference, test) > last:
			return p.result
		case test < reference && !p.belongTogether(&p.test, &p.reference):
			if label := p.test.take(); !covers(&p.reference.excused, test) {
				p.count(Pair{test, test, p.reference.absence(test), label})
			}
		case test >= reference && !p.belongTogether(&p.reference, &p.test):
			p.count(Pair{reference, reference, p.reference.take(), p.test.absence(reference)})
		default:
			p.countNextPair()
		}
	}
}

// belongTogether reports whether the next beats of two sides are a pair. They
// are not if the earlier side's following beat suits the later one as well,
// unless that following beat has a nearer partner of its own.
func (p *pairing) belongTogether(earlier, later *side) bool {
	gap := later.peek(0) - earlier.peek(0)
	if gap > p.window || later.peek(0) == endOfTime {
		return false
	}
	rival := distance(later.peek(0), earlier.peek(1))
	return gap < rival || distance(later.peek(1), earlier.peek(1)) < rival || gap == 0
}

func (p *pairing) countNextPair() {
	reference, test := p.reference.peek(0), p.test.peek(0)
	p.count(Pair{reference, test, p.reference.take(), p.test.take()})
}

func (p *pairing) count(pair Pair) {
	if pair.Reference < NoBeat || pair.Test < NoBeat {
		p.result.Pairs = append(p.result.Pairs, pair)
		p.result.Tally[pair.Reference][pair.Test]++
	}
}

func distance(a, b int64) int64 { return max(a-b, b-a) }
