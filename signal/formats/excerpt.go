package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"ecgdesk/signal"
)

// Excerpt returns a view of some leads over a span of a record, which starts
// at time 0. The span and the leads must be the record's; with no leads given
// it has them all. Closing the view leaves the record open.
func Excerpt(record *signal.Record, span signal.Span, leads ...int) *signal.Record {
	if len(leads) == 0 {
		for i := range record.Leads {
			leads = append(leads, i)
		}
	}
	view := *record
	view.Length, view.Leads, view.Marks = span.End-span.Start, nil, nil
	view.Start = record.Start.Add(time.Duration(math.Round(record.SecondsAt(span.Start)*1e6)) * time.Microsecond)
	samples := &excerptSource{record: record, leads: leads}
	for _, i := range leads {
		lead := record.Leads[i]
		at := func(sample int64) int64 {
			return min(lead.Samples, int64(math.Round(record.SecondsAt(sample)*lead.Rate)))
		}
		start, end := at(span.Start), at(span.End)
		if span.End >= record.Length {
			end = lead.Samples
		}
		lead.Samples = end - start
		view.Leads, samples.starts = append(view.Leads, lead), append(samples.starts, start)
	}
	if record.Source != nil {
		view.Source = samples
	}
	return &view
}

type excerptSource struct {
	record *signal.Record
	leads  []int
	starts []int64
}

func (s *excerptSource) ReadSamples(lead int, start int64, dst []float64) error {
	return s.record.Read(s.leads[lead], s.starts[lead]+start, dst)
}

func (*excerptSource) Close() error { return nil }

// SpanOf returns the span of a record that starts at from seconds and lasts
// for length, or to the record's end if that comes first or length is 0.
func SpanOf(record *signal.Record, from, length float64) (signal.Span, error) {
	if from < 0 || from > 0 && record.SampleAt(min(from, record.Seconds())) >= record.Length {
		return signal.Span{}, fmt.Errorf("%s lasts %.6g s, so nothing starts at %.6g s; choose an earlier time", record.Name, record.Seconds(), from)
	}
	span := signal.Span{Start: record.SampleAt(from), End: record.Length}
	if length > 0 && from+length < record.Seconds() {
		span.End = min(span.End, span.Start+max(1, record.SampleAt(length)))
	}
	return span, nil
}

// excerptMarks returns the marks of a span, timed from its start. The rhythm,
// signal quality and flutter in force there are marked at its first sample.
func excerptMarks(marks []signal.Annotation, span signal.Span) []signal.Annotation {
	var before, within []signal.Annotation
	for _, mark := range marks {
		if span.Contains(mark.Sample) {
			mark.Sample -= span.Start
			within = append(within, mark)
		} else if kind := stateKind(mark); kind != 0 && mark.Sample < span.Start {
			before = slices.DeleteFunc(before, func(earlier signal.Annotation) bool { return stateKind(earlier) == kind })
			if mark.Sample = 0; mark.Code != signal.CodeFlutterOff && (mark.Code != signal.CodeNoise || mark.Subtype != 0) {
				before = append(before, mark)
			}
		}
	}
	return append(before, within...)
}

// stateKind is the same for marks that end each other's state, and 0 for the rest.
func stateKind(mark signal.Annotation) signal.Code {
	switch mark.Code {
	case signal.CodeRhythm, signal.CodeNoise:
		return mark.Code
	case signal.CodeFlutterOn, signal.CodeFlutterOff:
		return signal.CodeFlutterOn
	default:
		return 0
	}
}

// withoutFreeText drops notes, which may name a patient, but keeps rhythms.
func withoutFreeText(marks []signal.Annotation) []signal.Annotation {
	var kept []signal.Annotation
	for _, mark := range marks {
		if mark.Code != signal.CodeRhythm || !strings.HasPrefix(mark.Note, "(") || strings.Contains(mark.Note, " ") {
			mark.Note = ""
		}
		if mark.Code != signal.CodeNote {
			kept = append(kept, mark)
		}
	}
	return kept
}
