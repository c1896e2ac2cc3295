package formats_test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/signaltest"
)

func open(tb testing.TB, path string, options formats.Options) *signal.Record {
	tb.Helper()
	record, err := formats.Open(path, options)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = record.Close() })
	return record
}

type expectedLead struct {
	Name, Units string
	Rate        float64
	Samples     int64
	Values      map[string]*float64
}

func TestEveryWFDBFormatGivesTheValuesOfRdsamp(t *testing.T) {
	folder := signaltest.Data(t, "formats/wfdb")
	data, err := os.ReadFile(filepath.Join(folder, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected map[string][]expectedLead
	if err := json.Unmarshal(data, &expected); err != nil || len(expected) == 0 {
		t.Fatalf("no expected values: %v", err)
	}
	for header, leads := range expected {
		t.Run(header, func(t *testing.T) {
			record := open(t, filepath.Join(folder, header), formats.Options{})
			if len(record.Leads) != len(leads) {
				t.Fatalf("%d leads, want %d", len(record.Leads), len(leads))
			}
			for i, want := range leads {
				checkLead(t, record, i, want)
			}
		})
	}
}

func checkLead(t *testing.T, record *signal.Record, i int, want expectedLead) {
	t.Helper()
	lead := record.Leads[i]
	if lead.Name != want.Name || lead.Units != want.Units || math.Abs(lead.Rate/want.Rate-1) > 1e-6 || lead.Samples != want.Samples {
		t.Errorf("lead %d is %+v, want %s in %s at %g Hz with %d samples", i, lead, want.Name, want.Units, want.Rate, want.Samples)
	}
	whole := filetest.Lead(t, record, i)
	for index, value := range want.Values {
		sample, _ := strconv.ParseInt(index, 10, 64)
		var alone [1]float64
		if err := record.Read(i, sample, alone[:]); err != nil {
			t.Fatal(err)
		}
		for _, got := range []float64{whole[sample], alone[0]} {
			if math.IsNaN(got) != (value == nil) || value != nil && math.Abs(got-*value) > 1e-8*math.Abs(*value)+1e-9 {
				t.Errorf("%s[%d] = %g, which is not the expected value", want.Name, sample, got)
			}
		}
	}
}

func TestReferenceLabelsAreWrittenBackByteForByte(t *testing.T) {
	for _, name := range []string{"mitdb/100", "mitdb/207", "mitdb/203", "svdb/800"} {
		record := open(t, signaltest.Data(t, name), formats.Options{})
		set, err := formats.ReadAnnotations(record, "atr")
		if err != nil || len(set.Warnings)+len(record.Warnings) > 0 {
			t.Fatal(name, err, set.Warnings, record.Warnings)
		}
		var written bytes.Buffer
		if err := formats.WriteAnnotations(&written, record, set); err != nil {
			t.Fatal(err)
		}
		original, _ := os.ReadFile(formats.AnnotationPath(record, "atr", ""))
		if !bytes.Equal(written.Bytes(), original) {
			t.Errorf("%s: wrote %d bytes that differ from the original %d", name, written.Len(), len(original))
		}
	}
}

func TestEveryPublicRecordOpensWithItsLabels(t *testing.T) {
	records := 0
	err := filepath.WalkDir(signaltest.Data(t, ".")+string(filepath.Separator), func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		paths, err := formats.List(folder)
		for _, path := range paths {
			checkPublicRecord(t, path)
			records++
		}
		return err
	})
	if err != nil || records == 0 {
		t.Fatal(records, err)
	}
}

func checkPublicRecord(t *testing.T, path string) {
	t.Helper()
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		t.Error(err)
		return
	}
	defer func() { _ = record.Close() }()
	if record.Source != nil && !record.Leads[0].Uncalibrated && !strings.Contains(path, "formats") {
		filetest.WantWarning(t, record.Warnings)
	}
	for _, annotator := range formats.Annotators(record) {
		if set, err := formats.ReadAnnotations(record, annotator); err != nil || len(set.Marks) == 0 {
			t.Errorf("%s, %s: %d marks, %v", path, annotator, len(set.Marks), err)
		}
	}
}

func BenchmarkReadFormat212(b *testing.B) {
	record := open(b, signaltest.Data(b, "mitdb/100"), formats.Options{})
	values := make([]float64, 1<<16)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if err := record.Read(i%2, int64(i%9*len(values)), values); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(values)), "ns/sample")
}
