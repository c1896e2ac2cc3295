package edf_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/edf"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/signaltest"
)

var nan = math.NaN()

// build returns a sleep study with one data record of 20 ms for each list of
// annotations. The ECG counts up from 0 in µV.
func build(kind string, lists ...string) string {
	content := fmt.Sprintf("%-8s%-80s%-80s%-8s%-8s%-8s%-44s%-8d%-8s%-4s",
		"0", "X F X Ann", "Startdate 02-MAR-2002 X X X", "02.03.02", "22.30.05", "1024", kind, len(lists), "0.02", "3")
	for _, field := range []struct {
		width  int
		values [3]string
	}{
		{16, [3]string{"EEG Fpz-Cz", "ECG II", "EDF Annotations"}}, {80, [3]string{}}, {8, [3]string{"uV", "\xB5V"}},
		{8, [3]string{"10", "-1000", "-1"}}, {8, [3]string{"-10", "3000", "1"}}, {8, [3]string{"-10", "-2000", "-32768"}}, {8, [3]string{"10", "2000", "32767"}},
		{80, [3]string{}}, {8, [3]string{"4", "2", "40"}}, {32, [3]string{}},
	} {
		for _, value := range field.values {
			content += value + strings.Repeat(" ", field.width-len(value))
		}
	}
	for i, list := range lists {
		content += filetest.Int16s(1, 2, 3, 4, int16(2*i-1000), int16(2*i-999)) + list + strings.Repeat("\x00", 80-len(list))
	}
	return content
}

var continuous = build("EDF+C", "+0.5\x14\x14\x00+0.51\x14N\x14V\x14\x00", "+0.52\x14\x14Lights off\x14\x00+0.5\x1530\x14R\x14\x00late\x14x\x14\x00")

