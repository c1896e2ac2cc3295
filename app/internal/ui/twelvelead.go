package ui

import (
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/resting"
)

// addTwelveLeadView adds the Twelve-lead view.
func addTwelveLeadView(h host.Host) { resting.Add(h) }
