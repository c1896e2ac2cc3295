// Package trace is the Trace view: the leads on ECG paper with their labels,
// the overview beneath, the ways of moving about, and the measuring tools.
package trace

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/ui/envelope"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

type view struct {
	host  host.Host
	scene paper.Scene
	// millimetre is the layout units to a millimetre, as the ruler last set it.
	millimetre float64
	calipers   calipers
	// captioned is the viewport whose scale the caption names.
	captioned   paper.Viewport
	zoomNotches float64

	content  *fyne.Container
	sheet    *sheet
	overview *overview
	tourBar  *tourBar
	empty    *kit.Empty
}

// Add puts the Trace view and its actions into the window.
func Add(h host.Host) {
	v := &view{host: h, millimetre: look.RuledMillimetre(h.Settings())}
	h.AddView(host.View{Name: host.Trace, Build: v.build, Update: v.update})
	h.Watch(func(change host.Change) {
		if change.Has(host.RecordChanged) {
			v.calipers = calipers{}
			v.read(nil)
		}
	})
	v.addMoves()
	v.addSearches()
	v.addScales()
	v.addLeads()
	v.addFilters()
	v.addTools()
}

func (v *view) build() fyne.CanvasObject {
	v.sheet, v.overview, v.tourBar, v.empty = newSheet(v), newOverview(v), newTourBar(v), kit.NewEmpty()
	body := kit.NewShared(v.sheet, v.overview, kit.Below, &kit.Share{Fraction: 0.18, Least: 62, Most: paper.OverviewHeight})
	v.content = kit.NewTightBorder(v.tourBar.content, nil, nil, nil, body)
	return container.NewStack(v.content, v.empty)
}

func (v *view) update(change host.Change) {
	if ruled := look.RuledMillimetre(v.host.Settings()); change.Has(host.ThemeChanged) && ruled != v.millimetre {
		v.millimetre = ruled
		v.sheet.fitViewport()
	}
	record := v.host.Record()
	if record == nil {
		v.empty.SayNoRecord()
		return
	}
	if record.CheckSamples() == nil && record.Length == 0 {
		v.empty.Say("There is no signal to show", "The record has no samples.")
	} else {
		v.empty.Clear()
	}
	if change.Has(host.RecordChanged | host.DisplayChanged) {
		v.takeDisplay(record)
	}
	if change.Has(host.LabelsChanged) {
		v.takeLabels(record)
	}
	selected := v.host.Selection().Beats
	redraw := change.Has(^(host.SelectionChanged | host.JobsChanged)) || len(selected)+len(v.scene.Selected) > 0
	v.scene.View, v.scene.Selected = v.host.Viewport(), selected
	if change.Has(host.RecordChanged|host.DisplayChanged) || v.scene.View.Speed != v.captioned.Speed || v.scene.View.Gain != v.captioned.Gain {
		v.captioned = v.scene.View
		v.scene.Caption = v.scene.View.Describe() + "   " + v.host.Display().Describe(record)
	}
	if change.Has(host.SelectionChanged) && v.tourBar.show() {
		kit.Relayout(v.content)
	}
	if redraw {
		v.sheet.picture.Refresh()
	}
	if change.Has(host.RecordChanged | host.DisplayChanged | host.LabelsChanged | host.ThemeChanged) {
		v.overview.picture.Refresh()
	}
	v.sheet.placeMarkers()
	v.overview.placeWindow()
}

func (v *view) takeDisplay(record *signal.Record) {
	display := v.host.Display()
	v.read(v.host.Filtered())
	v.scene.Clock, v.scene.Lanes = display.Clock, v.scene.Lanes[:0]
	if err := record.CheckSamples(); err != nil {
		v.host.Notify(host.Notice{Key: samplesNotice, Level: host.Warning, Text: kit.Sentence(err.Error())})
		return
	}
	for _, lead := range display.Leads {
		v.scene.Lanes = append(v.scene.Lanes, paper.NewLane(record, lead, slices.Contains(display.Filters.Inverted, lead)))
	}
}

const samplesNotice = "samples"

// read makes the scene draw from a record, or from none.
func (v *view) read(record *signal.Record) {
	if last := v.scene.Source; last != nil {
		if last.Record() == record {
			return
		}
		last.Close()
		v.scene.Source = nil
	}
	if record != nil {
		v.scene.Source = envelope.New(record, func() { v.host.Post(v.sheet.picture.Refresh) })
	}
}

func (v *view) style(scale float64) paper.Style {
	style := look.Paper(scale)
	style.Millimetre = v.millimetre * scale
	return style
}

// gutter is the x at which time begins, in layout units.
func (v *view) gutter() float32 { return float32(paper.GutterWidth * v.millimetre) }

func (v *view) hasRecord() bool { return v.host.Record() != nil }
