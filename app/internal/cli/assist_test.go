package cli

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
)

type assistLine struct {
	Asked     []int64
	Counts    map[string]int
	Agreement scoreLine
}

func TestAssistSeesOnlyTheLabelsThatItAsksFor(t *testing.T) {
	userdirtest.Isolate(t)
	path, folder := signaltest.Data(t, "mitdb/208"), t.TempDir()
	assist := func(answers, questions string) assistLine {
		return decodeLines[assistLine](t, succeed(t, "assist", path, "--answers", answers, "--questions", questions, "--out", folder, "--json"))[0]
	}
	before, after := assist("atr", "0"), assist("atr", "10")
	if len(before.Asked) != 0 || len(after.Asked) != 10 || *after.Agreement.Kappa <= *before.Agreement.Kappa {
		t.Fatalf("ten answers took kappa from %v to %v", *before.Agreement.Kappa, *after.Agreement.Kappa)
	}
	want, _ := os.ReadFile(filepath.Join(folder, "208.auto"))

	assist(spoilOthers(t, path, after.Asked), "10")
	if got, _ := os.ReadFile(filepath.Join(folder, "208.auto")); len(want) == 0 || !slices.Equal(got, want) {
		t.Error("labels that were not asked for changed the result")
	}
	fail(t, exitUsage, "--questions", "assist", path, "--answers", "atr", "--questions=-1", "--out", folder)
	fail(t, exitFailure, "208.none", "assist", path, "--answers", "none", "--questions", "1", "--out", folder)
}

// spoilOthers writes a reference in which every beat is Q but those near the samples.
func spoilOthers(t *testing.T, path string, samples []int64) string {
	t.Helper()
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer record.Close()
	set, err := formats.ReadAnnotations(record, "atr")
	if err != nil {
		t.Fatal(err)
	}
	for i, mark := range set.Marks {
		near := func(sample int64) bool { return max(sample-mark.Sample, mark.Sample-sample) <= record.SampleAt(0.15) }
		if _, isBeat := mark.Code.Class(); isBeat && !slices.ContainsFunc(samples, near) {
			set.Marks[i].Code = signal.CodeUnknown
		}
	}
	file, err := os.Create(filepath.Join(t.TempDir(), "208.spoilt"))
	if err == nil {
		err = errors.Join(formats.WriteAnnotations(file, record, set), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Name()
}
