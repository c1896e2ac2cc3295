package export

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/figure/strip"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

// figureDialog exports any figure of the catalog.
type figureDialog struct {
	*form
	preview *preview
	output  *outputFields
	// base is the window's state, which the fields then change.
	base catalog.Request
	kind catalog.Kind
	// filling is set while the fields are being given their values.
	filling bool

	kinds                              *kit.Button
	from, length, speed, gain, caption *kit.Entry
	marks                              *kit.Check
	offers                             []Offer
}

func (e *exporter) showFigure() {
	d := &figureDialog{preview: newPreview(e.host), base: e.request()}
	d.form = newForm(e.host, d.refresh)
	for _, offer := range e.offers {
		d.offers = append(d.offers, offer)
	}
	var titles []string
	for _, kind := range catalog.Kinds() {
		if kind.Name != catalog.TwelveLead.Name || strip.StandardLeads(d.base.Original) != nil {
			titles = append(titles, kind.Title)
		}
	}
	d.kinds = d.choice("Figure", e.firstKind().Title, titles...)
	d.from, d.length = d.entry("From", "", "0:00", "elapsed"), d.entry("Length", "", "all", " ")
	d.speed, d.gain = d.entry("Speed", "", "25", "mm/s"), d.entry("Gain", "", "usual", "mm/mV")
	d.caption, d.marks = d.entry("Caption", "", "", ""), d.check("Label the beats", true)
	d.output = newOutputFields(d.form)
	d.refresh()
	showFigureDialog(d.form, d.preview, d.output, func() string { return d.base.Original.Name + "-" + d.kind.Name })
}

// request describes what the Trace view shows, or the range that is selected there.
func (e *exporter) request() catalog.Request {
	h := e.host
	record, display, viewport := h.Record(), h.Display(), h.Viewport()
	request := catalog.Request{Original: record, Labels: h.Labels(), Examiner: e.currentExaminer(), Thresholds: holter.StoredThresholds(h.Labels())}
	request.Strip = strip.Strip{
		Record: h.Filtered(), Filters: display.Describe(record), Leads: display.Leads, Elapsed: !display.Clock, Intervals: true,
		From: math.Round(10*viewport.Start) / 10, Length: max(1, math.Round(viewport.Length())), Speed: viewport.Speed, Gain: viewport.Gain,
	}
	if viewport.Speed < 1 {
		request.Speed, request.Length = strip.DefaultSpeed, 10
	}
	if swept := h.Selection().Range; h.Selection().HasRange() {
		request.From, request.Length = record.SecondsAt(swept.Start), record.SecondsAt(swept.End-swept.Start)
	}
	if h.Review() != nil && h.Review().Reference() != nil {
		request.Reference = h.Review().Reference().Set.Marks
	}
	return request
}

func (e *exporter) firstKind() catalog.Kind {
	view := e.host.CurrentView()
	if offer := e.offers[view]; offer != nil {
		return offer(new(catalog.Request))
	}
	kind, known := map[host.ViewName]catalog.Kind{host.Templates: catalog.Templates, host.TwelveLead: catalog.TwelveLead, host.Compare: catalog.Confusion}[view]
	if !known {
		return catalog.Strip
	}
	return kind
}

// start returns a kind's request before the user changes it.
func (d *figureDialog) start(kind catalog.Kind) catalog.Request {
	for _, offer := range d.offers {
		if request := d.base; offer(&request).Name == kind.Name {
			request.Gain = 0
			return request
		}
	}
	request := d.base
	switch cursor := d.host.Selection().Cursor; {
	case kind.Name == catalog.TwelveLead.Name:
		request.Length, request.Speed, request.Gain = strip.TwelveLeadSeconds, strip.DefaultSpeed, strip.DefaultGain
	case kind.Name == catalog.Beat.Name && cursor != host.NoCursor:
		request.From = request.Original.SecondsAt(cursor)
	case !kind.Has(catalog.UsesFrom):
		request.From = 0
	}
	return request
}

// switchTo fills the fields for a kind, and shows those that it heeds.
func (d *figureDialog) switchTo(kind catalog.Kind) {
	d.kind, d.filling, d.preview.page = kind, true, 0
	defer func() { d.filling = false }()
	request := d.start(kind)
	unlessZero := func(value float64, text string) string {
		if value == 0 {
			return ""
		}
		return text
	}
	d.from.Replace(timeText(request.From))
	d.length.Replace(unlessZero(request.Length, timeText(request.Length)))
	d.speed.Replace(numberText(request.Speed))
	d.gain.Replace(unlessZero(request.Gain, numberText(request.Gain)))
	d.show(d.from, kind.Has(catalog.UsesFrom))
	d.show(d.length, kind.Has(catalog.UsesLength))
	d.show(d.speed, kind.Has(catalog.UsesSpeed))
	d.show(d.gain, kind.Has(catalog.UsesGain))
	d.show(d.caption, kind.Has(catalog.UsesMarks))
	d.show(d.marks, kind.Has(catalog.UsesMarks))
}

func timeText(seconds float64) string {
	return strings.TrimSuffix(strings.TrimSuffix(timetext.Format(seconds, 2), "0"), ".0")
}

func (d *figureDialog) refresh() {
	if d.filling {
		return
	}
	if d.kinds.Text != d.kind.Title {
		d.switchTo(catalog.Kinds()[slices.IndexFunc(catalog.Kinds(), func(kind catalog.Kind) bool { return kind.Title == d.kinds.Text })])
	}
	request, kind := d.start(d.kind), d.kind
	var options figure.Options
	var faults [5]error
	request.From, faults[0] = seconds("From", d.from)
	request.Length, faults[1] = seconds("Length", d.length)
	request.Speed, faults[2] = number("Speed", d.speed)
	request.Gain, faults[3] = number("Gain", d.gain)
	request.Size, options, faults[4] = d.output.read()
	if request.Caption = d.caption.Text; d.marks.Checked {
		request.Marks = request.Labels.Set.Marks
	}
	d.preview.show(func(ctx context.Context) (figure.Figure, error) { return kind.Build(ctx, request) }, options, cmp.Or(faults[:]...))
}

// seconds reads a time. An empty field is 0.
func seconds(name string, entry *kit.Entry) (float64, error) {
	value, err := timetext.Parse(cmp.Or(strings.TrimSpace(entry.Text), "0"))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	return value, nil
}
