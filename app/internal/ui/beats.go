package ui

import (
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/summary"
	"ecgdesk/app/internal/ui/trace"
)

// addBeatViews adds Trace, Templates, the Summary, and the labelling and editing of beats.
func addBeatViews(h host.Host) {
	labelling.Add(h)
	editing.Add(h)
	trace.Add(h)
	summary.Add(h)
	h.AddTool(host.ExportMenu, func() string { return "Export" })
}
