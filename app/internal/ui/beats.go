package ui

import (
	"ecgdesk/app/internal/ui/beatindex"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/questions"
	"ecgdesk/app/internal/ui/summary"
	"ecgdesk/app/internal/ui/templates"
	"ecgdesk/app/internal/ui/trace"
)

// addBeatViews adds Trace, Templates, the Summary, and the labelling and editing of beats.
func addBeatViews(h host.Host) {
	labelling.Add(h)
	index := beatindex.New(h)
	asker, cards := questions.New(h, index), templates.New(h, index)
	editing.Add(h, asker.Follow, cards.Follow)
	asker.Add()
	trace.Add(h)
	cards.Add()
	summary.Add(h)
	h.AddTool(host.ExportMenu, func() string { return "Export" })
}