func open(t *testing.T, path string) *signal.Record {
	t.Helper()
	record, err := edf.Open(path, "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = record.Close() })
	return record
}

func openContent(t *testing.T, content string) *signal.Record {
	t.Helper()
	return open(t, filetest.One(t, "r.edf", content))
}

func TestASleepStudy(t *testing.T) {
	record := openContent(t, continuous)
	filetest.WantLead(t, record, 0, -0.001, -0.002, -0.003, -0.004, -0.001, -0.002, -0.003, -0.004)
	filetest.WantLead(t, record, 1, 0, 0.001, 0.002, 0.003)
	filetest.WantWarning(t, record.Warnings)
	if !slices.Equal(record.ECGLeads(), []int{1}) || record.Rate != 100 || record.Leads[0].Rate != 200 || record.Start.Format(time.DateTime+".9") != "2002-03-02 22:30:05.5" {
		t.Errorf("%+v", record)
	}
	set, err := edf.ReadAnnotations(record.Path, record)
	want := []signal.Annotation{
		{Code: signal.CodeNote, Note: "R (30 s)"}, {Sample: 1, Code: signal.CodeNormal}, {Sample: 1, Code: signal.CodeVentricular},
		{Sample: 2, Code: signal.CodeNote, Note: "Lights off"},
	}
	if filetest.WantWarning(t, set.Warnings, "1 annotations without"); err != nil || !slices.Equal(set.Marks, want) {
		t.Errorf("%+v, %v", set.Marks, err)
	}
}

func TestGapsAreInvalidSamples(t *testing.T) {
	for kind, warning := range map[string]string{"EDF+D": "2 gaps", "EDF+C": "times jump"} {
		record := openContent(t, build(kind, "+0\x14\x14", "+0.02\x14\x14", "+0.06\x14\x14", "+0.08\x14\x14", "+0.12\x14\x14"))
		filetest.WantLead(t, record, 1, 0, 0.001, 0.002, 0.003, nan, nan, 0.004, 0.005, 0.006, 0.007, nan, nan, 0.008, 0.009)
		filetest.WantWarning(t, record.Warnings, warning)
	}
}

// withField overwrites the header from a byte on.
func withField(offset int, value string) string {
	return continuous[:offset] + value + continuous[offset+len(value):]
}

func TestFaultsThatWarnAndOpen(t *testing.T) {
	for warning, content := range map[string]string{
		"2 of the 99999999": withField(236, "99999999"),
		"was not closed":    withField(236, "-1"),
		"header's size":     withField(184, "256 "),
		"valid date":        withField(176, "25.61.00"),
		"as continuous":     build("EDF+C", "", ""),
	} {
		record := openContent(t, content)
		filetest.WantLead(t, record, 1, 0, 0.001, 0.002, 0.003)
		filetest.WantWarning(t, record.Warnings, "r.edf", warning)
	}
	filetest.WantLead(t, openContent(t, withField(244, "0,02")), 1, 0, 0.001, 0.002, 0.003)
	filetest.WantLead(t, openContent(t, continuous[:len(continuous)-1]), 1, 0, 0.001)
}

func TestABadRangeCostsOnlyItsOwnSignalsCalibration(t *testing.T) {
	record := openContent(t, strings.Replace(continuous, "-10     3000", "NaN     3000", 1))
	filetest.WantLead(t, record, 1, 0, 0.001, 0.002, 0.003)
	if filetest.WantWarning(t, record.Warnings, "range for", "EEG"); !record.Leads[0].Uncalibrated || record.Leads[1].Uncalibrated {
		t.Errorf("leads %+v", record.Leads)
	}
}

func TestRefusals(t *testing.T) {
	for cause, content := range map[string]string{
		"is empty":           "",
		"does not start as":  "time,ecg\n0,1\n",
		"within its header":  continuous[:700],
		"holds none":         continuous[:1030],
		"limit is 1024":      withField(252, "9999"),
		"number of signals":  withField(252, "-1"),
		"duration":           withField(244, "0   "),
		"limit is 100000 Hz": withField(244, "0.000001"),
		"limit is 100 days":  build("EDF+D", "+0\x14\x14", "+99999999\x14\x14"),
		"data record 3":      build("EDF+D", "+0\x14\x14", "+5\x14\x14", "+1\x14\x14"),
	} {
		_, err := edf.Open(filetest.One(t, "r.edf", content), "")
		filetest.WantError(t, err, "r.edf", cause)
	}
}

// The generator's 1 Hz sine has an amplitude of 100 µV.
func TestGeneratedFiles(t *testing.T) {
	for _, name := range []string{"edfPlusC.edf", "edfPlusD.edf", "bdfPlusC.bdf"} {
		record := open(t, signaltest.Data(t, "formats/edf/"+name))
		sine := filetest.Lead(t, record, 5)
		if record.Seconds() != 20 || len(record.Leads) != 11 || !slices.Equal(record.ECGLeads(), []int{3}) || math.Abs(slices.Max(sine[:200])-0.1) > 1e-4 {
			t.Errorf("%s: %g s, ECG leads %v, amplitude %g", name, record.Seconds(), record.ECGLeads(), slices.Max(sine[:200]))
		}
		if gap := math.IsNaN(sine[300]); gap != (name == "edfPlusD.edf") || math.IsNaN(sine[400]) {
			t.Errorf("%s: gap in the second second: %t", name, gap)
		}
	}
}

func TestAFileOfAnnotationsOnly(t *testing.T) {
	record := open(t, signaltest.Data(t, "formats/edf/test_edfann.edf"))
	filetest.WantError(t, record.CheckSamples(), "only annotations")
	set, err := edf.ReadAnnotations(record.Path, record)
	if want := (signal.Annotation{Sample: 33430, Code: signal.CodeNote, Note: "Lights off@@EEG F4-A1"}); err != nil || len(set.Marks) < 800 || set.Marks[2] != want {
		t.Errorf("%d marks, %v", len(set.Marks), err)
	}
}

func BenchmarkOpenAWeek(b *testing.B) {
	const records, headerBytes, recordBytes = 7 * 86400, 1024, 92
	path := filetest.One(b, "r.edf", withField(236, fmt.Sprintf("%-8d%-8d", records, 1)))
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		b.Fatal(err)
	}
	_, err = file.WriteAt(fmt.Appendf(nil, "%12s%-80s", "", fmt.Sprintf("+%d.5\x14\x14", records-1)), headerBytes+(records-1)*recordBytes)
	if err := errors.Join(err, file.Close()); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		record, err := edf.Open(path, "")
		if err != nil || len(record.Warnings) > 0 {
			b.Fatal(record, err)
		}
		_ = record.Close()
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(continuous)
	f.Add(build("EDF+D", "+0\x14\x14", "+0.02\x14\x14\x00+0\x14V [1 2 3] x\x14", "+0.06\x14\x14"))
	f.Add("\xFFBIOSEMI" + strings.Replace(continuous[8:], "X X X      ", "X X ecgdesk", 1))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		path := filepath.Join(filetest.Files{"r.edf": content}.WriteTo(t, folder), "r.edf")
		record, err := edf.Open(path, "")
		if filetest.Exercise(t, folder, record, err); err == nil {
			if _, err := edf.ReadAnnotations(path, record); err != nil {
				t.Fatal(err)
			}
		}
	})
}
