package ui

import "ecgdesk/app/internal/ui/host"

// addBeatViews adds Trace, Templates, the Summary, and the labelling and editing of beats.
func addBeatViews(host.Host) {}
