package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/figure/figuretest"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

// eightLeadFile writes ten seconds of I, II and V1 to V6 as CSV.
func eightLeadFile(t *testing.T, name string, heartRate float64) string {
	t.Helper()
	names := strings.Fields("V1 V2 V3 V4 V5 V6 II I")
	leads, _ := synth.Samples(synth.Config{Seconds: 10, Rate: 250, Leads: names, HeartRate: heartRate})
	var text strings.Builder
	text.WriteString("seconds," + strings.ToLower(strings.Join(names, " (mV),")) + " (mV)\n")
	for i := range leads[0] {
		fmt.Fprint(&text, float64(i)/250)
		for _, lead := range leads {
			fmt.Fprintf(&text, ",%.3f", lead[i])
		}
		text.WriteString("\n")
	}
	return restingFile(t, name, text.String())
}

func restingFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

type diagnosed struct {
	Record, Headline string
	Reason           *string
	HeartRate        float64 `json:"heart_rate"`
	Flags            []diagnosis.Flag
	Diagnoses        []diagnosisReport
}

func TestMeasureKeepsItsKeys(t *testing.T) {
	got := decodeLines[struct {
		HeartRate float64 `json:"heart_rate"`
		PR        float64 `json:"pr_ms"`
		QRS       float64 `json:"qrs_ms"`
		QT        float64 `json:"qt_ms"`
		Age       float64
		Axes      map[string]float64
		Leads     []struct {
			Name  string
			Waves []struct {
				Kind                string
				Onset, Peak, Offset float64
			}
		}
	}](t, succeed(t, "measure", eightLeadFile(t, "eight.csv", 72), "--json", "--age", "40"))[0]
	if math.Abs(got.HeartRate-72) > 3 || got.PR < 120 || got.QRS < 60 || got.QT < 300 || got.Age != 40 || len(got.Axes) != 3 || len(got.Leads) != 12 {
		t.Fatalf("got %+v", got)
	}
	var kinds string
	for _, wave := range got.Leads[2].Waves {
		if kinds += wave.Kind; !(wave.Onset <= wave.Peak && wave.Peak <= wave.Offset && wave.Offset < 10) {
			t.Errorf("got %+v", wave)
		}
	}
	if got.Leads[2].Name != "III" || strings.Count(kinds, "PQRST") < 10 {
		t.Errorf("lead %s has the waves %s", got.Leads[2].Name, kinds)
	}
}

func TestMeasuredRowsDiagnoseAsTheirRecords(t *testing.T) {
	record := eightLeadFile(t, "slow.csv", 42)
	for line := range strings.Lines(succeed(t, "measure", record, "--csv")) {
		if cells := strings.Count(line, ",") + 1; cells != 279 {
			t.Errorf("a line has %d cells", cells)
		}
	}
	rows := restingFile(t, "rows.csv", succeed(t, "measure", record, "--csv", "--ids", "--extra"))
	want := decodeLines[diagnosed](t, succeed(t, "diagnose", record, "--json"))[0]
	got := decodeLines[diagnosed](t, succeed(t, "diagnose", "--table", rows, "--json"))[0]
	if got.Record != "slow" || *got.Diagnoses[0].Class != 6 || got.Diagnoses[0].Confidence != want.Diagnoses[0].Confidence || len(got.Diagnoses[1].Against) == 0 {
		t.Errorf("the row gives %+v, and the record %+v", got, want)
	}
}

func TestTooFewLeadsGetMeasurementsAndAReason(t *testing.T) {
	got := decodeLines[diagnosed](t, succeed(t, "diagnose", "demo", "--from", "1:00", "--json"))[0]
	if len(got.Diagnoses) != 0 || got.Reason == nil || !strings.Contains(*got.Reason, "too few leads") || got.HeartRate < 40 {
		t.Errorf("got %+v", got)
	}
}

func TestDiagnoseWritesOnePage(t *testing.T) {
	userdirtest.Isolate(t)
	for record, words := range map[string][]string{
		eightLeadFile(t, "Müller.csv", 42): {"Müller", "For: Normal, but flagged", "Very slow rate", "aVF", "Derived from", "cannot detect acute infarction", "not a medical device"},
		"demo":                             {"too few leads", "MLII", "QTc Fridericia"},
	} {
		path := filepath.Join(t.TempDir(), "page.pdf")
		succeed(t, "diagnose", record, "--explain", "normal", "--paper", "letter", "-o", path)
		pdf, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := figuretest.Text(t, pdf)
		if i := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(text, word) }); i >= 0 || strings.Count(text, "\f") != 1 {
			t.Errorf("want one page with all of %q:\n%s", words, text)
		}
	}
}

func TestUsersModelDiagnosesRecords(t *testing.T) {
	userdirtest.Isolate(t)
	model := filepath.Join(t.TempDir(), "own.model")
	succeed(t, "train", "c45", "--table", signaltest.Data(t, "uci/arrhythmia.data"), "-o", model)
	if got := decodeLines[diagnosed](t, succeed(t, "diagnose", eightLeadFile(t, "a.csv", 42), "--model", model, "--json"))[0]; len(got.Diagnoses) != 13 {
		t.Errorf("got %+v", got)
	}
}

func TestRestingCommandsRefuseClearly(t *testing.T) {
	fail(t, exitUsage, "--table", "diagnose")
	fail(t, exitUsage, "--sex", "diagnose", "demo", "--sex", "x")
	fail(t, exitUsage, "--age", "measure", "demo", "--age", "200")
	fail(t, exitUsage, "no class", "diagnose", "demo", "--explain", "13")
	fail(t, exitUsage, ".pdf", "diagnose", "demo", "-o", "page.doc")
	fail(t, exitFailure, "earlier time", "measure", "demo", "--from", "1h")
	fail(t, exitFailure, "resting-forest", "diagnose", "demo", "--model", "no-such-model")
	fail(t, exitFailure, "column", "diagnose", "--table", restingFile(t, "short.csv", "1,2,3\n4,5,6\n"))
}
