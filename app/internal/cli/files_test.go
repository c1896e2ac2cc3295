package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/physionet/physionettest"
	"ecgdesk/app/internal/userdir/userdirtest"
)

// twoRates is a record with an ECG at 4 × 25 Hz, a pressure, and three labels.
var twoRates = map[string]string{
	"r.hea": "r 2 25 2 10:00:00 01/02/2003\nr.dat 16x4 3/mV 16 0 1 7 0 II\nr.dat 16 1/mmHg 16 0 80 161 0 ABP\n# Jane Doe\n",
	"r.dat": "\x01\x00\x03\x00\x00\x80\x06\x00\x50\x00" + "\x09\x00\x0C\x00\x0F\x00\x12\x00\x51\x00",
	"r.atr": "\x00\x70\x03\xFC(N\x00\x00" + "\x00\x04" + "\x01\x14\x00\x00",
}

// folderWith writes files into a new folder, and returns a path in it by name.
func folderWith(t *testing.T, files map[string]string) func(name string) string {
	t.Helper()
	userdirtest.Isolate(t)
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return func(name string) string { return filepath.Join(folder, name) }
}

func wantOutput(t *testing.T, want string, args ...string) {
	t.Helper()
	if got := succeed(t, args...); got != want {
		t.Errorf("ecgdesk %v printed\n%swant\n%s", args, got, want)
	}
}

func TestInfoDescribesARecordAndItsFaults(t *testing.T) {
	in := folderWith(t, twoRates)
	report := decodeLines[infoReport](t, succeed(t, "info", in("r.dat"), "--json"))[0]
	want := []signalInfo{{"II", "mV", 100, 8, true, true}, {"ABP", "mmHg", 25, 2, false, true}}
	if *report.Seconds != 0.08 || !slices.Equal(report.Signals, want) || !slices.Equal(report.Annotators, []string{"atr"}) ||
		len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "checksum") {
		t.Errorf("%+v", report)
	}
	if out := succeed(t, "info", in("r")); !strings.Contains(out, "2003-02-01 10:00:00") || !strings.Contains(out, "not analysed") {
		t.Error(out)
	}
	fail(t, exitFailure, "absent does not exist", "info", in("absent"))
}

func TestSamplesPrintsEachLeadAtItsOwnRate(t *testing.T) {
	in := folderWith(t, twoRates)
	wantOutput(t, "seconds,II\n0.01,1\n0.02,\n0.03,2\n", "samples", in("r"), "--lead", "ii", "--from", "0.01", "--length", "0.03")
	wantOutput(t, "seconds,ABP\n0,80\n0.04,81\n", "samples", in("r"), "--lead", "1")
	wantOutput(t, "seconds,II,ABP\n0,0.3333333,80\n0.01,1,80\n", "samples", in("r"), "--length", "0.02")
	fail(t, exitFailure, "earlier time", "samples", in("r"), "--from", "1:30")
	fail(t, exitUsage, "--length", "samples", in("r"), "--length", "0")
}

const twoRatesLabels = "sample,seconds,symbol,class,subtype,channel,number,note\n" +
	"0,0.000000,+,,0,0,0,(N\n0,0.000000,N,N,0,0,0,\n4,0.040000,V,V,0,0,0,\n"

func TestLabelsNeedOnlyAHeaderAndPassThroughCSV(t *testing.T) {
	in := folderWith(t, map[string]string{"r.hea": twoRates["r.hea"], "r.atr": twoRates["r.atr"]})
	wantOutput(t, twoRatesLabels, "labels", in("r"), "--annotator", "atr")
	succeed(t, "labels", in("r"), "--annotator", "atr", "-o", in("labels.csv"))
	succeed(t, "labels", in("r"), "--annotator", in("labels.csv"), "-o", in("r.back"))
	wantOutput(t, twoRatesLabels, "labels", in("r"), "--annotator", "back")
	fail(t, exitFailure, "--force", "labels", in("r"), "--annotator", "back", "-o", in("r.atr"))
	fail(t, exitFailure, "not an annotation file", "labels", in("r"), "--annotator", "hea")
	fail(t, exitFailure, "atr, back", "labels", in("r"), "--annotator", "qrs")
	fail(t, exitFailure, "r.dat is missing", "samples", in("r"))
	fail(t, exitSuccess, "r.dat is missing", "info", in("r"))
}

