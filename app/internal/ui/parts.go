package ui

import (
	"ecgdesk/app/internal/ui/beatindex"
	"ecgdesk/app/internal/ui/compare"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/export"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/app/internal/ui/page"
	"ecgdesk/app/internal/ui/questions"
	"ecgdesk/app/internal/ui/records"
	"ecgdesk/app/internal/ui/resting"
	"ecgdesk/app/internal/ui/summary"
	"ecgdesk/app/internal/ui/templates"
	"ecgdesk/app/internal/ui/trace"
	"ecgdesk/app/internal/ui/trends"
)

// parts are in the order in which their items stand in the menus.
var parts = []func(host.Host){records.Add, addBeatViews, addHolterViews, resting.Add, compare.Add}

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

// addHolterViews adds Page, Trends, the export of figures, and the report.
func addHolterViews(h host.Host) {
	export.Add(h, map[host.ViewName]export.Offer{host.Page: page.Add(h).Offer, host.Trends: trends.Add(h).Offer})
}
