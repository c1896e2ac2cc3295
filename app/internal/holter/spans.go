package holter

import (
	"cmp"
	"sort"

	"ecgdesk/signal"
)

func byStart(a, b signal.Span) int { return cmp.Compare(a.Start, b.Start) }

// within returns the parts of spans, which are in order and apart, that lie in bounds.
func within(spans []signal.Span, bounds signal.Span) []signal.Span {
	var parts []signal.Span
	for _, span := range spans[sort.Search(len(spans), func(i int) bool { return spans[i].End > bounds.Start }):] {
		if span.Start >= bounds.End {
			break
		}
		parts = append(parts, signal.Span{Start: max(span.Start, bounds.Start), End: min(span.End, bounds.End)})
	}
	return parts
}

// without returns what is left of spans when others are taken out.
func without(spans, others []signal.Span) []signal.Span {
	var left []signal.Span
	for _, span := range spans {
		for _, taken := range within(others, span) {
			if taken.Start > span.Start {
				left = append(left, signal.Span{Start: span.Start, End: taken.Start})
			}
			span.Start = taken.End
		}
		if span.End > span.Start {
			left = append(left, span)
		}
	}
	return left
}
