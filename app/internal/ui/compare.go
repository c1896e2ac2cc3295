package ui

import (
	"ecgdesk/app/internal/ui/compare"
	"ecgdesk/app/internal/ui/host"
)

// addCompareView adds the Compare view.
func addCompareView(h host.Host) { compare.Add(h) }
