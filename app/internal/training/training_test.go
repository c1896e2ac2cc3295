package training

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/study/studytest"
	"ecgdesk/app/internal/userdir/userdirtest"
)

// request is for three records, of which the named ones have lost their labels.
func request(t *testing.T, unlabelled ...string) Request {
	t.Helper()
	userdirtest.Isolate(t)
	folder := studytest.Database(t, "records", 360, "NNV", "NV", "NVN")
	for _, name := range unlabelled {
		if err := os.Remove(filepath.Join(folder, name+".atr")); err != nil {
			t.Fatal(err)
		}
	}
	chosen, err := analysis.FindMethod("shape-mlp")
	if err != nil {
		t.Fatal(err)
	}
	return Request{Method: chosen, Paths: []string{folder}}
}

func TestABadRecordIsLeftOutAndProgressIsSteady(t *testing.T) {
	path, done, longestStep := filepath.Join(t.TempDir(), "own.model"), 0.0, 0.0
	report, err := request(t, "r1").Save(t.Context(), path, func(share float64) {
		done, longestStep = share, max(longestStep, share-done)
	})
	if err != nil || report.Records != 2 || len(report.Faults) != 1 {
		t.Fatalf("the report is %+v, and the error %v", report, err)
	}
	if done != 1 || longestStep > 0.25 {
		t.Errorf("the progress ends at %v, with a step of %v", done, longestStep)
	}
	if model, err := analysis.Load(path); err != nil || len(model.File.Training) != 2 {
		t.Errorf("the model does not load with its two records: %v", err)
	}
}

func TestEveryFaultIsNamedOnceWhenNoRecordCanBeUsed(t *testing.T) {
	r := request(t, "r0", "r1", "r2")
	folder := r.Paths[0]
	for _, c := range []struct{ paths, named []string }{
		{[]string{folder}, []string{"r0", "r1", "r2"}},
		{[]string{filepath.Join(folder, "r1")}, []string{"r1"}},
		{},
	} {
		r.Paths = c.paths
		report, err := r.Save(t.Context(), filepath.Join(folder, "own.model"), nil)
		if err == nil {
			t.Fatalf("%v gave a model", c.paths)
		}
		faults := report.Faults
		if cause := errors.Unwrap(err); cause != nil {
			faults = append(faults, cause)
		}
		names := func(fault error, name string) bool {
			return strings.Contains(fault.Error(), filepath.Join(folder, name))
		}
		if !slices.EqualFunc(faults, c.named, names) {
			t.Errorf("the faults of %v are %v", c.paths, faults)
		}
	}
}
