//go:build unix

package beats

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/published"
	"ecgdesk/models"
	"ecgdesk/models/score"
	"ecgdesk/models/svm"
)

// processorSeconds returns the time that work takes on all cores together, since LIBSVM uses one.
func processorSeconds(work func()) float64 {
	used := func() time.Duration {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for a wrong argument.
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	before := used()
	work()
	return (used() - before).Seconds()
}

// firstFold returns the dwt-svm study's first fold as twelve standardised components.
func firstFold(b *testing.B) (train, test models.Dataset) {
	lab, db := realLab(b, dwtExtraSymbols, published.DWTFeatures(), "mitdb")
	data, _ := lab.dataset(published.DWTFeatures(), db.pool(dwtScheme))
	fold := score.StratifiedFolds(data.Labels, dwtFolds, 1)[0]
	components, err := published.FitComponents(data.Subset(fold.Train), published.DWTBands())
	if err != nil {
		b.Fatal(err)
	}
	data = components.OfAll(data)
	values := make([]float64, len(fold.Train))
	for column := range data.Columns() {
		for i, row := range fold.Train {
			values[i] = data.Rows[row][column]
		}
		mean, deviation := stat.PopMeanStdDev(values, nil)
		for _, row := range data.Rows {
			row[column] = (row[column] - mean) / deviation
		}
	}
	return data.Subset(fold.Train), data.Subset(fold.Test)
}

func BenchmarkBesideLIBSVM(b *testing.B) {
	if _, err := exec.LookPath("svm-train"); err != nil {
		b.Skip("svm-train is not installed; it is in Debian's libsvm-tools")
	}
	train, test := firstFold(b)
	b.Run("quadratic", func(b *testing.B) { beside(b, svm.Polynomial(2, 0), "-t 1 -d 2 -r 1", train, test) })
	b.Run("rbf", func(b *testing.B) {
		beside(b, svm.RBF(0), "-t 2", train.Subset(score.StratifiedFolds(train.Labels, 5, 1)[0].Test), test)
	})
}

func beside(b *testing.B, kernel svm.Kernel, flags string, train, test models.Dataset) {
	var fitting, predicting float64
	var predicted []int
	for b.Loop() {
		var classifier models.Classifier
		var err error
		fitting = processorSeconds(func() {
			classifier, err = svm.Learner{Kernel: kernel, Scaling: models.ScaleNone}.Fit(b.Context(), train)
		})
		if err != nil {
			b.Fatal(err)
		}
		// One pass of the quadratic machine is too short to time.
		passes := 0.0
		for predicting = 0; predicting < 0.5 && err == nil; passes++ {
			predicting += processorSeconds(func() { predicted, err = models.Predict(classifier, test.Classes, test.Rows) })
		}
		if err != nil {
			b.Fatal(err)
		}
		predicting /= passes
	}
	theirs, theirFitting, theirPredicting := runLIBSVM(b, flags, train, test)
	accuracy := func(truth, labels []int) float64 {
		matrix := score.NewConfusion(test.Classes)
		if err := matrix.Count(truth, labels); err != nil {
			b.Fatal(err)
		}
		return 100 * matrix.Accuracy()
	}
	perBeat := 1e6 / float64(len(test.Rows))
	for unit, value := range map[string]float64{
		"train-s": fitting, "libsvm-train-s": theirFitting, "train-speedup": theirFitting / fitting,
		"predict-µs": predicting * perBeat, "libsvm-predict-µs": theirPredicting * perBeat, "predict-speedup": theirPredicting / predicting,
		"accuracy-%": accuracy(test.Labels, predicted), "libsvm-accuracy-%": accuracy(test.Labels, theirs), "same-label-%": accuracy(theirs, predicted),
	} {
		b.ReportMetric(value, unit)
	}
}

// runLIBSVM returns its labels and processor times. Loading the model is not counted as predicting.
func runLIBSVM(b *testing.B, flags string, train, test models.Dataset) (labels []int, fitting, predicting float64) {
	folder := b.TempDir()
	for name, data := range map[string]models.Dataset{"train": train, "test": test, "one": test.Subset([]int{0})} {
		var text []byte
		for i, row := range data.Rows {
			text = strconv.AppendInt(text, int64(data.Labels[i]), 10)
			for column, value := range row {
				text = fmt.Appendf(text, " %d:%.9g", column+1, value)
			}
			text = append(text, '\n')
		}
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	run := func(program string, args ...string) float64 {
		command := exec.CommandContext(b.Context(), program, args...)
		command.Dir, command.Env = folder, append(os.Environ(), "OMP_NUM_THREADS=1")
		if out, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%s: %v: %s", program, err, out)
		}
		return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	}
	fitting = run("svm-train", slices.Concat(strings.Fields(flags), []string{"-q", "train", "model"})...)
	loading := run("svm-predict", "one", "model", "labels")
	predicting = run("svm-predict", "test", "model", "labels") - loading
	text, err := os.ReadFile(filepath.Join(folder, "labels"))
	if err != nil {
		b.Fatal(err)
	}
	for field := range strings.FieldsSeq(string(text)) {
		labels = append(labels, int(field[0]-'0'))
	}
	return labels, fitting, predicting
}
