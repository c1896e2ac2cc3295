package cli

import (
	"os"
	"strings"
	"testing"

	"ecgdesk/app/internal/study/studytest"
	"ecgdesk/app/internal/userdir/userdirtest"
)

func TestStudy(t *testing.T) {
	userdirtest.Isolate(t)
	data := studytest.Database(t, "a, b", 360, "NNV", "NV")
	type report struct {
		Rows []struct {
			Method, Protocol string
			Accuracy         float64
			Published        *struct{ Accuracy float64 }
		}
		Files []string
	}
	got := decodeLines[report](t, succeed(t, "study", "DWT-SVM", "--data", data, "--out", t.TempDir(), "--format", "svg", "--json"))[0]
	if row := got.Rows[1]; row.Method != "dwt-quadratic" || row.Protocol != "paper" || row.Accuracy < 0.95 || row.Published.Accuracy != 0.9748 {
		t.Errorf("the second row is %+v", row)
	}
	if len(got.Files) != 9 {
		t.Errorf("the files are %v", got.Files)
	}
	for _, file := range got.Files {
		if info, err := os.Stat(file); err != nil || info.Size() == 0 {
			t.Errorf("%s was not written", file)
		}
	}
	if out := succeed(t, "study", "dwt-svm", "--data", data); !strings.Contains(out, "dwt-rr-svm (ours)") || !strings.Contains(out, "ANOVA") {
		t.Errorf("the text is %s", out)
	}

	fail(t, exitUsage, "choose dwt-svm, hermite, n-vs-v", "study", "astrology", "--data", data)
	fail(t, exitUsage, "--data", "study", "hermite")
	fail(t, exitUsage, "--format", "study", "hermite", "--data", data, "--format", "gif")
	fail(t, exitFailure, "holds no records", "study", "hermite", "--data", t.TempDir())
}
