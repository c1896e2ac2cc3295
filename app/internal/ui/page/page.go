// Package page is the Page view: full disclosure, a minute a line, with
// ectopic beats in colour.
package page

import (
	"fmt"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/surface"
	"ecgdesk/signal"
)

// View is the Page tab.
type View struct {
	host  host.Host
	scene scene
	sheet sheet
	// followed is the Trace view's start when the page last went there.
	followed float64

	surface        *surface.Surface
	empty          *kit.Empty
	lead           *kit.Button
	place, caption *kit.Text
	slider         *kit.Slider
}

// Add adds the view and its keys.
func Add(h host.Host) *View {
	v := &View{host: h}
	h.AddView(host.View{Name: host.Page, Build: v.build, Update: v.update, Wide: true})
	action := func(label string, run func(), keys ...string) host.Action {
		return host.Action{Label: label, Keys: keys, View: host.Page, Run: run, Enabled: func() bool { return v.scene.record != nil }}
	}
	h.AddActions(
		action("Next page", func() { v.turn(1) }, "PageDown", "Space", "Right"),
		action("Previous page", func() { v.turn(-1) }, "PageUp", "Left"),
		action("Next line", func() { v.show(v.scene.first + 1) }, "Down"),
		action("Previous line", func() { v.show(v.scene.first - 1) }, "Up"),
		action("First page", func() { v.show(0) }, "Home"),
		action("Last page", func() { v.show(v.minutes() - v.lines()) }, "End"),
		action("Larger trace", func() { v.amplify(math.Sqrt2) }, "+", "="),
		action("Smaller trace", func() { v.amplify(1 / math.Sqrt2) }, "-"),
		action("Next lead", func() { v.useLead((v.scene.lead + 1) % len(v.scene.record.Leads)) }, "L"),
		action("Show the page's start in Trace", func() { v.goTo(float64(v.scene.first) * lineSeconds) }, "Enter"),
	)
	return v
}

// Offer returns the figure of what the view shows, or of the whole record while it is hidden.
func (v *View) Offer(request *catalog.Request) catalog.Kind {
	if request.From, request.Length = 0, 0; v.host.CurrentView() == host.Page && v.scene.record != nil {
		request.From, request.Length, request.Leads = float64(v.scene.first)*lineSeconds, float64(v.lines())*lineSeconds, []int{v.scene.lead}
	}
	return catalog.Page
}

func (v *View) build() fyne.CanvasObject {
	v.surface = surface.New(func(width, height int, scale float64) image.Image {
		return v.sheet.draw(width, height, &v.scene, look.Paper(scale))
	})
	v.surface.OnTap = func(at image.Point) { v.goTo(v.sheet.timeAt(at, v.scene.first)) }
	v.surface.OnResize = v.refresh
	v.empty, v.place, v.caption = kit.NewEmpty(), kit.NewHeading(""), kit.NewCaption("")
	v.caption.Shrinks = true
	v.lead = kit.NewMenuButton("", v.leadItems)
	v.slider = kit.NewSlider()
	v.slider.OnChanged = func(line float64) { v.show(int(line)) }
	v.slider.OnChangeEnded = func(float64) { v.host.ReleaseFocus() }
	controls := container.NewHBox(kit.Sized(96, 0, v.lead),
		kit.NewIconButton("", theme.ZoomOutIcon(), func() { v.amplify(1 / math.Sqrt2) }),
		kit.NewIconButton("", theme.ZoomInIcon(), func() { v.amplify(math.Sqrt2) }),
		kit.NewIconButton("", theme.NavigateBackIcon(), func() { v.turn(-1) }),
		kit.NewIconButton("", theme.NavigateNextIcon(), func() { v.turn(1) }),
		kit.Sized(270, 0, v.place))
	body := container.NewStack(newWheel(func(lines int) { v.show(v.scene.first + lines) }), v.surface)
	bar := container.NewBorder(nil, nil, controls, nil, kit.NewShared(v.slider, v.caption, kit.Right, &kit.Share{Fraction: 0.7, Most: 440}))
	return container.NewStack(kit.NewTightBorder(nil, container.NewPadded(bar), nil, nil, body), v.empty)
}

