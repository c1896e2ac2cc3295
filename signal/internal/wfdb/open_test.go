package wfdb_test

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/internal/wfdb"
)

var (
	nan         = math.NaN()
	fourSamples = filetest.Int16s(200, -100, 0, 50)
)

const cleanHeader = "r 1 500 4\nr.dat 16 200/mV 16 0 200 150 0 II\n"

func openIn(tb testing.TB, files filetest.Files, header string) *signal.Record {
	tb.Helper()
	record, err := wfdb.Open(filepath.Join(files.Write(tb), header), 0)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = record.Close() })
	return record
}

func open(tb testing.TB, header, samples string) *signal.Record {
	tb.Helper()
	return openIn(tb, filetest.Files{"r.hea": header, "r.dat": samples}, "r.hea")
}

func verify(t *testing.T, record *signal.Record) []string {
	t.Helper()
	verifier, _ := record.Source.(interface {
		Verify(ctx context.Context) ([]string, error)
	})
	warnings, err := verifier.Verify(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return warnings
}

func TestUntidyHeadersReadAsTheCleanOne(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(cleanHeader)
	for name, header := range map[string]string{
		"clean":           cleanHeader,
		"CRLF":            strings.ReplaceAll(cleanHeader, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(cleanHeader, "\n", "\r"),
		"byte-order mark": "\uFEFF" + cleanHeader,
		"UTF-16":          wide,
		"blank lines":     "\n \n" + strings.ReplaceAll(cleanHeader, "\n", "\n\n"),
		"tabs":            strings.ReplaceAll(cleanHeader, " ", "\t"),
		"comments first":  "# one\n  #two\n" + cleanHeader,
		"no last newline": strings.TrimSpace(cleanHeader),
		"padding":         cleanHeader + "\x1a\x00\x00",
		"absent folders":  "a/r 1 500 4\na/r.dat 16 200/mV 16 0 200 150 0 II\n",
		"Windows path":    "r 1 500 4\nC:\\ecg\\r.dat 16 200/mV 16 0 200 150 0 II\n",
		"hyphen":          "r-1 1 5e2/1000(3) 4\nr.dat 16x1:0+0 2e2(0)/mV 16 0 200 150 0 II\n",
	} {
		t.Run(name, func(t *testing.T) {
			record := open(t, header, fourSamples)
			filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)
			filetest.WantWarning(t, append(record.Warnings, verify(t, record)...))
			if want := (signal.Lead{Name: "II", Units: "mV", Rate: 500, Samples: 4, Step: 0.005}); record.Leads[0] != want {
				t.Errorf("lead %+v, want %+v", record.Leads[0], want)
			}
		})
	}
}

func TestFilesAreFoundUnderOtherNames(t *testing.T) {
	record := openIn(t, filetest.Files{"R.HEA": cleanHeader, "R.DAT": fourSamples}, "R.HEA")
	filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)

	record = openIn(t, filetest.Files{"Müller 1.hea": cleanHeader, "r.dat": fourSamples}, "Müller 1.hea")
	filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)
	if filetest.WantWarning(t, record.Warnings); record.Name != "Müller 1" {
		t.Errorf("name %q", record.Name)
	}

	record = openIn(t, filetest.Files{"new.hea": cleanHeader, "new.dat": fourSamples}, "new.hea")
	filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)
	filetest.WantWarning(t, record.Warnings, "r.dat", "new.dat")
}

func TestNothingAboveTheHeadersFolderIsRead(t *testing.T) {
	folder := filetest.Files{"above.dat": fourSamples, "above.hea": "above 1 500 4\nabove.dat 16\n"}.Write(t)
	for _, header := range []string{
		"r 1 500 4\n../above.dat 16\n", "r 1 500 4\n" + filepath.Join(folder, "above.dat") + " 16\n",
		"r 1 500 4\nx/../../above.dat 16\n", "r 1 500 4\n..\\above.dat 16\n", "r/1 1 500 4\n../above 4\n",
	} {
		filetest.Files{"in/r.hea": header}.WriteTo(t, folder)
		record, err := wfdb.Open(filepath.Join(folder, "in", "r.hea"), 0)
		if err != nil || record.Source != nil || !errors.Is(record.SourceErr, fs.ErrNotExist) {
			t.Errorf("%q: opened %+v, %v", header, record, err)
		}
	}
}

