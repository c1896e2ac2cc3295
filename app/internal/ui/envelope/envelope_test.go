package envelope

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"ecgdesk/app/internal/ui/raster"
	"ecgdesk/signal"
)

func noise(count int) []float64 {
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]float64, count)
	for i := range samples {
		if samples[i] = random.NormFloat64(); i > 70_000 && i < 75_000 {
			samples[i] = math.NaN()
		}
	}
	return samples
}

func exactRange(samples []float64, from, to float64) raster.Range {
	whole := raster.EmptyRange
	for i := max(int(from), 0); i < min(int(to), len(samples)); i++ {
		whole = whole.Union(raster.Range{Low: float32(samples[i]), High: float32(samples[i])})
	}
	return whole
}

// Columns may shift by less than their own width, but together they hide no sample.
func TestColumnsHoldEverySampleAndNoneFromAfar(t *testing.T) {
	samples := noise(400_123)
	source := New(signal.FromSamples(360, nil, samples), nil)
	defer source.Close()
	source.Columns(0, 0, 1000, make([]raster.Range, 1))
	source.Wait()
	rapid.Check(t, func(t *rapid.T) {
		perColumn := math.Exp2(rapid.Float64Range(1, 17).Draw(t, "zoom"))
		first := rapid.Float64Range(-1000, 410_000).Draw(t, "first")
		columns := make([]raster.Range, 6)
		source.Columns(0, first, perColumn, columns)
		drawn := union(columns)
		inner, outer := exactRange(samples, first, first+5*perColumn), exactRange(samples, first-perColumn-1, first+6*perColumn+1)
		if drawn.Union(inner) != drawn || outer.Union(drawn) != outer {
			t.Fatalf("drew %v, which is not between %v and %v", drawn, inner, outer)
		}
	})
}

func TestSamplesMatchTheRecordWhereverTheyAreRead(t *testing.T) {
	samples := noise(400_123)
	source := New(signal.FromSamples(360, nil, samples), nil)
	rapid.Check(t, func(t *rapid.T) {
		first, got := rapid.IntRange(-100, 400_200).Draw(t, "first"), make([]float32, 5000)
		source.Samples(0, int64(first), got)
		for i, value := range got {
			want := math.NaN()
			if at := first + i; at >= 0 && at < len(samples) {
				want = samples[at]
			}
			if value != float32(want) && !(math.IsNaN(want) && math.IsNaN(float64(value))) {
				t.Fatalf("sample %d is %v, want %v", first+i, value, want)
			}
		}
	})
}

type unplugged struct{ signal.Source }

var errUnplugged = errors.New("the disk is gone")

func (unplugged) ReadSamples(int, int64, []float64) error { return errUnplugged }

func TestAFailedReadIsAGapWithAReason(t *testing.T) {
	record := signal.FromSamples(360, nil, noise(100))
	record.Source = unplugged{}
	source, got := New(record, nil), make([]float32, 10)
	source.Samples(0, 0, got)
	if !raster.RangeOf(got).Empty() || !errors.Is(source.Err(), errUnplugged) {
		t.Errorf("read %v with the error %v", got, source.Err())
	}
}
