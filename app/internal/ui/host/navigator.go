package host

import (
	"slices"
	"strings"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

// Navigator is where the user is in the record, and what they have chosen.
type Navigator interface {
	// Viewport is the stretch that the Trace view shows.
	Viewport() paper.Viewport
	SetViewport(viewport paper.Viewport)
	Display() Display
	SetDisplay(display Display)
	// Filtered returns the record as the display's filters show it.
	Filtered() *signal.Record

	Selection() Selection
	// Select makes N, S, V, F and Q relabel these beats, in whatever view.
	Select(selection Selection)
	// GoTo shows a stretch in the Trace view. For an empty one, it puts the
	// cursor at its start, and on a beat if one is that near.
	GoTo(span signal.Span)
	// Visit goes to one stop of a tour, whose others are then a key away. Of a
	// tour with no stops it only says so. The zero Tour ends the one before.
	Visit(tour Tour, stop int)
	// Tour returns the tour and the stop last visited.
	Tour() (Tour, int)
}

// Display is how the signals are shown. Its slices are never changed in place.
type Display struct {
	// Leads are the indexes of those that show, in order.
	Leads    []int
	Filters  filter.Settings
	Denoised bool
	// Clock asks for the time of day, where the record has it.
	Clock bool
}

// FirstLeads returns the leads that show when a record opens: its ECG, and
// its other signals too unless they are many, as in a sleep study.
func FirstLeads(record *signal.Record) []int {
	const mostLeads, mostOthers = 16, 5
	leads := record.ECGLeads()
	if len(leads) == 0 || len(record.Leads) <= min(mostLeads, len(leads)+mostOthers) {
		leads = make([]int, len(record.Leads))
		for i := range leads {
			leads[i] = i
		}
	}
	return leads[:min(len(leads), mostLeads)]
}

// Describe names the filters, as in "wavelet denoised, mains 50 Hz".
func (d Display) Describe(record *signal.Record) string {
	const denoised = "wavelet denoised"
	if !d.Denoised {
		return d.Filters.Describe(record)
	}
	text := denoised
	for part := range strings.SplitSeq(d.Filters.Describe(record), ", ") {
		if part != (filter.Settings{}).Describe(record) {
			text += ", " + part
		}
	}
	return text
}

// Time prints a sample's time as the axis shows it.
func (d Display) Time(record *signal.Record, sample int64, decimals int) string {
	if d.Clock {
		return timetext.ClockAndDay(record, record.SecondsAt(sample), decimals)
	}
	return timetext.Format(record.SecondsAt(sample), decimals)
}

// NoCursor is the cursor of a selection that has none.
const NoCursor = -1

// Selection is what the next edit applies to. Beats are named by their samples.
type Selection struct {
	// Cursor is a sample. The beat that lies exactly there is the selected beat.
	Cursor int64
	// Beats, in order of time, take the place of the selected beat in an edit.
	Beats []int64
	// Range is the stretch that was swept to select them, if one was.
	Range signal.Span
}

// At returns the selection of one beat or moment.
func At(sample int64) Selection { return Selection{Cursor: sample} }

// Several returns the selection of some beats, in any order, with the cursor
// on the earliest.
func Several(samples []int64) Selection {
	if len(samples) == 0 {
		return At(NoCursor)
	}
	beats := slices.Sorted(slices.Values(samples))
	return Selection{Cursor: beats[0], Beats: beats}
}

// Swept returns the selection of the beats between two samples, both included.
func Swept(labels *review.Labels, anchor, cursor int64) Selection {
	span := signal.Span{Start: min(anchor, cursor), End: max(anchor, cursor) + 1}
	return Selection{Cursor: cursor, Beats: review.Samples(labels.Within(span)), Range: span}
}

// HasRange reports whether a stretch is selected.
func (s Selection) HasRange() bool { return s.Range.End > s.Range.Start }

// Beat returns the index of the selected beat, if the cursor is on one.
func (s Selection) Beat(labels *review.Labels) (int, bool) {
	i, ok := labels.Nearest(s.Cursor)
	return i, ok && labels.Beats[i].Sample == s.Cursor
}

// Targets returns the beats that an edit applies to.
func (s Selection) Targets(labels *review.Labels) []int64 {
	if _, onBeat := s.Beat(labels); onBeat && len(s.Beats) == 0 {
		return []int64{s.Cursor}
	}
	return s.Beats
}

// Moved returns the selection with each sample passed through to. Its stretch
// grows to hold the beats at its ends.
func (s Selection) Moved(to func(sample int64) int64) Selection {
	moved := Selection{Cursor: to(s.Cursor), Range: s.Range}
	for _, sample := range s.Beats {
		moved.Beats = append(moved.Beats, to(sample))
	}
	slices.Sort(moved.Beats)
	if moved.Beats = slices.Compact(moved.Beats); s.HasRange() {
		first, last := s.Range.Start, s.Range.End-1
		if len(moved.Beats) > 0 {
			first, last = min(to(first), moved.Beats[0]), max(to(last), moved.Beats[len(moved.Beats)-1])
		}
		moved.Range = signal.Span{Start: first, End: last + 1}
	}
	return moved
}

// Among returns the selection with the beats that its stretch holds now, or
// else without those that have gone.
func (s Selection) Among(labels *review.Labels) Selection {
	if s.HasRange() {
		s.Beats = review.Samples(labels.Within(s.Range))
		return s
	}
	s.Beats = slices.DeleteFunc(slices.Clone(s.Beats), func(sample int64) bool {
		_, present := At(sample).Beat(labels)
		return !present
	})
	return s
}

// Tour is a list of places, such as the beats of a matrix cell or the pauses.
type Tour struct {
	// Title says what the stops are, as in "V beats called N".
	Title string
	Stops []signal.Span
}

// Moved returns the tour with the ends of each stop passed through to.
func (t Tour) Moved(to func(sample int64) int64) Tour {
	t.Stops = slices.Clone(t.Stops)
	for i, stop := range t.Stops {
		t.Stops[i] = signal.Span{Start: to(stop.Start), End: to(stop.End)}
	}
	return t
}

// BeatTour returns the tour of some beats.
func BeatTour(title string, samples []int64) Tour {
	stops := make([]signal.Span, len(samples))
	for i, sample := range samples {
		stops[i] = Moment(sample)
	}
	return Tour{title, stops}
}

// Moment returns the empty stretch at a sample.
func Moment(sample int64) signal.Span { return signal.Span{Start: sample, End: sample} }
