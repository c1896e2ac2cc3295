// Package filetest holds what the tests of the file formats share.
package filetest

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/signal"
)

// Files maps names to contents.
type Files map[string]string

// Write puts the files in a new temporary folder, and returns it.
func (f Files) Write(tb testing.TB) string {
	tb.Helper()
	return f.WriteTo(tb, tb.TempDir())
}

// WriteTo puts the files in a folder, and returns it.
func (f Files) WriteTo(tb testing.TB, folder string) string {
	tb.Helper()
	for name, content := range f {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}

// One writes one file in a new temporary folder, and returns its path.
func One(tb testing.TB, name, content string) string {
	tb.Helper()
	return filepath.Join(Files{name: content}.Write(tb), name)
}

// Int16s returns the values as little-endian bytes.
func Int16s(values ...int16) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(data)
}

// Lead reads a whole lead.
func Lead(tb testing.TB, record *signal.Record, lead int) []float64 {
	tb.Helper()
	if lead >= len(record.Leads) {
		tb.Fatalf("the record has %d leads, and no lead %d", len(record.Leads), lead)
	}
	values := make([]float64, record.Leads[lead].Samples)
	if err := record.Read(lead, 0, values); err != nil {
		tb.Fatal(err)
	}
	return values
}

// Differ returns the first index at which two series differ by more than
// tolerance, or in length, or -1. NaN equals NaN.
func Differ(got, want []float64, tolerance float64) int {
	for i := range min(len(got), len(want)) {
		if math.IsNaN(got[i]) != math.IsNaN(want[i]) || math.Abs(got[i]-want[i]) > tolerance {
			return i
		}
	}
	if len(got) != len(want) {
		return min(len(got), len(want))
	}
	return -1
}

// WantLead fails the test unless the lead holds just these values.
func WantLead(tb testing.TB, record *signal.Record, lead int, want ...float64) {
	tb.Helper()
	if got := Lead(tb, record, lead); Differ(got, want, 1e-9) >= 0 {
		tb.Errorf("lead %d is %v, want %v", lead, got[:min(len(got), 40)], want[:min(len(want), 40)])
	}
}

// WantWarning fails the test unless the warnings hold all the parts. With no
// parts, it wants no warning.
func WantWarning(tb testing.TB, warnings []string, parts ...string) {
	tb.Helper()
	if len(parts) == 0 && len(warnings) > 0 {
		tb.Errorf("unexpected warnings: %q", warnings)
	}
	for _, part := range parts {
		if !strings.Contains(strings.Join(warnings, "\n"), part) {
			tb.Errorf("no warning says %q: %q", part, warnings)
		}
	}
}

// WantError fails the test unless err is one line that holds all the parts.
func WantError(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	if err == nil {
		tb.Fatalf("no error, want one that says %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			tb.Errorf("the error %q is not one line that says %q", err, part)
		}
	}
}

// Exercise checks what must hold for whatever a reader makes of any bytes:
// either an error that names the folder's file, or a sound record that reads
// the same however a range is cut.
func Exercise(tb testing.TB, folder string, record *signal.Record, err error) {
	tb.Helper()
	if err != nil {
		if !strings.Contains(err.Error(), folder) {
			tb.Fatalf("the error names no file: %v", err)
		}
		return
	}
	defer func() { _ = record.Close() }()
	if !(record.Rate > 0) || math.IsInf(record.Rate, 0) || record.Length < 0 {
		tb.Fatalf("a record of %d samples at %g Hz", record.Length, record.Rate)
	}
	if record.Source == nil {
		return
	}
	for i, lead := range record.Leads[:min(len(record.Leads), 8)] {
		if !(lead.Rate > 0) || lead.Samples < 0 || math.IsNaN(lead.Step) {
			tb.Fatalf("lead %d is %+v", i, lead)
		}
		for _, start := range []int64{0, lead.Samples / 2, lead.Samples - 40} {
			exerciseRange(tb, record, i, start)
		}
	}
}

func exerciseRange(tb testing.TB, record *signal.Record, lead int, start int64) {
	tb.Helper()
	const cut = 23
	var whole, parts [64]float64
	for _, err := range []error{record.Read(lead, start, whole[:]), record.Read(lead, start, parts[:cut]), record.Read(lead, start+cut, parts[cut:])} {
		if err != nil {
			tb.Fatal(err)
		}
	}
	if at := Differ(parts[:], whole[:], 0); at >= 0 {
		tb.Fatalf("lead %d, sample %d depends on the range read", lead, start+int64(at))
	}
	for _, value := range whole {
		if math.IsInf(value, 0) {
			tb.Fatalf("lead %d holds an infinite value", lead)
		}
	}
}
