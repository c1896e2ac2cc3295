package review

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
)

const (
	testRate = 100
	// Test beats lie a second apart, the first at one second.
	testBeats = 30
)

// failer is what testing.TB and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// recordIn returns a record that claims to lie in the folder. The amplitude
// tells one recording from another.
func recordIn(t failer, folder string, amplitude float64) *signal.Record {
	samples := make([]float64, (testBeats+1)*testRate)
	for i := range samples {
		samples[i] = amplitude * math.Sin(float64(i))
	}
	record := signal.FromSamples(testRate, []string{"II"}, samples)
	record.Name, record.Path = "r", filepath.Join(folder, "r.hea")
	must(t, os.WriteFile(record.Path, nil, 0o644))
	return record
}

// resultOf is a model that gives every beat one class, shifted by some samples.
func resultOf(name string, class signal.Class, beats int, shift int64) *analysis.Result {
	result := &analysis.Result{Model: name, Detection: qrs.Detection{}, Labels: method.Labels{
		Classes: slices.Repeat([]signal.Class{class}, beats), Confidence: slices.Repeat([]float32{0.75}, beats),
	}}
	for i := range int64(beats) {
		result.Beats = append(result.Beats, (i+1)*testRate+shift)
	}
	return result
}

// open opens a review as the window does: with an analysis if nothing is stored.
func open(t failer, record *signal.Record) *Review {
	t.Helper()
	review, err := Open(record, Options{})
	must(t, err)
	if !review.Labels().Started() {
		must(t, review.UseAnalysis(resultOf("first", signal.N, testBeats, 0)))
	}
	return review
}

// openForTest is open, and releases the review when the test ends.
func openForTest(t *testing.T, record *signal.Record) *Review {
	t.Helper()
	review := open(t, record)
	t.Cleanup(review.Discard)
	return review
}

func at(samples ...int64) []int64 { return samples }

// beatAt returns the beat at a sample, or the zero Beat.
func beatAt(review *Review, sample int64) Beat {
	for _, beat := range review.Labels().Within(signal.Span{Start: sample, End: sample + 1}) {
		return beat
	}
	return Beat{}
}
