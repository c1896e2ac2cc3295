package editing

import (
	"context"
	"io"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

func (e *editor) addExports() {
	export := func(label string, run func(), keys ...string) host.Action {
		return host.Action{Menu: host.ExportMenu, Label: label, Keys: keys, Enabled: e.started, Run: run}
	}
	e.host.AddActions(
		export("Labels as CSV…", func() { e.exportLabels("-labels.csv", []string{".csv"}, formats.WriteLabelsCSV) }, "Ctrl+L"),
		export("Labels as a WFDB annotation file…", func() { e.exportLabels(".labels", nil, formats.WriteAnnotations) }, "Ctrl+Shift+L"),
		export("History of edits as CSV…", e.exportHistory),
	)
}

func (e *editor) exportLabels(ending string, extensions []string, write func(io.Writer, *signal.Record, signal.AnnotationSet) error) {
	record, set := e.host.Record(), e.host.Labels().Set
	save := host.Save{Title: "Export the labels", Name: record.Name + ending, Extensions: extensions}
	e.host.SaveAs(save, func(_ context.Context, w io.Writer, _ string) error { return write(w, record, set) })
}
