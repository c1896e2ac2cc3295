package adaptive

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
)

// BenchmarkLabelDay labels mitdb 208 forty-eight times over, reading included.
func BenchmarkLabelDay(b *testing.B) {
	const times = 48
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	source, err := formats.Open(signaltest.Data(b, "mitdb/208"), formats.Options{})
	check(err)
	defer source.Close()
	reference, err := formats.ReadAnnotations(source, "atr")
	check(err)
	samples, err := os.ReadFile(signaltest.Data(b, "mitdb/208.dat"))
	check(err)
	path := filepath.Join(b.TempDir(), "day")
	check(os.WriteFile(path+".dat", bytes.Repeat(samples, times), 0o600))
	check(os.WriteFile(path+".hea", fmt.Appendf(nil, "day 2 360 %d\nday.dat 212 200\nday.dat 212 200\n", times*source.Length), 0o600))
	day, err := formats.Open(path, formats.Options{})
	check(err)
	defer day.Close()
	input := exampleOf(day, nil).Input
	for turn := range int64(times) {
		for _, beat := range signal.Beats(reference.Marks) {
			input.Beats = append(input.Beats, turn*source.Length+beat.Sample)
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		label(b, input)
	}
}