func (v *View) leadItems() (items []*fyne.MenuItem) {
	for lead := range v.scene.record.Leads {
		items = append(items, &fyne.MenuItem{Label: v.scene.record.LeadName(lead), Checked: lead == v.scene.lead, Action: func() { v.useLead(lead) }})
	}
	return items
}

func (v *View) update(change host.Change) {
	record := v.host.Record()
	switch {
	case record == nil:
		v.empty.SayNoRecord()
	case record.CheckSamples() != nil:
		v.empty.Say("There is no signal to show", kit.Sentence(record.CheckSamples().Error()))
	case len(record.Leads) == 0 || record.Length == 0:
		v.empty.Say("There is no signal to show", "The record has no samples.")
	default:
		v.empty.Clear()
		v.follow(change)
		return
	}
	v.scene = scene{}
}

func (v *View) follow(change host.Change) {
	viewport, display := v.host.Viewport(), v.host.Display()
	v.scene.record, v.scene.labels, v.scene.clock = v.host.Filtered(), v.host.Labels(), display.Clock
	v.scene.inTrace = [2]float64{viewport.Start, viewport.End()}
	if change.Has(host.RecordChanged) {
		v.scene.first, v.followed = 0, 0
		v.scene.lead, _ = v.scene.record.DefaultLead()
		v.scene.swing = usualSwing(v.scene.record, v.scene.lead)
	}
	if change.Has(host.DisplayChanged) && len(display.Leads) > 0 && !slices.Contains(display.Leads, v.scene.lead) {
		v.useLead(display.Leads[0])
	}
	if line := int(viewport.Middle() / lineSeconds); viewport.Start != v.followed && (line < v.scene.first || line >= v.scene.first+v.lines()) {
		v.scene.first = line - line%v.lines()
	}
	v.followed = viewport.Start
	v.refresh()
}

func (v *View) minutes() int { return int(math.Ceil(v.scene.record.Seconds()/lineSeconds - 1e-9)) }

func (v *View) lines() int { return linesIn(float64(v.surface.Size().Height)) }

func (v *View) turn(pages int) {
	if next := v.scene.first + pages*v.lines(); next < v.minutes() {
		v.show(next)
	}
}

func (v *View) show(line int) {
	if v.scene.record == nil {
		return
	}
	if line = max(0, min(line, v.minutes()-1)); line != v.scene.first {
		v.scene.first = line
		v.refresh()
	}
}

func (v *View) amplify(factor float64) {
	v.scene.swing = min(max(v.scene.swing/factor, 0.01), 1e6)
	v.refresh()
}

func (v *View) useLead(lead int) {
	v.scene.lead, v.scene.swing = lead, usualSwing(v.scene.record, lead)
	v.refresh()
}

// goTo leads to the nearest ectopic beat if one is close, since those are what a reader aims at.
func (v *View) goTo(seconds float64) {
	const reach = 0.3
	record := v.scene.record
	if record == nil || seconds >= record.Seconds() {
		return
	}
	at := record.SampleAt(seconds)
	for _, beat := range v.scene.labels.Within(signal.Span{Start: record.SampleAt(seconds - reach), End: record.SampleAt(seconds + reach)}) {
		if beat.Class != signal.N {
			at = beat.Sample
		}
	}
	v.host.GoTo(host.Moment(at))
}

func (v *View) refresh() {
	record := v.scene.record
	if record == nil {
		return
	}
	v.scene.lines = v.lines()
	from := float64(v.scene.first) * lineSeconds
	to := min(from+float64(v.lines())*lineSeconds, record.Seconds())
	start := v.scene.time(from)
	if v.scene.clock {
		start = timetext.ClockAndDay(record, from, 0)
	}
	v.place.SetText(fmt.Sprintf("%s to %s · %.0f%%", start, v.scene.time(to), math.Floor(to/record.Seconds()*100)))
	v.caption.SetText("A minute a line, " + v.host.Display().Describe(v.host.Record()) + ". Space turns the page; a click opens the trace.")
	kit.SetLabel(v.lead, record.LeadName(v.scene.lead))
	v.slider.Max, v.slider.Value = float64(max(1, v.minutes()-1)), float64(v.scene.first)
	v.slider.Refresh()
	v.surface.Redraw()
}

func (s *scene) time(seconds float64) string {
	if s.clock {
		return timetext.Clock(s.record, seconds, 0)
	}
	return timetext.Format(seconds, 0)
}
