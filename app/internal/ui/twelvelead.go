package ui

import "ecgdesk/app/internal/ui/host"

// addTwelveLeadView adds the Twelve-lead view.
func addTwelveLeadView(host.Host) {}