func TestStartTimes(t *testing.T) {
	for line, want := range map[string]struct {
		start, warning string
		clock, date    bool
	}{
		"r 1 500 4 9:5:7.25 25/4/1989":           {"1989-04-25 09:05:07.25", "", true, true},
		"r 1 500 4 0:0:0 0/0/0":                  {"0001-01-01 00:00:00", "", false, false},
		"r.mat 1 500 4 05-May-2020 09:49:17":     {"2020-05-05 09:49:17", "r.mat", true, true},
		"r 1 500 4 10:00:00 2006":                {"0001-01-01 10:00:00", "2006", true, false},
		"r 1 500 4 2006":                         {"0001-01-01 00:00:00", "2006", false, false},
		"r 1 500 4 10:00:61":                     {"0001-01-01 00:00:00", "10:00:61", false, false},
		"r 1 500 4 10:00:00 12/31/2006 and more": {"0001-01-01 10:00:00", "12/31", true, false},
	} {
		record := open(t, line+"\nr.dat 16 200\n", fourSamples)
		if got := record.Start.Format(time.DateTime + ".999"); got != want.start || record.HasClock != want.clock || record.HasDate != want.date {
			t.Errorf("%q: start %s, clock %t, date %t", line, got, record.HasClock, record.HasDate)
		}
		filetest.WantWarning(t, record.Warnings, strings.Fields(want.warning)...)
	}
}

func TestShortFileAndWrongChecksumAreShownWithTheNumbers(t *testing.T) {
	record := open(t, cleanHeader, fourSamples[:7])
	filetest.WantLead(t, record, 0, 1, -0.5, 0)
	filetest.WantWarning(t, record.Warnings, "r.dat", "3 of the 4")

	record = open(t, strings.Replace(cleanHeader, "150", "151", 1), fourSamples)
	filetest.WantWarning(t, verify(t, record), "r.dat", "checksum 150", "151")

	record = open(t, "r 1 500 1000000000000\nr.dat 16 200\n", fourSamples)
	filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)
	filetest.WantWarning(t, record.Warnings, "4 of the 1000000000000")
}

func TestAbsentCountAndGain(t *testing.T) {
	for _, line := range []string{"r.dat 16", "r.dat 16 0", "r.dat 16 0/mV 12 0"} {
		record := open(t, "r 1 500\n"+line, fourSamples)
		filetest.WantLead(t, record, 0, 1, -0.5, 0, 0.25)
		filetest.WantWarning(t, record.Warnings, "uncalibrated")
		if !record.Leads[0].Uncalibrated || !record.Leads[0].IsECG() {
			t.Errorf("%q: %+v", line, record.Leads[0])
		}
	}
}

func TestSampleValues(t *testing.T) {
	for _, test := range []struct {
		spec, bytes string
		want        []float64
	}{
		{"212 1", "\xFF\x0F\x01", []float64{-1, 1}},
		{"212 1", "\xFF\x0F\x01\x02\x00", []float64{-1, 1, 2}},
		{"212 1", "\x00\x78\xFF", []float64{nan, 2047}},
		{"16+3 1", "abc\x01\x00\x00\x80", []float64{1, nan}},
		{"16:1 1", filetest.Int16s(1, 2, 3), []float64{2, 3, nan}},
		{"16 -2(10)", filetest.Int16s(14), []float64{-2}},
		{"16 2 12 10", filetest.Int16s(14), []float64{2}},
		{"32 1(-1842966025)", "\xFF\xFF\xFF\x7F", []float64{2147483647 + 1842966025}},
		{"8 1 8 0 100", "\x00\x80\x7F", []float64{100, -28, 99}},
		{"80 1", "\x00\x01\xFF", []float64{nan, -127, 127}},
		{"16 1/uV", filetest.Int16s(500), []float64{0.5}},
		{"16 1/µV", filetest.Int16s(500), []float64{0.5}},
		{"16 1/\xB5V", filetest.Int16s(500), []float64{0.5}},
		{"16 1000/mv", filetest.Int16s(500), []float64{0.5}},
		{"16 1000000/V", filetest.Int16s(500), []float64{0.5}},
	} {
		t.Run(test.spec, func(t *testing.T) {
			record := open(t, "r 1 250\nr.dat "+test.spec, test.bytes)
			if filetest.WantLead(t, record, 0, test.want...); record.Leads[0].Units != "mV" {
				t.Errorf("units %q", record.Leads[0].Units)
			}
		})
	}
}

