// Package summary is the panel beside the views: the counts, the agreement
// with the reference, and what is known of the selected beat. Every number in
// it leads to its beats.
package summary

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

const width = 326

type panel struct {
	host              host.Host
	content, sections *fyne.Container
	scroll            *container.Scroll
	counts            *counts
	agreement         *agreementSection
	beat              *beatSection
}

// Add puts the Summary into the window.
func Add(h host.Host) {
	p := &panel{host: h}
	h.AddView(host.View{Name: host.Summary, Build: p.build, Update: p.update})
}

func (p *panel) build() fyne.CanvasObject {
	p.counts, p.agreement, p.beat = newCounts(p.host), newAgreement(p.host), newBeatSection(p.host, p.arrange)
	p.sections = container.New(layout.NewCustomPaddedVBoxLayout(3),
		p.counts.content, widget.NewSeparator(), p.agreement.content, widget.NewSeparator(), p.beat.content)
	p.content = kit.NewTightBorder(p.sections, nil, nil, nil, p.beat.plots.content)
	p.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(4, 2, 6, 8), p.content))
	return kit.NewTightBorder(nil, nil, widget.NewSeparator(), nil, kit.Sized(width, 0, p.scroll))
}

func (p *panel) update(change host.Change) {
	if change.Has(host.LabelsChanged | host.JobsChanged) {
		p.counts.show()
		p.agreement.show()
	}
	if change.Has(host.LabelsChanged | host.SelectionChanged | host.DisplayChanged) {
		p.beat.show()
	}
	if change.Has(^host.ViewportChanged) {
		p.arrange()
	}
}

// arrange lays the sections out after their lines have come, gone or wrapped,
// without the cost of redrawing all of their text.
func (p *panel) arrange() {
	for _, section := range []*fyne.Container{p.counts.content, p.agreement.content, p.beat.content, p.sections, p.content} {
		kit.Relayout(section)
	}
	p.scroll.Content.Resize(p.scroll.Content.MinSize().Max(p.scroll.Size()))
}

// columns shares a row's width by weights, whatever its cells hold.
type columns []float32

func (c columns) row(cells ...fyne.CanvasObject) *fyne.Container { return container.New(c, cells...) }

func (columns) MinSize(cells []fyne.CanvasObject) fyne.Size {
	const tightened = 1 // so that all sections fit a laptop's screen
	return fyne.NewSize(0, float32(int(cells[0].MinSize().Height))-tightened)
}

func (c columns) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	var total, x float32
	for _, weight := range c {
		total += weight
	}
	for i, object := range cells {
		kit.Place(object, x, 0, size.Width*c[i]/total, size.Height)
		x += object.Size().Width
	}
}
