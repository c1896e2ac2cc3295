package ui

import (
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/records"
)

// addFiles adds the ways to bring records in and to write them out.
func addFiles(h host.Host) { records.Add(h) }
