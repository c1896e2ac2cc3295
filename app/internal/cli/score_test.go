package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/signal/signaltest"
)

type scoreLine struct {
	Record  string
	QRS     struct{ Se, Ppv float64 }
	Kappa   *float64
	Classes map[string]struct{ Se, Ppv *float64 }
	Matrix  map[string][]int
}

func TestScoreEC57GivesTheMatricesOfBxb(t *testing.T) {
	folder := signaltest.Data(t, "ec57")
	text, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var want map[string]map[string][]int
	if err := json.Unmarshal(text, &want); err != nil || len(want) == 0 {
		t.Fatalf("no expected matrices: %v", err)
	}
	args := []string{"score", "--reference", "atr", "--test", "tst", "--in", folder, "--ec57", "--json"}
	normals := 0
	for name, matrix := range want {
		args = append(args, signaltest.Data(t, "mitdb/"+name))
		normals += matrix["N"][0]
	}
	lines := decodeLines[scoreLine](t, succeed(t, args...))
	got := map[string]map[string][]int{}
	for _, line := range lines[:len(lines)-1] {
		got[line.Record] = line.Matrix
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if total := lines[len(lines)-1]; total.Record != "total" || total.Matrix["N"][0] != normals {
		t.Errorf("the last line is %+v, want a total with %d N beats", total, normals)
	}
}

func TestOneFileOfLabelsForSeveralRecordsIsWarnedOf(t *testing.T) {
	first, second := signaltest.Data(t, "mitdb/100"), signaltest.Data(t, "mitdb/101")
	if said := run("score", first, second, "--reference", "atr", "--test", first+".atr").errOut; strings.Count(said, "every record will use") != 1 {
		t.Errorf("for two records it said %q", said)
	}
	if said := run("score", first, "--reference", "atr", "--test", first+".atr").errOut; said != "" {
		t.Errorf("for one record it said %q", said)
	}
}

func TestScoreNeedsNoSignalFile(t *testing.T) {
	record := signaltest.Data(t, "afdb/04015")
	lines := decodeLines[scoreLine](t, succeed(t, "score", record, "--reference", "qrs", "--test", "qrs", "--json"))
	if len(lines) != 1 || lines[0].QRS.Se != 1 || lines[0].Classes["V"].Se != nil {
		t.Errorf("a set against itself gave %+v", lines)
	}
}

func TestScoreGoesOnPastAMissingFile(t *testing.T) {
	got := run("score", signaltest.Data(t, "mitdb/100"), signaltest.Data(t, "mitdb/208"),
		"--reference", "atr", "--test", "tst", "--in", signaltest.Data(t, "ec57"))
	if got.code != exitFailure || !strings.Contains(got.errOut, "100.tst") || !strings.Contains(got.out, "208: tst against atr") {
		t.Errorf("got %+v", got)
	}
	fail(t, exitUsage, "--test", "score", "demo", "--reference", "atr")
}

func TestARecordNamedTwiceCountsOnce(t *testing.T) {
	path := flatRecord(t, t.TempDir(), "r")
	writeTestFile(t, path+".atr", "\x64\x04\xfa\x04\x00\x00")
	lines := decodeLines[scoreLine](t, succeed(t, "score", path+".atr", path+".dat", path+".hea", path, filepath.Dir(path), "--reference", "atr", "--test", "atr", "--json"))
	if len(lines) != 2 || lines[1].Record != "total" || lines[1].Matrix["N"][0] != 2 {
		t.Errorf("got %+v, want one record and a total of 2 beats", lines)
	}
}

func TestAMissingTestFileIsSoughtInItsFolder(t *testing.T) {
	fail(t, exitFailure, "demo.auto does not exist; check --test and --in", "score", "demo", "--reference", "atr", "--test", "auto", "--in", t.TempDir())
}
