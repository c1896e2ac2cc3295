package compare

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/study/studytest"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
)

func open(t *testing.T) *uitest.Window {
	t.Helper()
	w := uitest.New(t, Add)
	w.ShowView(host.Compare)
	w.Settle()
	return w
}

func TestModelsSideBySide(t *testing.T) {
	w := open(t)
	w.Expect("No record is open")
	w.Load("")
	w.Expect("Agreement with the reference atr", "Kappa", "V Se %", "hermite-1nn", "The models differ on")
	w.Photograph("compare-models")

	path := filepath.Join(t.TempDir(), "beats.csv")
	w.Tap("Export beats…")
	w.Answer(path)
	text, err := os.ReadFile(path)
	if err != nil || !strings.HasPrefix(string(text), "sample,seconds,atr,adaptive,dwt-svm,hermite-1nn\n") {
		t.Fatalf("the export is %.80q (error %v)", text, err)
	}
	w.Tap("Matrix…")
	w.Tap("Save…")
	matrix := filepath.Join(t.TempDir(), "matrix.pdf")
	w.Answer(matrix)
	if pdf, err := os.ReadFile(matrix); err != nil || !strings.Contains(figuretest.Text(t, pdf), "adaptive against atr") {
		t.Errorf("the matrix is not that of the first model (error %v)", err)
	}
	w.Keys("Up", "Down", "Enter")
	if tour, stop := w.Tour(); len(tour.Stops) != strings.Count(string(text), "\n")-1 || stop != 1 {
		t.Errorf("the tour is at stop %d of %d for the export %q", stop, len(tour.Stops), text)
	}

	w.ShowView(host.Compare)
	untick := func(keep string) {
		for _, object := range w.Objects() {
			if box, ok := object.(*kit.Check); ok && box.Text != keep {
				box.SetChecked(false)
			}
		}
	}
	untick("dwt-svm")
	broken := filepath.Join(t.TempDir(), "empty.model")
	if err := os.WriteFile(broken, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	w.Tap("Add a file…")
	w.Answer(broken)
	w.Expect("empty.model is left out", "Tick two or more")
	w.Tap("Label with it")
	if got := w.Labels().Source.Model; got != "dwt-svm" {
		t.Errorf("the labels are from %q", got)
	}
	untick("")
	w.Expect("No model is ticked")
}

func TestTrainOnAFolderAndCompareIt(t *testing.T) {
	folder := studytest.Database(t, "mine", 360, "NNV", "NV")
	if err := os.WriteFile(filepath.Join(folder, "broken.hea"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	w := open(t)
	w.Load(filepath.Join(folder, "r0"))
	w.Keys("2", "Enter")
	w.Expect("Choose the folder of records")
	model := filepath.Join(t.TempDir(), "mine.model")
	train := func(records string) {
		uitest.Find[*kit.Entry](w).Replace(records)
		w.Tap("Train and save…")
		w.Answer(model)
	}
	train(t.TempDir())
	w.Expect("The training failed.", "holds no records")
	train(folder)
	w.Expect("of 2 records, and saved it", "Left out:", "broken.hea")
	w.Photograph("compare-training")
	w.Tap("Compare it on this record")
	w.Expect("mine.model *", "in the model's training set")

	w.Keys("2")
	train(studytest.Database(t, "others", 360, "NNV", "NV"))
	w.Keys("Enter", "1")
	if w.Expect("mine.model"); w.Shows("mine.model *") {
		t.Error("the results are still those of the file before it was trained anew")
	}
}

func TestRunReadAndExportAStudy(t *testing.T) {
	w := open(t)
	w.Keys("3")
	w.Expect("has not been run yet")
	w.Tap("Run")
	w.Expect("needs data")
	uitest.Find[*kit.Entry](w).Replace(studytest.Database(t, "mine", 360, "NNVS", "NVS"))
	w.Tap("Run")
	w.Expect("dwt-rr-svm (ours)", "97.48", "new-patients")
	w.Photograph("compare-study")
	w.Tap("1 warning")
	w.Expect("Too few beats in mine to learn F (0), Q (0)")
	w.Tap("beats")
	w.Photograph("compare-figure")

	out := t.TempDir()
	w.Tap("Save as…")
	w.Keys("Escape")
	w.Tap("anova")
	w.Tap("Save as…")
	w.Answer(filepath.Join(out, "dwt-svm-anova.csv"))
	w.Tap("Export all…")
	w.Answer(out)
	w.Expect("already holds 1 file")
	w.Keys("Enter")
	for _, name := range []string{"dwt-svm.md", "dwt-svm-anova.csv", "dwt-svm-beats.svg", "dwt-svm-box-plots.pdf", "dwt-svm-d3.png"} {
		if info, err := os.Stat(filepath.Join(out, name)); err != nil || info.Size() == 0 {
			t.Errorf("%s was not written", name)
		}
	}
}
