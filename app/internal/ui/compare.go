package ui

import "ecgdesk/app/internal/ui/host"

// addCompareView adds the Compare view.
func addCompareView(host.Host) {}
