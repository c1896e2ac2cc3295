package holter

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"ecgdesk/app/internal/holter/af"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

// The notes of WFDB's rhythm marks.
const (
	afNote    = "(AFIB"
	sinusNote = "(N"
)

// markReach is how many seconds before an AF episode a person's mark still rules it out.
const markReach = 10

func (f *Findings) findAF() error {
	model, err := af.BuiltIn()
	if err != nil {
		return err
	}
	beats := make([]signal.Beat, len(f.Beats))
	for i, beat := range f.Beats {
		beats[i] = signal.Beat{Sample: beat.Sample, Class: beat.Class}
	}
	for _, episode := range f.overruled(model.Find(beats, f.breaks, f.Record.Rate)) {
		if f.Seconds(episode) < f.Thresholds.AFSeconds {
			continue
		}
		period := f.summarise(episode)
		f.Events = append(f.Events, Event{Kind: AF, Span: episode, Beats: period.Beats(), Rate: period.Mean})
		f.fibrillation = append(f.fibrillation, episode)
	}
	return nil
}

// overruled applies the rhythm marks that a person added. AF lasts from such a
// mark to their next. Any other mark ends only the episode at hand, so that it
// cannot hide one hours later.
func (f *Findings) overruled(episodes []signal.Span) []signal.Span {
	marks := slices.DeleteFunc(slices.Clone(f.Labels.Others), func(mark review.Mark) bool {
		return mark.Code != signal.CodeRhythm || !mark.Origin.ByPerson()
	})
	var added, ruledOut []signal.Span
	for i, mark := range marks {
		span := signal.Span{Start: mark.Sample, End: f.Whole.End}
		if i+1 < len(marks) {
			span.End = marks[i+1].Sample
		}
		if note := strings.ToUpper(strings.Trim(mark.Note, "\x00 (")); note == afNote[1:] || note == "AF" {
			added = append(added, span)
		} else if next := within(episodes, span); len(next) > 0 && next[0].Start <= mark.Sample+f.Record.SampleAt(markReach) {
			ruledOut = append(ruledOut, next[0])
		}
	}
	return signal.Union(0, without(episodes, ruledOut), added)
}

// RuleOutAF marks an episode as sinus rhythm, as one step of the review.
func RuleOutAF(r *review.Review, episode Event) error {
	for _, mark := range r.Labels().Others {
		if mark.Sample == episode.Start && mark.Code == signal.CodeRhythm && mark.Origin.ByPerson() {
			return r.DeleteMark(mark.Annotation)
		}
	}
	return r.AddMark(signal.Annotation{Sample: episode.Start, Code: signal.CodeRhythm, Note: sinusNote})
}

// findBradycardia joins the windows whose mean rate is low, and trims each
// stretch to its first and last slow interval.
func (f *Findings) findBradycardia() {
	const fewestIntervals = 3
	// These spans count beats, not samples.
	var slow []signal.Span
	f.eachWindow(f.Thresholds.BradySeconds, func(first, last int) {
		if f.meanRate(first, last) < f.Thresholds.BradyRate {
			slow = append(slow, signal.Span{Start: int64(first), End: int64(last)})
		}
	})
	for _, stretch := range signal.Union(-1, slow) {
		first, last := int(stretch.Start), int(stretch.End)
		for first < last && f.meanRate(first, first+1) >= f.Thresholds.BradyRate {
			first++
		}
		for first < last && f.meanRate(last-1, last) >= f.Thresholds.BradyRate {
			last--
		}
		if last-first >= fewestIntervals && f.Seconds(f.between(first, last)) >= f.Thresholds.BradySeconds {
			f.Events = append(f.Events, f.beatEvent(Bradycardia, first, last))
		}
	}
}

// readDiary takes the notes in the recording's own file and among the labels.
func (f *Findings) readDiary(ownMarks []signal.Annotation) {
	marks := slices.Clone(ownMarks)
	for _, mark := range f.Labels.Others {
		marks = append(marks, mark.Annotation)
	}
	seen := map[Event]bool{}
	for _, mark := range marks {
		if mark.Code != signal.CodeNote || !f.Whole.Contains(mark.Sample) || strings.HasPrefix(mark.Note, "## ") {
			continue
		}
		event := Event{Kind: Diary, Span: signal.Span{Start: mark.Sample, End: mark.Sample}, Note: noteText(mark.Note)}
		if !seen[event] {
			seen[event], event.Rate = true, f.rateAt(mark.Sample)
			f.Events = append(f.Events, event)
		}
	}
}

// noteText returns a note's stored bytes as one line of text, reading them as Windows-1252 if they are not UTF-8.
func noteText(note string) string {
	if !utf8.ValidString(note) {
		note, _ = charmap.Windows1252.NewDecoder().String(note)
	}
	return strings.Join(strings.FieldsFunc(note, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }), " ")
}
