package timetext

import (
	"testing"
	"time"

	"ecgdesk/signal"
)

func TestTheDayTurnsWithThePrintedClock(t *testing.T) {
	record := &signal.Record{Rate: 1, Length: 100_000, HasClock: true, Start: time.Date(2000, 1, 1, 23, 59, 0, 0, time.UTC)}
	for decimals, want := range []string{"00:00:00 day 2", "23:59:59.7 day 1"} {
		if got := ClockAndDay(record, 59.7, decimals); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if record.Length = 86400; ClockAndDay(record, 61, 0) != "00:00:01" {
		t.Errorf("a single day prints as %q", ClockAndDay(record, 61, 0))
	}
}
