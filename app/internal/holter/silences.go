package holter

import (
	"context"
	"slices"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/qrs"
)

const (
	// longestUnseenPause is the most seconds that count as a pause on beat
	// times alone. A longer gap is more often a break in the labels.
	longestUnseenPause = 10
	// flutterSlack is the longest break, in seconds, within one episode.
	flutterSlack = 1
	// ownBeat is how near to a label, in seconds, the detector's mark is that beat or its T wave.
	ownBeat = 0.45
)

// The remarks on stretches without beats.
const (
	unseenNote     = "from beat times alone, with no signal to confirm it"
	doubtedNote    = "the model labels beats here, but the multi-lead detector finds none"
	unlabelledNote = "the signal shows beats that the labels lack"
)

// explainSilences turns flutter, and every stretch without beats that is as
// long as a pause, into events.
func (e *Examiner) explainSilences(ctx context.Context, f *Findings) error {
	silences := f.silences(review.Samples(f.Beats))
	seen, err := e.secondLook(ctx, f, silences)
	if err != nil {
		return err
	}
	flutter := f.flutter(seen.Flutter, silences)
	for _, span := range flutter {
		f.Events = append(f.Events, Event{Kind: PossibleVF, Span: span})
	}
	unreadable := slices.Clone(within(f.Labels.Unreadable, f.Whole.Span))
	doubted := f.doubtedStretches(seen)
	for _, silence := range signal.Union(-1, silences, doubted) {
		kind, note := NoBeats, doubtedNote
		if !silence.Overlaps(doubted) {
			kind, note = f.judge(silence, seen)
		}
		if kind == Pause && !silence.Overlaps(flutter) {
			f.Events = append(f.Events, Event{Kind: Pause, Span: silence, Note: note})
			continue
		}
		for _, part := range without([]signal.Span{silence}, flutter) {
			if f.longAsPause(part) {
				f.Events, unreadable = append(f.Events, Event{Kind: NoBeats, Span: part, Note: note}), append(unreadable, part)
			}
		}
	}
	f.Unreadable = without(signal.Union(0, unreadable), flutter)
	f.breaks = signal.Union(0, f.Unreadable, flutter)
	return nil
}

func (f *Findings) longAsPause(span signal.Span) bool {
	return f.Seconds(span) >= f.Thresholds.PauseSeconds-1e-9
}

// silences returns the long stretches between beats, and before and after them all.
func (f *Findings) silences(beats []int64) []signal.Span {
	var silences []signal.Span
	from := int64(0)
	for _, to := range append(slices.Clip(beats), f.Whole.End) {
		if span := (signal.Span{Start: from, End: to}); f.longAsPause(span) {
			silences = append(silences, span)
		}
		from = to
	}
	return silences
}

// doubtedStretches returns the silences that a model's own detector filled with
// beats. Pan-Tompkins finds some in any noise, which may hide asystole.
func (f *Findings) doubtedStretches(seen qrs.Detection) []signal.Span {
	if f.Labels.Source.Model == "" || len(seen.Beats)+len(seen.Unreadable) == 0 {
		return nil
	}
	margin := f.Record.SampleAt(ownBeat)
	doubted := slices.DeleteFunc(f.silences(seen.Beats), func(silence signal.Span) bool {
		inside := f.Labels.Within(signal.Span{Start: silence.Start + margin, End: silence.End - margin})
		return len(inside) == 0 || slices.ContainsFunc(inside, func(beat review.Beat) bool { return beat.Origin.ByPerson() })
	})
	// The two detectors mark a beat a little apart, and the intervals beyond must stay whole.
	for i := range doubted {
		for _, end := range []*int64{&doubted[i].Start, &doubted[i].End} {
			if nearest, _ := f.Labels.Nearest(*end); max(f.Labels.Beats[nearest].Sample-*end, *end-f.Labels.Beats[nearest].Sample) < margin {
				*end = f.Labels.Beats[nearest].Sample
			}
		}
	}
	return doubted
}

