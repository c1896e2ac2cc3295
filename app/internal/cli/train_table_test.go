package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/app/internal/table"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/models"
)

func TestTrainOnATable(t *testing.T) {
	userdirtest.Isolate(t)
	folder := t.TempDir()
	path, output := filepath.Join(folder, "rates.csv"), filepath.Join(folder, "rates.model")
	if err := os.WriteFile(path, []byte("age;rate;class\n30;45;slow\n?;50,5;slow\n35;110;fast\n;120;fast\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if out := succeed(t, "train", "c45", "--table", path, "--reduce", "tree", "-o", output); !strings.Contains(out, "4 rows of 2 measurements in 2 classes") {
		t.Errorf("train printed %q", out)
	}
	stored, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	file, err := models.ReadFile(strings.NewReader(string(stored)))
	if err != nil {
		t.Fatal(err)
	}
	if model, err := table.Load(file); err != nil || model.Scores([]float64{50, 48})[1] != 1 {
		t.Errorf("the stored model does not call a rate of 48 slow (%v)", err)
	}

	fail(t, exitFailure, "--force", "train", "vfi5", "--table", path, "-o", path)
	fail(t, exitUsage, "--table FILE", "train", "vfi5", "-o", output)
	fail(t, exitUsage, "table alone", "train", "vfi5", "100", "--table", path, "-o", output)
	fail(t, exitUsage, "choose forest", "train", "dwt-svm", "--table", path, "-o", output)
	fail(t, exitUsage, "choose pca", "train", "vfi5", "--table", path, "--reduce", "lda", "-o", output)
	if out := succeed(t, "models"); !strings.Contains(out, "vfi5-ga (table; a method") || !strings.Contains(out, "vfi5 (table; built in") {
		t.Errorf("models lacks the table methods: %s", out)
	}
}
