// Package export holds the dialogs that write figures and the Holter report,
// each with a preview, and the one that sets the report's thresholds.
package export

import (
	"context"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/figure/catalog"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
)

// Offer fits a request to what one view shows, and returns the figure that it starts with.
type Offer func(*catalog.Request) catalog.Kind

type exporter struct {
	host   host.Host
	offers map[host.ViewName]Offer
	// examiner belongs to examined, and remembers its work from one dialog to the next.
	examiner *holter.Examiner
	examined *signal.Record
}

// Add adds the dialogs to the menus.
func Add(h host.Host, offers map[host.ViewName]Offer) {
	e := &exporter{host: h, offers: offers}
	opened := func() bool { return h.Record() != nil }
	labelled := func() bool { return h.Review() != nil && h.Labels().Started() }
	h.AddActions(
		host.Action{Menu: host.ExportMenu, Label: "Holter report…", Keys: []string{"Ctrl+P"}, Enabled: labelled, Run: e.showReport},
		host.Action{Menu: host.ExportMenu, Label: "Figure or its numbers…", Keys: []string{"Ctrl+E"}, Enabled: opened, Run: e.showFigure},
	)
	h.AddActions(host.Action{Menu: host.AnalysisMenu, Label: "Thresholds of events…", Enabled: labelled, Run: func() { e.showThresholds(nil) }})
}

func (e *exporter) currentExaminer() *holter.Examiner {
	if record := e.host.Record(); record != e.examined {
		e.examiner, e.examined = holter.NewExaminer(record), record
	}
	return e.examiner
}

// Show offers any figure for export under a file name without extension. Build
// runs in the background, and gets a size whose sides are 0 where the user
// leaves them to the figure.
func Show(h host.Host, name string, build func(figure.Size) (figure.Figure, error)) {
	var output *outputFields
	shown := newPreview(h)
	fields := newForm(h, func() {
		size, options, err := output.read()
		shown.show(func(context.Context) (figure.Figure, error) { return build(size) }, options, err)
	})
	output = newOutputFields(fields)
	fields.changed()
	showFigureDialog(fields, shown, output, func() string { return name })
}

func showFigureDialog(fields *form, shown *preview, output *outputFields, name func() string) {
	h := fields.host
	h.ShowDialog(host.Dialog{
		Title: "Export a figure", Content: beside(fields, 340, shown), Size: dialogSize(h), Confirm: "Save…",
		OnConfirm: func() error {
			output.remember()
			return shown.save("Save the figure", name())
		},
	})
}
