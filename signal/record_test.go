package signal

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestReadGivesNaNOutsideTheLead(t *testing.T) {
	samples := []float64{1, 2, 3, 4, 5}
	record := FromSamples(100, []string{"II"}, samples)
	random := rand.New(rand.NewPCG(1, 1))
	starts := []int64{math.MinInt64, math.MaxInt64}
	for range 200 {
		starts = append(starts, random.Int64N(30)-15)
	}
	for _, start := range starts {
		got := make([]float64, random.IntN(12))
		if err := record.Read(0, start, got); err != nil {
			t.Fatal(err)
		}
		for i, value := range got {
			at := start + int64(i)
			if inside := at >= 0 && at < 5; inside && value != samples[at] || !inside && !math.IsNaN(value) {
				t.Fatalf("from %d: %v", start, got)
			}
		}
	}
	if record.Read(1, 0, nil) == nil || (&Record{}).Read(0, 0, nil) == nil {
		t.Error("read a lead that is not there")
	}
}

func TestAnonymousKeepsOnlyTheSamples(t *testing.T) {
	want := FromSamples(100, []string{"II"}, []float64{1})
	record := *want
	record.Name, record.Path, record.Files = "100", "100.hea", []string{"100.dat"}
	record.Comments, record.Marks = []string{"Dx: 164889003"}, []Annotation{{Code: CodeNormal}}
	if got := record.Anonymous(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
