package trace

import (
	"math"
	"slices"

	"ecgdesk/signal"
)

// Extend adds a span that starts no earlier than the last of spans, and joins
// the two if they are at most slack apart. An empty span is dropped.
func Extend(spans []signal.Span, next signal.Span, slack int64) []signal.Span {
	if next.End <= next.Start {
		return spans
	}
	if last := len(spans) - 1; last >= 0 && next.Start <= spans[last].End+slack {
		spans[last].End = max(spans[last].End, next.End)
		return spans
	}
	return append(spans, next)
}

// AtLeast drops the spans that are shorter than length.
func AtLeast(spans []signal.Span, length int64) []signal.Span {
	return slices.DeleteFunc(spans, func(span signal.Span) bool { return span.End-span.Start < length })
}

// Place returns the parts of spans that lie in core once moved by offset.
func Place(spans []signal.Span, offset int64, core signal.Span) []signal.Span {
	var placed []signal.Span
	for _, span := range spans {
		placed = Extend(placed, signal.Span{Start: max(core.Start, span.Start+offset), End: min(core.End, span.End+offset)}, 0)
	}
	return placed
}

// Flat returns the runs of at least length samples in which no step exceeds
// tolerance.
func Flat(samples []float64, tolerance float64, length int) []signal.Span {
	still := func(i int) bool {
		step := samples[i] - samples[i-1]
		return step <= tolerance && -step <= tolerance
	}
	var spans []signal.Span
	// Every long run holds one of the samples probed.
	for probe := 1; probe < len(samples); probe += max(1, length-1) {
		if !still(probe) {
			continue
		}
		start, end := probe-1, probe+1
		for start > 0 && still(start) {
			start--
		}
		for end < len(samples) && still(end) {
			end++
		}
		if end-start >= length {
			spans = append(spans, signal.Span{Start: int64(start), End: int64(end)})
			probe = end
		}
	}
	return spans
}

// Intersect returns what two ordered lists of spans share.
func Intersect(a, b []signal.Span) []signal.Span {
	var shared []signal.Span
	for len(a) > 0 && len(b) > 0 {
		shared = Extend(shared, signal.Span{Start: max(a[0].Start, b[0].Start), End: min(a[0].End, b[0].End)}, 0)
		if a[0].End < b[0].End {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return shared
}

// Subtract returns what is in the first ordered list of spans and not in the second.
func Subtract(spans, holes []signal.Span) []signal.Span {
	var rest []signal.Span
	start := int64(math.MinInt64)
	for _, hole := range holes {
		rest, start = append(rest, signal.Span{Start: start, End: hole.Start}), hole.End
	}
	return Intersect(spans, append(rest, signal.Span{Start: start, End: math.MaxInt64}))
}
