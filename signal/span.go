package signal

import (
	"cmp"
	"slices"
	"sort"
)

// Span is the samples from Start up to, but not including, End.
type Span struct {
	Start, End int64
}

// Contains reports whether the sample lies in the span.
func (s Span) Contains(sample int64) bool { return s.Start <= sample && sample < s.End }

// Overlaps reports whether any of the spans, which are in order and apart,
// shares a sample with s.
func (s Span) Overlaps(spans []Span) bool {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End > s.Start })
	return i < len(spans) && spans[i].Start < s.End
}

// unreadableBits in a noise mark's subtype is WFDB's sign that no lead can be read.
const unreadableBits = 0x30

// UnreadableSpans returns the stretches in which noise marks say that no lead
// can be read. One that is never closed lasts until end.
func UnreadableSpans(marks []Annotation, end int64) []Span {
	return spansBetween(marks, end, func(mark Annotation) (bool, bool) {
		return mark.Subtype&unreadableBits == unreadableBits, mark.Code == CodeNoise
	})
}

// FlutterSpans returns the stretches marked as ventricular flutter or
// fibrillation. One that is never closed lasts until end.
func FlutterSpans(marks []Annotation, end int64) []Span {
	return spansBetween(marks, end, func(mark Annotation) (bool, bool) {
		return mark.Code == CodeFlutterOn, mark.Code == CodeFlutterOn || mark.Code == CodeFlutterOff
	})
}

// UnreadableMarks returns the two marks that store s as an unreadable stretch.
func (s Span) UnreadableMarks() []Annotation {
	return []Annotation{{Sample: s.Start, Code: CodeNoise, Subtype: -1}, {Sample: s.End, Code: CodeNoise}}
}

// FlutterMarks returns the two marks that store s as flutter or fibrillation.
func (s Span) FlutterMarks() []Annotation {
	return []Annotation{{Sample: s.Start, Code: CodeFlutterOn}, {Sample: s.End, Code: CodeFlutterOff}}
}

func spansBetween(marks []Annotation, end int64, state func(Annotation) (on, concerned bool)) []Span {
	var spans []Span
	var start int64
	open := false
	for _, mark := range marks {
		on, concerned := state(mark)
		if !concerned || on == open {
			continue
		}
		if open = on; open {
			start = mark.Sample
		} else if mark.Sample > start {
			spans = append(spans, Span{start, mark.Sample})
		}
	}
	if open && end > start {
		spans = append(spans, Span{start, end})
	}
	return spans
}

// TotalLength returns the number of samples in spans that do not overlap.
func TotalLength(spans []Span) (samples int64) {
	for _, span := range spans {
		samples += span.End - span.Start
	}
	return samples
}

// Union returns what the lists cover, in order and without empty spans. It joins
// spans that are at most slack samples apart: with 0 those that touch, and with
// -1 only those that overlap.
func Union(slack int64, lists ...[]Span) []Span {
	all := slices.DeleteFunc(slices.Concat(lists...), func(s Span) bool { return s.End <= s.Start })
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	var joined []Span
	for _, span := range all {
		if last := len(joined) - 1; last >= 0 && span.Start <= joined[last].End+slack {
			joined[last].End = max(joined[last].End, span.End)
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}
