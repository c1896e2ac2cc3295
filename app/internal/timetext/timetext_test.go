package timetext

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"ecgdesk/signal"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"90": 90, "90s": 90, "1m30s": 90, "1:30": 90, "1M 30S": 90, "0": 0, ".5": 0.5, "250ms": 0.25,
		"90:00": 5400, "1:02:30.5": 3750.5, "2d": 172800, "1d1h": 90000,
	} {
		if got, err := Parse(text); err != nil || got != want {
			t.Errorf("%q: %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-1", "-1s", "1:60", "1:60:00", "1:", "NaN", "inf", "1e3", "1,5", "1 30", "soon", "99999999999"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}

func TestFormatReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		seconds := math.Exp(random.Float64() * 15)
		if got, err := Parse(Format(seconds, 3)); err != nil || math.Abs(got-seconds) > 0.000501 {
			t.Fatalf("%v prints as %s", seconds, Format(seconds, 3))
		}
	}
	if got := Format(59.96, 1); got != "1:00.0" {
		t.Errorf("rounding up gives %s", got)
	}
}

func TestClockPassesMidnight(t *testing.T) {
	record := &signal.Record{Start: time.Date(2020, 1, 1, 23, 59, 0, 0, time.UTC)}
	if got := Clock(record, 90, 0); got != "1:30" {
		t.Errorf("without a clock: %s", got)
	}
	record.HasClock = true
	if got := Clock(record, 90.26, 1); got != "00:00:30.3" {
		t.Errorf("with a clock: %s", got)
	}
}
