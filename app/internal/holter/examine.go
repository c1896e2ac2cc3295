package holter

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
)

// longestDays bounds the hourly table.
const longestDays = 100

// Findings is what the labels show at one moment. It never changes.
type Findings struct {
	Record     *signal.Record
	Labels     *review.Labels
	Thresholds Thresholds
	// Whole sums up the record, which ends at its last beat if it states no length.
	Whole Period
	// Events are worst first.
	Events []Event
	HRV    HRV

	// Beats are those within the record. RR holds the interval in seconds that
	// ends at each, and is NaN where none can be measured.
	Beats []review.Beat
	RR    []float64
	// LongestRR is the longest of them, from beat to beat. It is empty if there is none.
	LongestRR signal.Span
	// Unreadable is where no rhythm can be told, in order of time.
	Unreadable []signal.Span

	// breaks are the stretches that no interval crosses.
	breaks       []signal.Span
	fibrillation []signal.Span
	rates        []Reading
	spans        [KindCount][]signal.Span
}

// Examiner examines one record's labels, again after each correction. It is
// safe for concurrent use.
type Examiner struct {
	record *signal.Record
	// ownMarks are read once, and only when findings are asked for.
	ownMarks func() ([]signal.Annotation, error)
	mu       sync.Mutex
	// looks remembers what the detector saw in stretches of the signal.
	looks map[signal.Span]qrs.Detection
}

// NewExaminer returns the examiner of a record, which need have no signal.
func NewExaminer(record *signal.Record) *Examiner {
	ownMarks := sync.OnceValues(func() ([]signal.Annotation, error) { return recording.OwnMarks(record) })
	return &Examiner{record: record, ownMarks: ownMarks, looks: map[signal.Span]qrs.Detection{}}
}

// Examine returns the findings. Of the labels' rhythm marks it uses only those
// that a person added in the review.
func (e *Examiner) Examine(ctx context.Context, labels *review.Labels, thresholds Thresholds) (*Findings, error) {
	if err := thresholds.Check(); err != nil {
		return nil, err
	}
	f := &Findings{Record: e.record, Labels: labels, Thresholds: thresholds}
	f.takeBeats()
	if f.Seconds(f.Whole.Span) > longestDays*86400 {
		return nil, fmt.Errorf("%s lasts more than %d days, which is the limit of a review; check its rate and length", recording.Title(e.record), longestDays)
	}
	if err := e.explainSilences(ctx, f); err != nil {
		return nil, err
	}
	f.measureIntervals()
	if err := f.findAF(); err != nil {
		return nil, err
	}
	f.findEctopy()
	f.findBradycardia()
	ownMarks, err := e.ownMarks()
	if err != nil {
		return nil, err
	}
	f.readDiary(ownMarks)
	f.orderEvents()
	f.Whole = f.summarise(f.Whole.Span)
	f.HRV = f.measureHRV()
	return f, ctx.Err()
}

func (f *Findings) takeBeats() {
	f.Whole.End = f.Record.Length
	if beats := f.Labels.Beats; f.Whole.End == 0 && len(beats) > 0 {
		f.Whole.End = beats[len(beats)-1].Sample + 1
	}
	// A file may mark one beat once for each lead.
	f.Beats = slices.CompactFunc(slices.Clone(f.Labels.Within(f.Whole.Span)), func(a, b review.Beat) bool { return a.Sample == b.Sample })
}

func (f *Findings) measureIntervals() {
	f.RR = make([]float64, len(f.Beats))
	for i := range f.RR {
		if i == 0 || f.between(i-1, i).Overlaps(f.breaks) {
			f.RR[i] = math.NaN()
			continue
		}
		if f.RR[i] = f.Seconds(f.between(i-1, i)); f.RR[i] > f.Seconds(f.LongestRR) {
			f.LongestRR = f.between(i-1, i)
		}
	}
	f.eachWindow(rateWindow, func(first, last int) {
		f.rates = append(f.rates, Reading{f.between(first, last), f.meanRate(first, last)})
	})
}

func (f *Findings) orderEvents() {
	for _, event := range f.Events {
		f.spans[event.Kind] = append(f.spans[event.Kind], event.Span)
	}
	for _, spans := range f.spans {
		slices.SortFunc(spans, byStart)
	}
	slices.SortStableFunc(f.Events, worstFirst)
}

// Seconds returns the length of a span.
func (f *Findings) Seconds(span signal.Span) float64 {
	return f.Record.SecondsAt(span.End - span.Start)
}

func (f *Findings) between(first, last int) signal.Span {
	return signal.Span{Start: f.Beats[first].Sample, End: f.Beats[last].Sample}
}

func (f *Findings) meanRate(first, last int) float64 {
	return 60 * float64(last-first) * f.Record.Rate / float64(f.Beats[last].Sample-f.Beats[first].Sample)
}

// beatEvent returns the event that some beats make.
func (f *Findings) beatEvent(kind Kind, first, last int) Event {
	return Event{Kind: kind, Span: f.between(first, last), Beats: last - first + 1, Rate: f.meanRate(first, last)}
}

// eachWindow visits, for each beat, the fewest unbroken intervals from it that
// last so many seconds.
func (f *Findings) eachWindow(seconds float64, visit func(first, last int)) {
	last := 0
	for first := range f.Beats {
		last = max(last, first)
		for f.Seconds(f.between(first, last)) < seconds && last+1 < len(f.Beats) && !math.IsNaN(f.RR[last+1]) {
			last++
		}
		if f.Seconds(f.between(first, last)) >= seconds {
			visit(first, last)
		}
	}
}

// CheckBeats returns the reason why there can be no report, or nil.
func (f *Findings) CheckBeats() error {
	switch flutter := signal.TotalLength(f.spans[PossibleVF]); {
	case len(f.Beats) > 0:
		return nil
	case flutter > 0:
		return fmt.Errorf("%s has no beats to report on, but %s of possible VT or VF; check the trace at once",
			recording.Title(f.Record), Duration(f.Record.SecondsAt(flutter)))
	default:
		return fmt.Errorf("%s has no beats to report on, by %s; check the trace for a lead that is off or asystole, or choose other labels",
			recording.Title(f.Record), f.Labels.Source)
	}
}
