package editing

import (
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

// nudge is how far one key moves a beat, in seconds; at least one sample.
const nudge = 0.004

func (e *editor) addBeats() {
	e.host.AddActions(
		inTrace(e.action("Add a missed beat at the cursor", e.addAtCursor, "A", "Insert")),
		e.action("Delete the beat", e.deleteBeats, "Delete", "Backspace"),
		inTrace(e.action("Nudge the beat earlier", func() { e.nudgeBeat(-1) }, "[")),
		inTrace(e.action("Nudge the beat later", func() { e.nudgeBeat(1) }, "]")),
	)
}

// snap goes by the ECG leads that show, since they are what the user sees.
func snap(h host.Host, sample int64) int64 {
	var leads []int
	for _, lead := range h.Display().Leads {
		if h.Record().Leads[lead].IsECG() {
			leads = append(leads, lead)
		}
	}
	return review.Snap(h.Record(), leads, sample)
}

// AddBeat adds a normal beat at the QRS nearest to a sample, and selects it.
func AddBeat(h host.Host, sample int64) { addBeat(h, snap(h, sample), signal.CodeNormal) }

func addBeat(h host.Host, sample int64, code signal.Code) {
	if Apply(h, func(r *review.Review) error { return r.AddBeat(sample, code) }) {
		h.Select(host.At(sample))
	}
}

// addAtCursor looks, from a selected beat, halfway to the next: a missed beat
// mostly lies there, so it takes one key.
func (e *editor) addAtCursor() {
	at, ok := cursor(e.host)
	if !ok {
		return
	}
	beats := e.host.Labels().Beats
	if i, onBeat := e.host.Selection().Beat(e.host.Labels()); onBeat && i+1 < len(beats) {
		at = (at + beats[i+1].Sample) / 2
	}
	AddBeat(e.host, at)
}

// MoveBeat shifts a beat, which stays selected.
func MoveBeat(h host.Host, from, to int64) {
	if Apply(h, func(r *review.Review) error { return r.Move(from, to) }) {
		from = to
	}
	h.Select(host.At(from))
}

func (e *editor) nudgeBeat(direction int64) {
	h := e.host
	if _, onBeat := h.Selection().Beat(h.Labels()); !onBeat {
		h.Say("Select one beat to nudge.")
	} else if at, ok := cursor(h); ok {
		MoveBeat(h, at, at+direction*max(1, h.Record().SampleAt(nudge)))
	}
}

func (e *editor) deleteBeats() {
	h := e.host
	samples, ok := targets(h)
	if !ok || !Apply(h, func(r *review.Review) error { return r.Delete(samples) }) {
		return
	}
	if e.edited(samples); len(samples) > 1 && h.CurrentView() == host.Trace {
		h.Select(host.At(h.Selection().Cursor))
	}
}
