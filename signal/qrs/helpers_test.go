package qrs_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/synth"
)

// recording is synthetic ECG that a test can damage.
type recording struct {
	rate  float64
	leads [][]float64
	beats []int64
}

// generate adds the slight noise and drift that every real recording has.
func generate(config synth.Config) *recording {
	if config.Rate == 0 {
		config.Rate = 360
	}
	if config.Noise == 0 {
		config.Noise, config.Wander = 0.01, 0.1
	}
	leads, marks := synth.Samples(config)
	return &recording{config.Rate, leads, signal.Positions(signal.Beats(marks))}
}

func (r *recording) record() *signal.Record { return signal.FromSamples(r.rate, nil, r.leads...) }

func (r *recording) span(from, to float64) signal.Span {
	return signal.Span{Start: int64(from * r.rate), End: int64(to * r.rate)}
}

// replace sets every sample of a stretch of some leads.
func (r *recording) replace(span signal.Span, leads [][]float64, value func() float64) {
	for _, samples := range leads {
		for i := span.Start; i < span.End; i++ {
			samples[i] = value()
		}
	}
}

// lose replaces a stretch of every lead, and its beats with it.
func (r *recording) lose(span signal.Span, value func() float64) {
	r.replace(span, r.leads, value)
	r.beats = slices.DeleteFunc(r.beats, span.Contains)
}

// between returns the stretch from one quiet moment after a beat to another.
func (r *recording) between(from, to float64) signal.Span {
	quietAfter := func(sample int64) int64 {
		next, _ := slices.BinarySearch(r.beats, sample)
		return (2*r.beats[next] + 3*r.beats[next+1]) / 5
	}
	span := r.span(from, to)
	return signal.Span{Start: quietAfter(span.Start), End: quietAfter(span.End)}
}

// edges returns the samples within reach of either end of a span.
func edges(span signal.Span, reach float64) []signal.Span {
	return []signal.Span{{Start: span.Start - int64(reach), End: span.Start + int64(reach)}, {Start: span.End - int64(reach), End: span.End + int64(reach)}}
}

func constant(value float64) func() float64 { return func() float64 { return value } }

func whiteNoise(deviation float64) func() float64 {
	random := rand.New(rand.NewPCG(5, 5))
	return func() float64 { return deviation * random.NormFloat64() }
}

// flicker is noise of some bits, rounded to whole ones. Memory, from 0 to 1, is
// how much each sample takes after the last.
func flicker(bits, memory, millivoltsPerBit float64) func() float64 {
	fresh, value := whiteNoise(bits*math.Sqrt(1-memory*memory)), 0.0
	return func() float64 {
		value = memory*value + fresh()
		return millivoltsPerBit * math.Round(value)
	}
}

type detector func(testing.TB, *signal.Record) qrs.Detection

func multiLead(tb testing.TB, record *signal.Record) qrs.Detection {
	tb.Helper()
	found, err := qrs.MultiLead(context.Background(), record, record.ECGLeads(), nil)
	return checked(tb, record, found, err)
}

func panTompkins(tb testing.TB, record *signal.Record) qrs.Detection {
	tb.Helper()
	lead, _ := record.DefaultLead()
	found, err := qrs.PanTompkins(context.Background(), record, lead, nil)
	return checked(tb, record, found, err)
}

func withBoth(t *testing.T, test func(*testing.T, detector)) {
	t.Run("MultiLead", func(t *testing.T) { test(t, multiLead) })
	t.Run("PanTompkins", func(t *testing.T) { test(t, panTompkins) })
}

// checked holds every result to what callers rely on.
func checked(tb testing.TB, record *signal.Record, found qrs.Detection, err error) qrs.Detection {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
	for i, beat := range found.Beats {
		here := signal.Span{Start: beat, End: beat + 1}
		if beat < 0 || beat >= record.Length || i > 0 && beat <= found.Beats[i-1] || here.Overlaps(found.Unreadable) || here.Overlaps(found.Flutter) {
			tb.Fatalf("the beat at %d is out of order, outside the record or inside a span", beat)
		}
	}
	for _, spans := range [][]signal.Span{found.Unreadable, found.Flutter} {
		for i, span := range spans {
			if span.Start < 0 || span.End > record.Length || span.End <= span.Start || i > 0 && span.Start <= spans[i-1].End {
				tb.Fatalf("span %v is empty, out of order or outside the record", span)
			}
		}
	}
	return found
}

// mismatches pairs beats that are at most window samples apart, and returns the rest.
func mismatches(want, got []int64, window int64) (missed, extra []int64) {
	for len(want) > 0 && len(got) > 0 {
		switch {
		case want[0] < got[0]-window:
			missed, want = append(missed, want[0]), want[1:]
		case got[0] < want[0]-window:
			extra, got = append(extra, got[0]), got[1:]
		default:
			want, got = want[1:], got[1:]
		}
	}
	return append(missed, want...), append(extra, got...)
}

// expectBeats wants one mark within 30 ms of each beat, and no other.
func (r *recording) expectBeats(t *testing.T, found qrs.Detection, except ...signal.Span) {
	t.Helper()
	excused := func(beat int64) bool { return signal.Span{Start: beat, End: beat + 1}.Overlaps(except) }
	missed, extra := mismatches(r.beats, found.Beats, int64(math.Round(0.03*r.rate)))
	missed, extra = slices.DeleteFunc(missed, excused), slices.DeleteFunc(extra, excused)
	if len(missed)+len(extra) > 0 {
		t.Errorf("of %d beats, %d are missed %v and %d are extra %v",
			len(r.beats), len(missed), missed[:min(5, len(missed))], len(extra), extra[:min(5, len(extra))])
	}
}

// expectSpans wants the spans, each end to within 1.5 s.
func (r *recording) expectSpans(t *testing.T, kind string, got []signal.Span, want ...signal.Span) {
	t.Helper()
	near := func(a, b signal.Span) bool {
		return math.Abs(float64(a.Start-b.Start)) <= 1.5*r.rate && math.Abs(float64(a.End-b.End)) <= 1.5*r.rate
	}
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%d %s spans %v, want %v", len(got), kind, got[:min(5, len(got))], want)
	}
}

// expectClean wants every beat, and no span of either kind.
func (r *recording) expectClean(t *testing.T, found qrs.Detection) {
	t.Helper()
	r.expectBeats(t, found)
	r.expectSpans(t, "unreadable", found.Unreadable)
	r.expectSpans(t, "flutter", found.Flutter)
}
