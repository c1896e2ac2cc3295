package trends

import (
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/closeup"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
)

// mostKeptLines bounds the strip that is kept of a long event.
const mostKeptLines = 4

// glance is the strip of the chosen event, or of the first selected beat, so
// that a reader can go through the list without leaving it.
type glance struct {
	view           *View
	object         fyne.CanvasObject
	title          *kit.Text
	tools, heading *fyne.Container
	surface        *surface.Surface
	empty          *kit.Empty

	span signal.Span
	// selected are the window's selected beats. Marked are those, or else the event's own.
	selected, marked []int64
	drawing          closeup.Drawing
}

func newGlance(v *View) *glance {
	g := &glance{view: v, title: kit.NewHeading(""), tools: container.NewHBox(), empty: kit.NewEmpty()}
	g.title.Shrinks = true
	g.surface = surface.New(g.draw)
	g.surface.OnTap = func(image.Point) { g.open() }
	g.heading = container.NewBorder(nil, nil, nil, g.tools, g.title)
	g.object = framed(g.heading, container.NewStack(g.surface, g.empty))
	return g
}

// follow takes up what is chosen now.
func (g *glance) follow() {
	f, selected := g.view.findings, g.view.host.Selection().Beats
	event, found := g.view.events.event()
	g.tools.Objects, g.selected, g.marked = nil, selected, selected
	switch {
	case len(selected) > 0:
		g.span = host.Moment(selected[0])
		g.title.Set(kit.Count(len(selected), "beat")+" selected, from here on", "")
		g.tools.Add(kit.NewLink("Deselect (Esc)", func() { g.view.selectBeats(nil) }))
	case found:
		g.span, g.marked = event.Span, ectopicBeats(f, event)
		g.title.Set(headline(f, event), "")
		g.addTools(event)
	default:
		g.span = f.Whole.Highest.Span
		g.title.Set("Highest heart rate", "")
	}
	g.tools.Refresh()
	kit.Relayout(g.heading)
	if g.empty.Clear(); f.Record.Source == nil {
		g.empty.Say("There is no signal to show", "")
		return
	}
	g.surface.Redraw()
}

// headline says what an event is, when it was, and its measure.
func headline(f *holter.Findings, event holter.Event) string {
	return event.Kind.String() + " · " + f.Time(event.Start) + " · " + f.Describe(event)
}

// ectopicBeats returns the beats that make an event, unless it is one of rhythm or of silence.
func ectopicBeats(f *holter.Findings, event holter.Event) (samples []int64) {
	if slices.Contains([]holter.Kind{holter.PossibleVF, holter.Pause, holter.NoBeats, holter.AF, holter.Bradycardia, holter.Diary}, event.Kind) {
		return nil
	}
	for _, beat := range f.Labels.Within(signal.Span{Start: event.Start, End: event.End + 1}) {
		if beat.Class == signal.V || beat.Class == signal.S {
			samples = append(samples, beat.Sample)
		}
	}
	return samples
}

// selectEvent lets a false event be relabelled or deleted without leaving the list.
func (g *glance) selectEvent() {
	if len(g.marked) == 0 {
		g.view.host.Say("This event is not made of ectopic beats. Enter shows it in Trace.")
		return
	}
	g.view.selectBeats(g.marked)
}

func (g *glance) addTools(event holter.Event) {
	if event.Kind.Urgent() {
		g.title.Set(g.title.Text, theme.ColorNameError)
	}
	if event.Kind == holter.AF {
		g.tools.Add(kit.NewLink("Not AF", func() {
			editing.Apply(g.view.host, func(r *review.Review) error { return holter.RuleOutAF(r, event) })
		}))
	}
	if len(g.marked) > 0 {
		g.tools.Add(kit.NewLink("Select (B)", g.selectEvent))
	}
	label := "Keep for the report (K)"
	if slices.ContainsFunc(holter.KeptStrips(g.view.host.Labels()), g.shows(event)) {
		label = "Kept ✓"
	}
	if g.view.findings.Record.Source != nil {
		g.tools.Add(kit.NewLink(label, g.keep))
	}
}

func (g *glance) draw(width, height int, scale float64) image.Image {
	// The paper is a little smaller than in Trace, to hold more of it.
	const reduced, mostLeads = 0.75, 2
	h, f := g.view.host, g.view.findings
	if f == nil {
		return image.Transparent
	}
	style, leads := closeup.Style(h, scale), h.Display().Leads
	style.Millimetre *= reduced
	return g.drawing.Draw(h, closeup.Place{
		Span: g.span, Leads: leads[:min(mostLeads, len(leads))], Selected: g.marked, Gain: paper.StandardGain, Swing: closeup.UsualSwing,
		Unreadable: f.Unreadable, Flutter: f.Spans(holter.PossibleVF), Clock: f.Record.HasClock,
	}, width, height, style)
}

func (g *glance) open() {
	chosen := g.view.events.chosenRow()
	switch _, found := g.view.events.event(); {
	case len(g.selected) > 0:
		g.view.visitBeats("Selected beats", g.selected)
	case found:
		g.view.visit(chosen.kind, chosen.index)
	default:
		g.view.host.GoTo(g.span)
	}
}

// stripOf shows an event on whole lines of the report.
func (g *glance) stripOf(event holter.Event) holter.Strip {
	const before, after = 2, 1 // seconds
	f := g.view.findings
	lines := min(math.Ceil((before+f.Seconds(event.Span)+after)/editing.LineSeconds), mostKeptLines)
	start := max(0, event.Start-f.Record.SampleAt(before))
	span := signal.Span{Start: start, End: min(f.Whole.End, start+f.Record.SampleAt(lines*editing.LineSeconds))}
	return holter.Strip{Span: span, Caption: event.Kind.String() + ", " + f.Describe(event)}
}

// shows returns a test for the kept strip of an event.
func (g *glance) shows(event holter.Event) func(holter.Strip) bool {
	span := g.stripOf(event).Span
	return func(kept holter.Strip) bool { return kept.Span == span }
}

// keep keeps the event's strip for the report, or lets it go if it is kept.
func (g *glance) keep() {
	event, found := g.view.events.event()
	if found && len(g.selected) == 0 && g.view.findings.Record.Source != nil && !editing.DropStrip(g.view.host, g.shows(event)) {
		editing.KeepStrip(g.view.host, g.stripOf(event))
	}
}