func TestOtherSignalsKeepTheirUnitsAndStayOutOfAnalysis(t *testing.T) {
	record := open(t, "r 4 250\nr.dat 16 200(1)/l/min 16 0 0 0 0 Air flow, left\nr.dat 16 1 16 0 0 0 0 ABP\nr.dat 16 1\nr.dat 16 1 16 0 0 0 0 Resp\n", filetest.Int16s(401, 0, 0, 0))
	filetest.WantLead(t, record, 0, 2)
	if lead, leads := record.Leads[0], record.ECGLeads(); lead.Units != "l/min" || lead.Name != "Air flow, left" || len(leads) != 1 || leads[0] != 2 {
		t.Errorf("lead %+v, ECG leads %v", lead, leads)
	}
}

func TestACoarseFrameRateIsNotTheTimeBase(t *testing.T) {
	record := open(t, "r 2 1\nr.dat 16x100 1\nr.dat 16 1/%\n", strings.Repeat("\x00", 2*202))
	if record.Rate != 100 || record.Length != 200 || record.Leads[1].Samples != 2 {
		t.Errorf("%d samples at %g Hz, leads %+v", record.Length, record.Rate, record.Leads)
	}
}

func TestSegments(t *testing.T) {
	files := filetest.Files{
		"fixed.hea": "fixed/4 1 250 7\na 2\ngone 2\n~ 1\nb 2\n",
		"a.hea":     "a 1 250 2\na.dat 16 1 16 0 0 0 0 II\n", "a.dat": filetest.Int16s(1, 2),
		"b.hea": "b 1 250 2\nb.dat 16 10(10) 16 0 0 0 0 II\n", "b.dat": filetest.Int16s(40, 50),
		"variable.hea": "variable/4 2 250\nlayout 0\na 2\nc 1\nvariable 1\n",
		"layout.hea":   "layout 2 250 0\n~ 0 1 16 0 0 0 0 V\n~ 0 1 16 0 0 0 0 II\n",
		"c.hea":        "c 2 250 1\nc.dat 16 1/uV 16 0 0 0 0 II\nc.dat 16 1 16 0 0 0 0 V\n", "c.dat": filetest.Int16s(3000, 9),
	}
	fixed := openIn(t, files, "fixed.hea")
	filetest.WantLead(t, fixed, 0, 1, 2, nan, nan, nan, 3, 4)
	filetest.WantWarning(t, fixed.Warnings, "gone.hea", "gap")

	variable := openIn(t, files, "variable.hea")
	filetest.WantLead(t, variable, 0, nan, nan, 9, nan)
	filetest.WantLead(t, variable, 1, 1, 2, 3, nan)
	filetest.WantWarning(t, variable.Warnings, "segments of its own")
}

func TestAHeaderWithoutSamplesOpensAndSaysWhy(t *testing.T) {
	for cause, files := range map[string]filetest.Files{
		"r.dat is missing": {"r.hea": cleanHeader},
		"r.dat is empty":   {"r.hea": cleanHeader, "r.dat": ""},
		"only labels":      {"r.hea": "r 0 500 4\n"},
		"MATLAB":           {"r.hea": "r 1 500 4\nr.mat 16+24\n", "r.mat": "MATLAB 5.0 MAT-file" + strings.Repeat(" ", 200)},
		"not the FLAC":     {"r.hea": "r 1 500 4\nr.dat 516\n", "r.dat": fourSamples},
	} {
		record := openIn(t, files, "r.hea")
		if filetest.WantError(t, record.CheckSamples(), cause); record.Length != 4 {
			t.Errorf("%s: length %d", cause, record.Length)
		}
	}
}

func TestRefusalsNameFileLineAndCause(t *testing.T) {
	for header, want := range map[string]string{
		"":                                  "is empty",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\x0d": "not text",
		"# only a comment\n":                "no record line",
		"Dear colleague,\n":                 `line 1: "colleague," is not a valid number of signals`,
		"r 1 NaN\nr.dat 16\n":               "line 1",
		"r 1 -360\nr.dat 16\n":              "sampling rate",
		"r 1 360 -5\nr.dat 16\n":            "number of samples",
		"#\nr 1 360\nr.dat 17\n":            `line 3: "17" is not a valid signal format`,
		"r 1 360\nr.dat 16 2OO\n":           "gain",
		"r 1 360\nr.dat 16 200 12 1O24\n":   "ADC zero",
		"r 2 360\nr.dat 16\n":               "2 signals but describes 1",
		"r 1000000 360\n":                   "limit is 1024",
		"r 1 1e9\nr.dat 16\n":               "limit is 100000 Hz",
		"r 1 360\nr.dat 16x1000000\n":       "limit is 100000 Hz",
		"r/1 1 360\n~ 1000000000000\n":      "limit is 100 days",
		"r/999999999 1 360\n":               "limit is 100000",
	} {
		_, err := wfdb.Open(filetest.One(t, "r.hea", header), 0)
		filetest.WantError(t, err, "r.hea", want)
	}
}

