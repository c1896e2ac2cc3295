package trace

import (
	"fmt"
	"math"
	"regexp"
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
	entry := kit.NewEntry("", "")
	v.host.ShowDialog(host.Dialog{
		Title: "Go to a time", Content: container.NewVBox(kit.NewText(hint), entry), Size: fyne.NewSize(480, 0), Focus: entry, Confirm: "Go",
		OnConfirm: func() error {
			seconds, err := parseTime(record, entry.Text, byClock, v.host.Viewport())
			if err == nil {
				v.host.GoTo(host.Moment(record.SampleAt(seconds)))
			}
			return err
		},
	})
}

var timeOfDay = regexp.MustCompile(`^\s*([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(?:\.\d*)?)?\s*$`)

// parseTime returns seconds from the record's start. In a record of several
// days, a time of day means the one nearest to where the user is.
func parseTime(record *signal.Record, text string, byClock bool, viewport paper.Viewport) (float64, error) {
	const day = 24 * 60 * 60
	parts := timeOfDay.FindStringSubmatch(text)
	byClock = byClock && parts != nil
	seconds, err := timetext.Parse(text)
	if err != nil {
		return 0, err
	}
	end := timetext.Format(viewport.Duration, 0)
	if byClock {
		if parts[2] == "" {
			seconds *= 60
		}
		midnight := record.Start.Truncate(day * time.Second)
		seconds = math.Mod(seconds-record.Start.Sub(midnight).Seconds()+day, day)
		for seconds+day <= viewport.Duration && seconds+day/2 < viewport.Start {
			seconds += day
		}
		end = timetext.Clock(record, viewport.Duration, 0)
	}
	if seconds > viewport.Duration {
		return 0, fmt.Errorf("that is outside the record, which ends at %s", end)
	}
	return seconds, nil
}
