package ui

import "ecgdesk/app/internal/ui/host"

// addHolterViews adds Page, Trends, the export of figures, and the report.
func addHolterViews(host.Host) {}
