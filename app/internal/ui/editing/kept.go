package editing

import (
	"slices"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/paper"
)

// LineSeconds is the strip that fills one line of the report.
const LineSeconds = 7

// DescribeStrip gives a strip's length and place, as in "7 s from 1:30".
func DescribeStrip(h host.Host, strip holter.Strip) string {
	return paper.Significant(h.Record().SecondsAt(strip.Span.End-strip.Span.Start)) + " s from " + h.Display().Time(h.Record(), strip.Span.Start, 0)
}

// KeepStrip adds a strip to those for the report.
func KeepStrip(h host.Host, strip holter.Strip) {
	setStrips(h, append(holter.KeptStrips(h.Labels()), strip), "Kept "+DescribeStrip(h, strip)+" for the report")
}

// DropStrip drops the first kept strip that matches, and reports whether there was one.
func DropStrip(h host.Host, matches func(holter.Strip) bool) bool {
	strips := holter.KeptStrips(h.Labels())
	i := slices.IndexFunc(strips, matches)
	if i >= 0 {
		setStrips(h, slices.Delete(strips, i, i+1), "Dropped a kept strip")
	}
	return i >= 0
}

func setStrips(h host.Host, strips []holter.Strip, description string) {
	Apply(h, func(r *review.Review) error { return holter.SetKeptStrips(r, strips, description) })
}
