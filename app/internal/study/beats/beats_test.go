package beats

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/app/internal/mitdb"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/study/studytest"
	"ecgdesk/signal/signaltest"
)

func TestEachStudyRunsAndRepeats(t *testing.T) {
	first := studytest.Database(t, "first", 360, "NNVNS", "NVNNS", "NNVS", "NVNS")
	second := studytest.Database(t, "second", 128, "NNV", "NV")
	for i, want := range []struct {
		data                    []string
		paper, patients, trains int
	}{{[]string{first}, 6, 6, 0}, {[]string{first}, 11, 11, 0}, {[]string{first, second}, 16, 8, 16}} {
		s := Studies()[i]
		t.Run(s.Name, func(t *testing.T) {
			done := 0.0
			result, err := s.Run(t.Context(), study.Options{Data: want.data, Seed: 3}, func(share float64) {
				if share < done {
					t.Errorf("the progress fell from %v to %v", done, share)
				}
				done = share
			})
			if err != nil {
				t.Fatal(err)
			}
			counts := map[study.Protocol]int{}
			for _, row := range result.Rows {
				if counts[row.Protocol]++; row.Protocol == study.Paper && !(row.Matrix.Kappa() > 0.4) {
					t.Errorf("%s, %s: kappa is %.2f on clean synthetic beats", row.Method, row.Setting, row.Matrix.Kappa())
				}
			}
			if counts[study.Paper] != want.paper || counts[study.NewPatients] != want.patients || counts[study.Training] != want.trains {
				t.Errorf("the rows by protocol are %v", counts)
			}
			for _, each := range result.Figures {
				if _, err := each.Image(0, 30, false); err != nil {
					t.Errorf("figure %s: %v", each.Name, err)
				}
			}
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
			again, err := s.Run(t.Context(), study.Options{Data: want.data, Seed: 3}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(result.Markdown(), again.Markdown()); diff != "" {
				t.Errorf("a second run differs: %s", diff)
			}
		})
	}
}

func TestUnusableDataGivesASentence(t *testing.T) {
	unlabelled := studytest.Database(t, "unlabelled", 360, "N", "NV")
	for _, name := range []string{"r0.atr", "r1.atr"} {
		if err := os.Remove(filepath.Join(unlabelled, name)); err != nil {
			t.Fatal(err)
		}
	}
	for folder, want := range map[string]string{
		t.TempDir(): "holds no records",
		unlabelled:  "no beats labelled in an atr file",
		studytest.Database(t, "healthy", 360, "N", "NNNNNNNNNNNNV"): "too few beats in",
	} {
		for _, s := range Studies() {
			if _, err := s.Run(t.Context(), study.Options{Data: []string{folder}}, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s on %s: the error is %v, want %q", s.Name, folder, err, want)
			}
		}
	}
}

func TestOneRecordGivenTwiceIsNoNewPatient(t *testing.T) {
	folder, copied := studytest.Database(t, "one", 360, "NNV"), t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	result, err := Studies()[0].Run(t.Context(), study.Options{Data: []string{folder, copied}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"repeats", "no new-patient rows", "to learn S (0), F (0), Q (0)"} {
		if !strings.Contains(strings.Join(result.Warnings, "\n"), want) {
			t.Errorf("no warning says %q: %q", want, result.Warnings)
		}
	}
	if slices.ContainsFunc(result.Rows, func(row study.Row) bool { return row.Protocol != study.Paper }) {
		t.Error("there are rows for new patients")
	}
}

func TestCancelling(t *testing.T) {
	folder := studytest.Database(t, "data", 360, "NNV", "NV")
	for _, s := range Studies() {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := s.Run(ctx, study.Options{Data: []string{folder}}, func(done float64) {
			if done > 0.3 {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: the error is %v", s.Name, err)
		}
	}
}

func TestProtocolsOnMITDB(t *testing.T) {
	result := new(study.Result)
	db, err := openMITDB(t.Context(), study.Options{Data: []string{signaltest.Data(t, "")}}, dwtExtraSymbols, result)
	if err != nil || len(result.Notes) > 0 {
		t.Fatal(err, result.Notes)
	}
	defer db.close()
	if got, want := db.pool(dwtScheme).counts(), []int{90631, 2974, 7708, 1785, 7061}; !slices.Equal(got, want) {
		t.Errorf("the wavelet paper's classes have %v beats, want %v", got, want)
	}
	parts, used := db.pool(hermiteScheme).deal(1, hermiteTrain, hermiteTest, hermiteTest), map[beat]bool{}
	for i, want := range [][]int{hermiteTrain, hermiteTest, hermiteTest} {
		if got := parts[i].counts(); !slices.Equal(got, want) {
			t.Errorf("part %d has %v beats, want %v", i, got, want)
		}
		for _, b := range parts[i].beats {
			used[b] = true
		}
	}
	if len(used) != 9366 {
		t.Errorf("the parts hold %d different beats, want 9366", len(used))
	}
	if train, test := db.byPatient(1); train.recordNames() != strings.Join(mitdb.DS1(), " ") || test.recordNames() != strings.Join(mitdb.DS2(), " ") {
		t.Errorf("%s train and %s test", train.recordNames(), test.recordNames())
	}
}

func TestAnyFortyEightRecordsAreNotMITDB(t *testing.T) {
	folder, result := studytest.Database(t, "own", 128, slices.Repeat([]string{"NV"}, 48)...), new(study.Result)
	db, err := openMITDB(t.Context(), study.Options{Data: []string{folder}}, "", result)
	if db.close(); err != nil || len(db.subjects) != 48 || len(result.Notes) != 1 {
		t.Errorf("%d records gave the notes %q (error %v)", len(db.subjects), result.Notes, err)
	}
}
