// Package catalog lists the studies. An entry here appears in the study command
// and in the window.
package catalog

import (
	"fmt"
	"slices"
	"strings"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/study/beats"
	"ecgdesk/app/internal/study/tabular"
)

// All returns every study.
func All() []study.Study { return slices.Concat(beats.Studies(), tabular.Studies()) }

// Find returns the study of that name, in any letter case.
func Find(name string) (study.Study, error) {
	var names []string
	for _, candidate := range All() {
		if strings.EqualFold(candidate.Name, name) {
			return candidate, nil
		}
		names = append(names, candidate.Name)
	}
	return study.Study{}, fmt.Errorf("%q is not a study; choose %s", name, strings.Join(names, ", "))
}
