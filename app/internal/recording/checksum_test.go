package recording

import (
	"testing"

	"ecgdesk/signal"
)

func checksumOf(t *testing.T, name string, samples []float64) string {
	t.Helper()
	record := signal.FromSamples(360, []string{name}, samples)
	record.Name = name
	checksum, err := Checksum(record)
	if err != nil {
		t.Fatal(err)
	}
	return checksum
}

func TestChecksumFollowsTheSamplesAlone(t *testing.T) {
	for _, size := range []int{1, 1000, checksumSamples, 3 * checksumSamples} {
		samples := make([]float64, size)
		before := checksumOf(t, "a", samples)
		if checksumOf(t, "b", samples) != before {
			t.Errorf("%d samples: the name counts", size)
		}
		// A long record is sampled, but up to near its end.
		samples[max(0, size-100)] = 0.005
		if checksumOf(t, "a", samples) == before {
			t.Errorf("%d samples: a change goes unnoticed", size)
		}
	}
}

// Stored journals and models hold checksums, so the definition must not drift.
// The value is SHA-256 of the length (8 bytes) and 1000, -5, 0 (4 bytes each).
func TestChecksumIsStable(t *testing.T) {
	if got := checksumOf(t, "a", []float64{1, -0.005, 0.0005}); got != "1fc29b6cdb1060e19db1f59b63ff1e14" {
		t.Error(got)
	}
}
