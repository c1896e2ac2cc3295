package ui

import (
	"ecgdesk/app/internal/ui/export"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/page"
	"ecgdesk/app/internal/ui/trends"
)

// addHolterViews adds Page, Trends, the export of figures, and the report.
func addHolterViews(h host.Host) {
	export.Add(h, map[host.ViewName]export.Offer{host.Page: page.Add(h).Offer, host.Trends: trends.Add(h).Offer})
}
