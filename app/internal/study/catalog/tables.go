package catalog

import "ecgdesk/app/internal/study"

// tableStudies returns the studies that run on a table of twelve-lead features.
func tableStudies() []study.Study { return nil }
