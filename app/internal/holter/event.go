package holter

import (
	"cmp"
	"slices"

	"ecgdesk/signal"
)

// Kind is a kind of event.
type Kind int

// The kinds, worst first.
const (
	PossibleVF Kind = iota
	VT
	Pause
	NoBeats
	AF
	SVT
	Bradycardia
	VRun
	SRun
	VCouplet
	VBigeminy
	VTrigeminy
	SCouplet
	SBigeminy
	STrigeminy
	Diary
	KindCount
)

// A tachycardia shares its key with the slower runs, since it is a run too.
var kinds = [KindCount]struct{ key, title string }{
	PossibleVF:  {"possible_vt_vf", "Possible VT or VF, check"},
	VT:          {"v_run", "Ventricular tachycardia"},
	Pause:       {"pause", "Pause"},
	NoBeats:     {"no_beats", "No beats: lead off or asystole, check"},
	AF:          {"af", "Atrial fibrillation"},
	SVT:         {"s_run", "Supraventricular tachycardia"},
	Bradycardia: {"bradycardia", "Bradycardia"},
	VRun:        {"v_run", "Other ventricular run"},
	SRun:        {"s_run", "Other supraventricular run"},
	VCouplet:    {"v_couplet", "Ventricular couplet"},
	VBigeminy:   {"v_bigeminy", "Ventricular bigeminy"},
	VTrigeminy:  {"v_trigeminy", "Ventricular trigeminy"},
	SCouplet:    {"s_couplet", "Supraventricular couplet"},
	SBigeminy:   {"s_bigeminy", "Supraventricular bigeminy"},
	STrigeminy:  {"s_trigeminy", "Supraventricular trigeminy"},
	Diary:       {"diary", "Diary or event mark"},
}

// Key names the kind in JSON and CSV.
func (k Kind) Key() string { return kinds[k].key }

func (k Kind) String() string { return kinds[k].title }

// Urgent reports whether the kind must be looked at before a report is signed.
func (k Kind) Urgent() bool { return k <= NoBeats }

// Event is something that happened. One made of beats runs from its first beat
// to its last, and a pause from the beat before it to the beat after.
type Event struct {
	Kind Kind
	signal.Span
	// Beats and their mean Rate are 0 where they do not apply.
	Beats int
	Rate  float64
	// FastBeats is the most beats in a row of a run that make a tachycardia, at FastRate.
	FastBeats int
	FastRate  float64
	// Note is a diary's text, or a remark on how far the event can be trusted.
	Note string
}

func (e Event) length() int64 { return e.End - e.Start }

func worstFirst(a, b Event) int {
	if a.Kind != b.Kind {
		return cmp.Compare(a.Kind, b.Kind)
	}
	byTime := cmp.Compare(a.Start, b.Start)
	switch a.Kind {
	case Diary, VCouplet, SCouplet:
		return byTime
	case Bradycardia:
		return cmp.Or(cmp.Compare(a.Rate, b.Rate), byTime)
	case VT, SVT, VRun, SRun:
		return cmp.Or(cmp.Compare(b.FastBeats, a.FastBeats), cmp.Compare(b.FastRate, a.FastRate), cmp.Compare(b.Beats, a.Beats), cmp.Compare(b.Rate, a.Rate), byTime)
	default:
		return cmp.Or(cmp.Compare(b.length(), a.length()), byTime)
	}
}

// Of returns the events of one kind, worst first.
func (f *Findings) Of(kind Kind) []Event {
	firstOf := func(kind Kind) int {
		i, _ := slices.BinarySearchFunc(f.Events, kind, func(event Event, kind Kind) int { return cmp.Compare(event.Kind, kind) })
		return i
	}
	return slices.Clip(f.Events[firstOf(kind):firstOf(kind+1)])
}

// Fastest returns the place, among the events of a kind, of the fastest
// tachycardia. It is 0 if that is the worst too, and for other kinds.
func (f *Findings) Fastest(kind Kind) (place int) {
	events := f.Of(kind)
	for i, event := range events {
		if event.FastRate > events[place].FastRate {
			place = i
		}
	}
	return place
}

// Spans returns when the events of one kind happened, in order of time.
func (f *Findings) Spans(kind Kind) []signal.Span { return f.spans[kind] }

// Lane is a row of a trend, which marks events of some kinds.
type Lane struct {
	Name   string
	Kinds  []Kind
	Urgent bool
}

// Lanes returns the rows of a trend that hold any event, from the top.
func (f *Findings) Lanes() []Lane {
	lanes := []Lane{
		{"VT, VF", []Kind{PossibleVF, VT}, true}, {"Pause", []Kind{Pause}, true}, {"No beats", []Kind{NoBeats}, true},
		{"AF", []Kind{AF}, false}, {"SVT", []Kind{SVT}, false}, {"Slow", []Kind{Bradycardia}, false}, {"Diary", []Kind{Diary}, false},
	}
	return slices.DeleteFunc(lanes, func(lane Lane) bool {
		return !slices.ContainsFunc(lane.Kinds, func(kind Kind) bool { return len(f.spans[kind]) > 0 })
	})
}