// flutter joins what the labels mark with what the detector saw in silences that they leave unexplained.
func (f *Findings) flutter(seen, silences []signal.Span) []signal.Span {
	unmarked := slices.DeleteFunc(slices.Clone(silences), func(silence signal.Span) bool {
		return !slices.ContainsFunc(without([]signal.Span{silence}, f.Labels.Flutter), f.longAsPause)
	})
	seen = without(seen, without([]signal.Span{f.Whole.Span}, unmarked))
	return within(signal.Union(f.Record.SampleAt(flutterSlack), f.Labels.Flutter, seen), f.Whole.Span)
}

// judge tells a pause, which lies between two beats on a readable signal, from the rest.
func (f *Findings) judge(silence signal.Span, seen qrs.Detection) (Kind, string) {
	if len(f.Beats) == 0 || silence.Start < f.Beats[0].Sample || silence.End == f.Whole.End || silence.Overlaps(f.Labels.Unreadable) {
		return NoBeats, ""
	}
	if f.Labels.Source.Detector == method.MultiLead {
		return Pause, ""
	}
	count := func(margin float64) int {
		first, _ := slices.BinarySearch(seen.Beats, silence.Start-f.Record.SampleAt(margin))
		end, _ := slices.BinarySearch(seen.Beats, silence.End+f.Record.SampleAt(margin))
		return end - first
	}
	// A signal that shows no beat anywhere near says nothing about the labels.
	switch blind := count(lookMargin) == 0; {
	case blind && f.Seconds(silence) <= longestUnseenPause:
		return Pause, unseenNote
	case blind:
		return NoBeats, unseenNote
	case silence.Overlaps(seen.Unreadable):
		return NoBeats, ""
	case count(-ownBeat) > 0 && !f.judgedByPerson(silence):
		return NoBeats, unlabelledNote
	default:
		return Pause, ""
	}
}

// judgedByPerson reports whether a person has confirmed or set both beats around a silence.
func (f *Findings) judgedByPerson(silence signal.Span) bool {
	i := f.firstBeatFrom(silence.End)
	return f.Beats[i-1].Origin.ByPerson() && f.Beats[i].Origin.ByPerson()
}

// lookMargin is the signal to either side of a silence, in seconds, from which
// the detector learns what this patient's beats look like.
const lookMargin = 60

// secondLook runs the multi-lead detector, which tells noise and flutter from
// a pause, where the labels come from something else.
func (e *Examiner) secondLook(ctx context.Context, f *Findings, silences []signal.Span) (seen qrs.Detection, err error) {
	input, unfit := analysis.NewInput(e.record, "")
	if f.Labels.Source.Detector == method.MultiLead || unfit != nil {
		return seen, nil // With no ECG to look at, a silence is judged from beat times alone.
	}
	if f.Labels.Source.Model != "" {
		silences = []signal.Span{f.Whole.Span}
	}
	// Whole minutes keep a stretch the same, and remembered, when a beat is nudged.
	minute := max(1, e.record.SampleAt(lookMargin))
	stretches := make([]signal.Span, len(silences))
	for i, silence := range silences {
		stretches[i] = signal.Span{Start: (silence.Start/minute - 1) * minute, End: (silence.End/minute + 2) * minute}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, stretch := range within(signal.Union(0, stretches), signal.Span{End: e.record.Length}) {
		look, known := e.looks[stretch]
		if !known {
			if look, err = qrs.MultiLead(ctx, formats.Excerpt(input.Record, stretch), input.Leads, nil); err != nil {
				return seen, err
			}
			e.looks[stretch] = look
		}
		for _, beat := range look.Beats {
			seen.Beats = append(seen.Beats, beat+stretch.Start)
		}
		seen.Unreadable = appendShifted(seen.Unreadable, look.Unreadable, stretch.Start)
		seen.Flutter = appendShifted(seen.Flutter, look.Flutter, stretch.Start)
	}
	return seen, nil
}

func appendShifted(to, spans []signal.Span, by int64) []signal.Span {
	for _, span := range spans {
		to = append(to, signal.Span{Start: span.Start + by, End: span.End + by})
	}
	return to
}
