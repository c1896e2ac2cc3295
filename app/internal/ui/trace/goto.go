package trace

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

func (v *view) askTime() {
	record, byClock := v.host.Record(), v.host.Display().Clock && v.host.Record().HasClock
	hint := "From the start, as 90, 1m30s or 1:30. The record lasts " + timetext.Format(v.host.Viewport().Duration, 0) + "."
	if byClock {
		hint = "A time of day, as 14:30 or 14:30:15; or from the start, as 90s or 2h15m."
	}
	if byClock && record.Seconds() > day {
		hint = "A time of day, as 14:30 or 14:30:15 day 2; or from the start, as 90s or 2h15m."
	}
	entry := kit.NewEntry("", "")
	v.host.ShowDialog(host.Dialog{
		Title: "Go to a time", Content: container.NewVBox(kit.NewText(hint), entry), Size: fyne.NewSize(520, 0), Focus: entry, Confirm: "Go",
		OnConfirm: func() error {
			seconds, err := parseTime(record, entry.Text, byClock, v.host.Viewport())
			if err == nil {
				v.host.GoTo(host.Moment(record.SampleAt(seconds)))
			}
			return err
		},
	})
}

const day = 24 * 60 * 60

var timeOfDay = regexp.MustCompile(`(?i)^\s*((?:[01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(?:\.\d*)?)?)(?:,?\s*day\s*(\d{1,4}))?\s*$`)

// parseTime returns seconds from the record's start. A time of day may name its
// day, as the report does; without one it is the nearest to where the user is.
func parseTime(record *signal.Record, text string, byClock bool, viewport paper.Viewport) (float64, error) {
	parts := timeOfDay.FindStringSubmatch(text)
	if byClock = parts != nil && (byClock || record.HasClock && parts[3] != ""); byClock {
		text = parts[1]
	}
	seconds, err := timetext.Parse(text)
	if err != nil {
		return 0, err
	}
	if !byClock {
		if seconds > viewport.Duration {
			return 0, fmt.Errorf("that is outside the record, which ends at %s", timetext.Format(viewport.Duration, 0))
		}
		return seconds, nil
	}
	if parts[2] == "" {
		seconds *= 60
	}
	seconds -= record.Start.Sub(record.Start.Truncate(day * time.Second)).Seconds()
	if named, err := strconv.Atoi(parts[3]); err == nil {
		seconds += float64(named-1) * day
	} else {
		seconds = math.Mod(seconds+day, day)
		for seconds+day <= viewport.Duration && seconds+day/2 < viewport.Start {
			seconds += day
		}
	}
	if seconds < 0 || seconds > viewport.Duration {
		return 0, fmt.Errorf("that is outside the record, which starts at %s and ends at %s",
			timetext.ClockAndDay(record, 0, 0), timetext.ClockAndDay(record, viewport.Duration, 0))
	}
	return seconds, nil
}
