package review

import (
	"testing"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
)

// longReview has 100,000 beats, a reference and a journal.
func longReview(b *testing.B) (*Review, []int64) {
	userdirtest.Isolate(b)
	const beats = 100_000
	record := recordIn(b, b.TempDir(), 1)
	record.Length = (beats + 1) * testRate
	review := open(b, record)
	b.Cleanup(review.Discard)
	must(b, review.UseAnalysis(resultOf("long", signal.N, beats, 0)))
	review.SetReference("atr", review.Labels().Set)
	samples := Samples(review.Labels().Beats)
	must(b, review.Confirm(samples[:1]))
	must(b, review.Save())
	return review, samples
}

// Each edit is timed until it is on disk and its agreement is known.
func benchmarkRelabel(b *testing.B, count int) {
	review, samples := longReview(b)
	for n := 0; b.Loop(); n++ {
		must(b, review.SetClass(samples[20_000:20_000+count], signal.Class(1+n%2)))
		review.Comparison()
		must(b, review.Save())
	}
}

func BenchmarkEditOneOf100000Beats(b *testing.B) { benchmarkRelabel(b, 1) }
func BenchmarkRelabel50000Beats(b *testing.B)    { benchmarkRelabel(b, 50_000) }

func BenchmarkReopen100000BeatsAfter2000Edits(b *testing.B) {
	review, samples := longReview(b)
	for n := range 1000 {
		must(b, review.SetClass(at(samples[100*n]), signal.V))
		must(b, review.AddBeat(samples[100*n]+testRate/2, signal.CodeNormal))
	}
	must(b, review.Close())
	for b.Loop() {
		open(b, review.Record()).Discard()
	}
}
