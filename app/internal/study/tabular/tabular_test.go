package tabular

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/table"
	"ecgdesk/models/reduce"
)

func write(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "own.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// ownTable has two classes that the rate tells apart, a class of one row, a
// column that is mostly missing, and one incomplete row.
func ownTable(t *testing.T) string {
	random, content := rand.New(rand.NewPCG(1, 1)), "rare;noise;rate;class\n5;0,5;70;odd\n;?;45;slow\n"
	for i := range 24 {
		content += fmt.Sprintf(";%d;%d;%s\n", random.IntN(2), 40+i/2+60*(i%2), []string{"slow", "fast"}[i%2])
	}
	return write(t, content)
}

func run(t *testing.T, s study.Study, path string) *study.Result {
	t.Helper()
	result, err := s.Run(t.Context(), study.Options{Data: []string{path}, Seed: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestStudiesOnAnOwnTable(t *testing.T) {
	path := ownTable(t)
	for i, s := range Studies() {
		result := run(t, s, path)
		for _, row := range result.Rows {
			if row.Published.Accuracy != 0 {
				t.Errorf("%s shows a published figure for another table", row.Method)
			}
			if row.Ours && (row.Matrix.Accuracy() < 0.9 || row.Matrix.Total()%[]int{26, 24}[i] != 0) {
				t.Errorf("%s: %s tested %d rows, at %.2f", s.Name, row.Setting, row.Matrix.Total(), row.Matrix.Accuracy())
			}
		}
		if page := result.Markdown(); strings.Contains(page, "NaN") || !strings.Contains(page, "| rate ") {
			t.Errorf("%s wrote\n%s", s.Name, page)
		}
		for _, each := range result.Figures {
			if err := each.Write(t.Context(), io.Discard, figure.Options{Format: figure.SVG}); err != nil {
				t.Errorf("%s: %v", each.Name, err)
			}
		}
		cores := runtime.GOMAXPROCS(5)
		again := run(t, s, filepath.Dir(path))
		if runtime.GOMAXPROCS(cores); again.Markdown() != result.Markdown() {
			t.Errorf("%s does not repeat", s.Name)
		}
	}
}

func TestUnusableDataAndCancelling(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range Studies() {
		for path, cause := range map[string]string{
			t.TempDir():                         "holds 0 tables",
			filepath.Join(t.TempDir(), "x.csv"): "x.csv",
			write(t, "1,2,1\n3,4,2\n"):          "too small for ten folds",
			write(t, "1,2,1\n3,x,2\n"):          "row 2, column 2",
		} {
			if _, err := s.Run(t.Context(), study.Options{Data: []string{path}}, nil); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: the error is %v, want %q", s.Name, err, cause)
			}
		}
		if _, err := s.Run(cancelled, study.Options{Data: []string{ownTable(t)}}, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled, returned %v", s.Name, err)
		}
	}
}

// Among 300 columns of noise, some fit the classes by chance. A selection that
// had seen the test rows would seem to have found something.
func TestSelectionInsideTheFoldsFindsNothingInNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noise := &table.Table{Columns: make([]table.Column, 300), Classes: []string{"a", "b"}}
	for i := range 60 {
		row := make([]float64, len(noise.Columns))
		for j := range row {
			row[j] = random.NormFloat64()
		}
		noise.Rows, noise.Labels = append(noise.Rows, row), append(noise.Labels, i%2)
	}
	selector := reduce.Relief{Keep: 20}
	onAllRows, err := selector.Reduce(t.Context(), noise.Dataset())
	if err != nil {
		t.Fatal(err)
	}
	var b bench
	for _, reducer := range []reduce.Reducer{selector, givenReduction(onAllRows)} {
		v, err := newView("", noise, 1).reduced(t.Context(), "", reducer, nil)
		if err != nil {
			t.Fatal(err)
		}
		b.add("naive-bayes", v)
	}
	if err := b.run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	if honest, leaky := b.trials[0].Matrix.Accuracy(), b.trials[1].Matrix.Accuracy(); honest > 0.65 || leaky < honest+0.15 {
		t.Errorf("accuracy is %.2f inside the folds, and %.2f with the leak", honest, leaky)
	}
}

func TestTallyRanksByFoldsAndThenPlace(t *testing.T) {
	got := tally([][]int{{4, 7}, {7, 2}, {9, 7}})
	if want := []int{7, 4, 9, 2}; !slices.EqualFunc(got, want, func(c choice, column int) bool { return c.column == column }) || got[0].folds != 3 {
		t.Errorf("the tally is %v, want the columns %v", got, want)
	}
}
