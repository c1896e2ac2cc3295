package ishne

import (
	"encoding/binary"
	"math"
	"path/filepath"
	"testing"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
)

// build writes by the standard's byte offsets, not through the reader's struct.
func build(change map[int]uint16) string {
	data := make([]byte, 526)
	copy(data, "ISHNE1.0")
	copy(data[28:], "Ann")
	copy(data[68:], "M\xFCller")
	copy(data[522:], "note")
	fields := map[int]uint16{
		10: 4, 14: 3, 18: 522, 22: 526, 138: 31, 140: 12, 142: 2020, 150: 23, 152: 5, 154: 9,
		156: 2, 158: 6, 160: 1, 206: 2500, 208: 10000, 272: 200,
	}
	for _, values := range []map[int]uint16{fields, change} {
		for offset, value := range values {
			binary.LittleEndian.PutUint16(data[offset:], value)
		}
	}
	if _, given := change[8]; !given {
		binary.LittleEndian.PutUint16(data[8:], checksum(data[10:]))
	}
	return string(data) + filetest.Int16s(400, 100, -400, 0, math.MinInt16, -50)
}

func open(t *testing.T, content string) *signal.Record {
	t.Helper()
	record, err := Open(filetest.One(t, "r.ecg", content))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = record.Close() })
	return record
}

func TestChecksumIsCCITT(t *testing.T) {
	if got := checksum([]byte("123456789")); got != 0x29B1 {
		t.Errorf("%04X", got)
	}
}

func TestCleanFile(t *testing.T) {
	record := open(t, build(nil))
	filetest.WantLead(t, record, 0, 1, -1, math.NaN())
	filetest.WantLead(t, record, 1, 1, 0, -0.5)
	filetest.WantWarning(t, record.Warnings)
	if record.Rate != 200 || record.Leads[0].Name != "II" || record.Leads[1].Name != "ECG2" ||
		record.Start.Format(time.DateTime) != "2020-12-31 23:05:09" || record.Comments[0] != "Name: Ann Müller" {
		t.Errorf("%+v", record)
	}
}

func TestCommonFaultsWarnAndOpen(t *testing.T) {
	for warning, change := range map[string]map[int]uint16{
		"CRC": {8: 1}, "over all 2 leads": {14: 6}, "promises 100": {14: 100}, "announces only 0": {14: 0}, "uncalibrated": {206: 0xFFF7},
	} {
		record := open(t, build(change))
		filetest.WantLead(t, record, 1, 1, 0, -0.5)
		filetest.WantWarning(t, record.Warnings, "r.ecg", warning)
	}
}

func TestRefusals(t *testing.T) {
	for cause, content := range map[string]string{
		"is empty": "", "within its header": build(nil)[:300], "holds none": build(nil)[:526], "13 leads": build(map[int]uint16{156: 13}),
		"0 Hz": build(map[int]uint16{272: 0}), "byte 9000": build(map[int]uint16{22: 9000}),
	} {
		_, err := Open(filetest.One(t, "r.ecg", content))
		filetest.WantError(t, err, "r.ecg", cause)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(build(nil))
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		record, err := Open(filepath.Join(filetest.Files{"r.ecg": content}.WriteTo(t, folder), "r.ecg"))
		filetest.Exercise(t, folder, record, err)
	})
}
