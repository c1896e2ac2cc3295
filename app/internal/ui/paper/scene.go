// Package paper draws a stretch of a record on ECG paper, with its labels and
// a time axis, and the overview of a whole record. It knows nothing of Fyne.
//
// A frame's cost goes by its pixels, whatever the zoom and the record's
// length, and drawing one allocates nothing.
package paper

import (
	"image/color"
	"sort"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/signal"
)

// Scene is everything that a frame shows.
type Scene struct {
	Source *envelope.Source
	Lanes  []Lane
	View   Viewport
	Labels
	// Selected holds the samples of the beats to highlight, in order.
	Selected []int64
	// Clock puts the time of day on the axis, if the record has it.
	Clock bool
	// Caption names the scale and the filters, in the paper's corner.
	Caption string
}

// Lane is one lead on the paper.
type Lane struct {
	Lead  int
	Title string
	IsECG bool
}

// NewLane returns the lane of a lead, titled with all that bears on reading it.
func NewLane(record *signal.Record, lead int, inverted bool) Lane {
	info := record.Leads[lead]
	lane := Lane{Lead: lead, Title: record.LeadName(lead), IsECG: info.IsECG()}
	if !lane.IsECG && info.Units != "" {
		lane.Title += " (" + info.Units + ")"
	}
	if info.Uncalibrated {
		lane.Title += ", uncalibrated"
	}
	if inverted {
		lane.Title += ", inverted"
	}
	return lane
}

// Labels is what has been said about a record. Every list is in order of time.
type Labels struct {
	Beats Row
	// Reference is drawn beneath Beats if it has a title.
	Reference  Row
	Unreadable []signal.Span
	Flutter    []signal.Span
	// Kept are the strips kept for the report.
	Kept []Kept
}

// Kept is a stretch with a caption.
type Kept struct {
	signal.Span
	Caption string
}

// Beat is one label.
type Beat struct {
	Sample int64
	Code   signal.Code
	Class  signal.Class
	// Corrected is set when a person changed the label, Confirmed when they
	// left it as it was, and Carried when it follows from a like beat's.
	Corrected, Confirmed, Carried bool
	// Differs marks a disagreement between the two rows.
	Differs bool
	// Absent stands in where only the other row has a beat.
	Absent bool
}

// Flag is a mark that is not a beat: a rhythm, a note, a change in quality.
type Flag struct {
	Sample int64
	Text   string
}

// Row is one set of labels.
type Row struct {
	Title string
	Flags []Flag

	beats []Beat
	// From afar a row is a tick a pixel, found by search in these lists.
	byClass   [signal.ClassCount][]int64
	differing []int64
}

// Reset empties the row and keeps its memory.
func (r *Row) Reset(title string) {
	r.Title, r.Flags, r.beats, r.differing = title, r.Flags[:0], r.beats[:0], r.differing[:0]
	for class := range r.byClass {
		r.byClass[class] = r.byClass[class][:0]
	}
}

// Add appends a beat that is no earlier than the last.
func (r *Row) Add(beat Beat) {
	r.beats = append(r.beats, beat)
	if beat.Differs {
		r.differing = append(r.differing, beat.Sample)
	}
	if !beat.Absent {
		r.byClass[beat.Class] = append(r.byClass[beat.Class], beat.Sample)
	}
}

// indexAt returns the index of the first beat at or after a sample.
func (r *Row) indexAt(sample int64) int {
	return sort.Search(len(r.beats), func(i int) bool { return r.beats[i].Sample >= sample })
}

// Colors are the inks of a drawing.
type Colors struct {
	Paper, MinorGrid, MajorGrid, Trace color.NRGBA
	// Band lies behind the labels and the axis.
	Band, Rule, Text, Muted color.NRGBA
	Accent, Alarm           color.NRGBA
	Classes                 [signal.ClassCount]color.NRGBA
}
