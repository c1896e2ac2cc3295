package study

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/models/score"
)

func example() *Result {
	box := BoxPlot("Folds", "%", []string{"a", "none"}, [][]float64{{0.5, 0.6, 0.7}, nil})
	return &Result{
		Name: "trial", Title: "A trial", Columns: SensitivityColumns("V"),
		Rows: []Row{
			{
				Method: "theirs", Setting: "=a|b", Protocol: Paper, Classes: []string{"N", "V"}, Matrix: score.Confusion{{6, 2}, {0, 2}},
				Published: Published{Accuracy: 0.9, Sensitivity: map[string]float64{"V": 0.5}},
			},
			{Method: "mine", Ours: true, Protocol: NewPatients, Classes: []string{"N", "V"}, Matrix: score.Confusion{{3, 0}, {0, 0}}},
		},
		Figures: []Figure{Panels("folds", "Folds", 1, 50, box)},
	}
}

func TestReportUsesSharesAndNull(t *testing.T) {
	text, err := json.Marshal(example().Report(nil))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`"protocol":"paper"`, `"accuracy":0.8,`, `"V":{"se":1,"ppv":0.5,"sp":0.75}`,
		`"published":{"accuracy":0.9,"kappa":null,"classes":{"V":{"se":0.5,"ppv":null,"sp":null}}}`,
		`"accuracy":1,"kappa":null`, `"published":null`, `"warnings":[]`,
	} {
		if !strings.Contains(string(text), want) {
			t.Errorf("%s is not in %s", want, text)
		}
	}
}

func TestWriteKeepsTextAsTextAndSparesOthersFiles(t *testing.T) {
	userdirtest.Isolate(t)
	to := Destination{Folder: filepath.Join(t.TempDir(), "new", "deep"), Formats: []figure.Format{figure.PDF, figure.SVG}}
	if err := to.Check("trial"); err != nil {
		t.Fatal(err)
	}
	if written, err := example().Write(t.Context(), to); err != nil || len(written) != 5 {
		t.Fatalf("wrote %v: %v", written, err)
	}
	for name, want := range map[string]string{
		"trial-results.csv": "Method,Setting,Protocol,Accuracy %,Published %,Kappa,V Se %,Published V Se %\n" +
			"theirs,'=a|b,paper,80.00,90.00,0.545,100.00,50.00\nmine (ours),,new-patients,100.00,,,,\n",
		"trial.md": `| theirs      | =a\|b   | paper        |      80.00 |`, "trial-folds.pdf": "%PDF", "trial-folds.svg": "<svg",
	} {
		if got, err := os.ReadFile(filepath.Join(to.Folder, name)); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %q: %.600s (error %v)", name, want, got, err)
		}
	}

	page := filepath.Join(to.Folder, "trial.md")
	if err := os.WriteFile(page, []byte("my notes"), 0o600); err != nil {
		t.Fatal(err)
	}
	written, err := example().Write(t.Context(), to)
	if kept, _ := os.ReadFile(page); err == nil || to.Check("trial") == nil || len(written) != 4 || string(kept) != "my notes" {
		t.Errorf("an edited page became %q, with %d files written and the error %v", kept, len(written), err)
	}
	if (Destination{Folder: filepath.Join(page, "inside")}).Check("trial") == nil {
		t.Error("a file passed as a folder")
	}
}

func TestNumbersSuitASpreadsheet(t *testing.T) {
	var got strings.Builder
	table := Table{Header: []string{Decimal(-0.0001, 3), Decimal(-0.5, 1), Decimal(-100, 0), Decimal(math.Inf(-1), 2)}}
	if err := table.WriteCSV(&got); err != nil || got.String() != "0.000,-0.5,-100,'-Inf\n" {
		t.Errorf("the row is %q (error %v)", got.String(), err)
	}
}