func TestTheLengthLimitGoesByWhatTheFilesHold(t *testing.T) {
	const header = "r 1 1 1000000000000\nr.dat 16 200\n"
	record := openIn(t, filetest.Files{"r.hea": header}, "r.hea")
	if filetest.WantWarning(t, record.Warnings, "left unknown"); record.Length != 0 {
		t.Errorf("length %d", record.Length)
	}
	_, err := wfdb.Open(sparseRecord(t, header, 2*101*86400), 0)
	filetest.WantError(t, err, "r.hea", "101 days", "limit is 100 days")
}

func TestAFileCutWhileOpenGivesAnError(t *testing.T) {
	record := open(t, cleanHeader, fourSamples)
	if err := os.Truncate(record.Files[1], 2); err != nil {
		t.Fatal(err)
	}
	filetest.WantError(t, record.Read(0, 0, make([]float64, 4)), "r.dat", "shorter")
}

// sparseRecord opens a record of zeros that takes no room on the disk.
func sparseRecord(tb testing.TB, header string, size int64) string {
	tb.Helper()
	folder := filetest.Files{"r.hea": header, "r.dat": ""}.Write(tb)
	if err := os.Truncate(filepath.Join(folder, "r.dat"), size); err != nil {
		tb.Skip("this file system has no large sparse files:", err)
	}
	return filepath.Join(folder, "r.hea")
}

const (
	monthHeader  = "r 2 360\nr.dat 212 200\nr.dat 212 200\n"
	monthSamples = 30 * 86400 * 360
)

func TestAMonthOpensAndReadsAtItsEnd(t *testing.T) {
	record, err := wfdb.Open(sparseRecord(t, monthHeader, monthSamples*3), 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = record.Close() }()
	values := make([]float64, 2)
	if err := record.Read(1, monthSamples-1, values); err != nil || record.Length != monthSamples || filetest.Differ(values, []float64{0, nan}, 0) >= 0 {
		t.Errorf("length %d, last values %v, %v", record.Length, values, err)
	}
}

func BenchmarkOpenAMonth(b *testing.B) {
	path := sparseRecord(b, monthHeader, monthSamples*3)
	for b.Loop() {
		record, err := wfdb.Open(path, 0)
		if err != nil {
			b.Fatal(err)
		}
		_ = record.Close()
	}
}

func BenchmarkReadAScreenful(b *testing.B) {
	record := open(b, monthHeader, strings.Repeat("abc", 10_000))
	values := make([]float64, 1000)
	b.ReportAllocs()
	for b.Loop() {
		if err := record.Read(1, 5000, values); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(cleanHeader, "", fourSamples)
	f.Add("r 3 125 2 17:27:45 15/08/1994\nr.dat 212x4 2963.77/mV 12 0 67 -1 0 MCL1\nr.dat 212 12.84(-1605)/mmHg\nr.dat 212:1 2000\n# note\n", "", strings.Repeat("abcdef", 6))
	f.Add("r 2 250\nr.dat 310+1 200\nr.dat 310 200\n", "", strings.Repeat("abcdef", 6))
	f.Add("r 1 250\nr.dat 8:2 200 8 0 5\n", "", fourSamples)
	f.Add("r/3 1 500 9\ns 4\n~ 1\ns 4\n", cleanHeader, fourSamples)
	f.Add("r/2 1 500\ns 0\ns 4\n", cleanHeader, fourSamples)
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, header, segment, samples string) {
		filetest.Files{"r.hea": header, "s.hea": segment, "r.dat": samples}.WriteTo(t, folder)
		record, err := wfdb.Open(filepath.Join(folder, "r.hea"), 0)
		filetest.Exercise(t, folder, record, err)
	})
}
