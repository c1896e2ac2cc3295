package adaptive

import (
	"testing"

	"ecgdesk/app/internal/longrecord"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
)

// BenchmarkLabelDay labels mitdb 208 forty-eight times over, reading included.
func BenchmarkLabelDay(b *testing.B) {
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
	path, err := longrecord.Write(signaltest.Data(b, "mitdb/208"), b.TempDir(), "day", longrecord.CopiesADay)
	check(err)
	day, err := formats.Open(path, formats.Options{})
	check(err)
	defer day.Close()
	input := exampleOf(day, nil).Input
	for turn := range int64(longrecord.CopiesADay) {
		for _, beat := range signal.Beats(reference.Marks) {
			input.Beats = append(input.Beats, turn*source.Length+beat.Sample)
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		label(b, input)
	}
}
