package trends

import (
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
)

const (
	// glanceReach is more seconds to either side than a glance can show.
	glanceReach = 60
	// keptSeconds fill one line of the report, and mostKept four.
	keptSeconds, mostKept = 7, 28
)

// glance is the strip of the chosen event, or of the first selected beat, so
// that a reader can go through the list without leaving it.
type glance struct {
	view           *View
	object         fyne.CanvasObject
	title          *kit.Text
	tools, heading *fyne.Container
	surface        *surface.Surface
	empty          *kit.Empty

	span  signal.Span
	scene paper.Scene
	strip paper.Strip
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
	g.tools.Objects, g.scene.Selected = nil, selected
	switch {
	case len(selected) > 0:
		g.span = host.Moment(selected[0])
		g.title.Set(kit.Count(len(selected), "beat")+" selected; this is the first", "")
		g.tools.Add(kit.NewLink("Deselect", func() { g.view.selectBeats(nil) }))
	case found:
		g.span = event.Span
		g.title.Set(fmt.Sprintf("%s · %s · %s", event.Kind, f.Time(event.Start), f.Describe(event)), "")
		g.addTools(event)
	default:
		g.span = f.Whole.Highest.Span
		g.title.Set("Highest heart rate", "")
	}
	g.tools.Refresh()
	kit.Relayout(g.heading)
	if g.empty.Say("", ""); f.Record.Source == nil {
		g.empty.Say("There is no signal to show", "")
		return
	}
	g.compose()
	g.surface.Redraw()
}

func (g *glance) addTools(event holter.Event) {
	if event.Kind.Urgent() {
		g.title.Set(g.title.Text, theme.ColorNameError)
	}
	if event.Kind == holter.AF {
		g.tools.Add(kit.NewLink("Not AF", func() {
			g.view.host.Edit(func(r *review.Review) error { return holter.RuleOutAF(r, event) })
		}))
	}
	label := "Keep for the report"
	if g.keptIndex(event) >= 0 {
		label = "Kept ✓"
	}
	if g.view.findings.Record.Source != nil {
		g.tools.Add(kit.NewLink(label, g.keep))
	}
}

func (g *glance) compose() {
	h, f, scene := g.view.host, g.view.findings, &g.scene
	record, display := h.Filtered(), h.Display()
	if scene.Source == nil || scene.Source.Record() != record {
		scene.Source = envelope.New(record, nil)
	}
	scene.Lanes, scene.Clock = nil, record.HasClock
	for _, lead := range display.Leads[:min(2, len(display.Leads))] {
		scene.Lanes = append(scene.Lanes, paper.NewLane(record, lead, slices.Contains(display.Filters.Inverted, lead)))
	}
	scene.Unreadable, scene.Flutter = f.Unreadable, f.Spans(holter.PossibleVF)
	scene.Beats.Reset("Label")
	reach := record.SampleAt(glanceReach)
	for _, beat := range f.Labels.Within(signal.Span{Start: g.span.Start - reach, End: g.span.Start + reach}) {
		scene.Beats.Add(paper.Beat{Sample: beat.Sample, Code: beat.Code, Class: beat.Class, Corrected: beat.Origin == review.Corrected})
	}
}

func (g *glance) draw(width, height int, scale float64) image.Image {
	const millimetre, roomyLane = 3, 28
	f := g.view.findings
	if f == nil || g.scene.Source == nil || f.Record.Source == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	// The paper is shown a little smaller than in Trace, to hold more of it.
	style := look.Paper(scale)
	style.Millimetre = millimetre * scale
	view := paper.Viewport{Speed: paper.StandardSpeed, Gain: paper.StandardGain, Duration: f.Record.Seconds()}
	view.Width = max(1, float64(width)/style.Millimetre-paper.GutterWidth)
	if float64(style.LayOut(width, height, false).Paper.Dy()) < roomyLane*style.Millimetre*float64(len(g.scene.Lanes)) {
		view.Gain /= 2
	}
	if from := f.Record.SecondsAt(g.span.Start); f.Seconds(g.span) > 0.9*view.Length() {
		g.scene.View = view.From(from - 0.2*view.Length())
	} else {
		g.scene.View = view.Around(from + f.Seconds(g.span)/2)
	}
	g.scene.Caption = fmt.Sprintf("%g mm/s · %g mm/mV · %s", view.Speed, view.Gain, g.view.host.Display().Describe(f.Record))
	return g.strip.Draw(width, height, &g.scene, style)
}

func (g *glance) open() {
	chosen := g.view.events.chosenRow()
	switch _, found := g.view.events.event(); {
	case len(g.scene.Selected) > 0:
		g.view.visitBeats("Selected beats", g.scene.Selected)
	case found:
		g.view.visit(chosen.kind, chosen.index)
	default:
		g.view.host.GoTo(g.span)
	}
}

// stripOf shows an event from two seconds before it.
func (g *glance) stripOf(event holter.Event) holter.Strip {
	f := g.view.findings
	seconds := min(keptSeconds*math.Ceil((f.Seconds(event.Span)+3)/keptSeconds), mostKept)
	start := max(0, event.Start-f.Record.SampleAt(2))
	span := signal.Span{Start: start, End: min(f.Whole.End, start+f.Record.SampleAt(seconds))}
	return holter.Strip{Span: span, Caption: event.Kind.String() + ", " + f.Describe(event)}
}

func (g *glance) keptIndex(event holter.Event) int {
	span := g.stripOf(event).Span
	return slices.IndexFunc(holter.KeptStrips(g.view.host.Labels()), func(kept holter.Strip) bool { return kept.Span == span })
}

// keep keeps the event's strip for the report, or lets it go if it is kept.
func (g *glance) keep() {
	event, found := g.view.events.event()
	if !found || len(g.scene.Selected) > 0 || g.view.findings.Record.Source == nil {
		return
	}
	strips, description := holter.KeptStrips(g.view.host.Labels()), "Kept a strip for the report"
	if i := g.keptIndex(event); i >= 0 {
		strips, description = slices.Delete(strips, i, i+1), "Dropped a kept strip"
	} else {
		strips = append(strips, g.stripOf(event))
	}
	g.view.host.Edit(func(r *review.Review) error { return holter.SetKeptStrips(r, strips, description) })
}