func TestUnclearTextNamesTheFlags(t *testing.T) {
	in := folderWith(t, map[string]string{"bare.txt": "100\n-250\n"})
	fail(t, exitFailure, "--rate HZ and --units", "samples", in("bare"))
	wantOutput(t, "seconds,Signal 0\n0,0.1\n0.004,-0.25\n", "samples", in("bare"), "--rate", "250", "--units", "uV")
}

func TestConvertTakesLabelsAlongAndGuardsItsInput(t *testing.T) {
	in := folderWith(t, twoRates)
	succeed(t, "convert", in("r"), "-o", in("out/copy.hea"))
	wantOutput(t, succeed(t, "samples", in("r")), "samples", in("out/copy"))
	wantOutput(t, twoRatesLabels, "labels", in("out/copy"), "--annotator", "atr")

	succeed(t, "convert", in("r"), "-o", in("r.csv"), "--from", "0.04", "--lead", "II")
	wantOutput(t, "seconds,II\n0,3\n0.01,4\n0.02,5\n0.03,6\n", "samples", in("r.csv"))
	if out := succeed(t, "labels", in("r.csv"), "--annotator", "atr"); !strings.HasSuffix(out, "(N\n0,0.000000,V,V,0,0,0,\n") {
		t.Error(out)
	}
	fail(t, exitFailure, "--force", "convert", in("r"), "-o", in("r.hea"))
	fail(t, exitUsage, ".edf", "convert", in("r"), "-o", in("r.pdf"))
}

func TestConvertLeavesOutPatientDetailsOnRequest(t *testing.T) {
	in := folderWith(t, twoRates)
	for _, name := range []string{"a.hea", "a.edf"} {
		for flag, kept := range map[string]bool{"--no-labels": true, "--anonymous": false} {
			succeed(t, "convert", in("r"), "-o", in(name), flag)
			written, _ := os.ReadFile(in(name))
			if strings.Contains(string(written), "Doe") != kept || strings.Contains(string(written), "2003") != kept {
				t.Errorf("%s %s: %q", name, flag, written)
			}
		}
	}
}

func TestDownloadPrintsAPathThatOpens(t *testing.T) {
	in := folderWith(t, nil)
	server := physionettest.Start(t, physionettest.Files())
	path := strings.TrimSpace(succeed(t, "download", "mitdb/100", "--server", server.URL, "--to", in("data")))
	if out := succeed(t, "info", path); !strings.HasPrefix(path, in("data")) || !strings.Contains(out, "Annotators: atr") {
		t.Error(path, out)
	}
	fail(t, exitUsage, "mitdb/100", "download", "../x", "--server", server.URL)
	if got := run("download", "mitdb/7", "mitdb/100", "--server", server.URL); got.code != exitFailure || !strings.Contains(got.errOut, "no record") || got.out == "" {
		t.Errorf("a missing record before one that exists gave %+v", got)
	}
}

func TestUnitsThatAFileOverrulesAreNotDroppedSilently(t *testing.T) {
	folder := t.TempDir()
	table := filepath.Join(folder, "t.csv")
	writeTestFile(t, table, "seconds,II (µV)\n0,500\n0.004,250\n")
	for _, path := range []string{table, flatRecord(t, folder, "r")} {
		fail(t, exitSuccess, "the V that was asked for is not used", "info", path, "--units", "V")
	}
	if got := run("samples", table, "--units", "uV"); got.errOut != "" || !strings.Contains(got.out, "0,0.5\n") {
		t.Errorf("with the file's own units: %+v", got)
	}
}
