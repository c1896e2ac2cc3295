package catalog

import (
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/study/tabular"
)

// tableStudies returns the studies that run on a table of twelve-lead features.
func tableStudies() []study.Study { return tabular.Studies() }
