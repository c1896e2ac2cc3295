package ui

import "ecgdesk/app/internal/ui/host"

// addFiles adds the ways to bring records in and to write them out.
func addFiles(host.Host) {}
