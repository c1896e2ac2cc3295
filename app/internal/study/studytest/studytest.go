// Package studytest builds small labelled databases for tests.
package studytest

import (
	"fmt"
	"path/filepath"
	"testing"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/synth"
)

// Database writes one synthetic record of 40 s for each pattern of beats, as
// package synth reads them, into a new folder with the given name.
func Database(tb testing.TB, name string, rate float64, patterns ...string) string {
	tb.Helper()
	folder := filepath.Join(tb.TempDir(), name)
	for i, pattern := range patterns {
		record := synth.Generate(synth.Config{
			Seed: uint64(100*len(name) + i), Seconds: 40, Rate: rate, Leads: []string{"II"}, Pattern: pattern, Noise: 0.01, Wander: 0.1,
		})
		export := formats.Export{
			Record: record, Path: filepath.Join(folder, fmt.Sprintf("r%d.hea", i)), Labels: &signal.AnnotationSet{Marks: record.Marks}, Annotator: "atr",
		}
		if _, err := export.Write(tb.Context(), safefile.Write, nil); err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}
