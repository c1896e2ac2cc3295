package timetext

import (
	"math"
	"strconv"

	"ecgdesk/signal"
)

// ClockAndDay is [Clock], with the day if the record is long enough for a time
// of day to come twice: "03:24:37 day 2".
func ClockAndDay(record *signal.Record, seconds float64, decimals int) string {
	const day = 86400
	text := Clock(record, seconds, decimals)
	if !record.HasClock || record.Seconds() <= day {
		return text
	}
	hour, minute, second := record.Start.Clock()
	sinceMidnight := float64(3600*hour+60*minute+second) + float64(record.Start.Nanosecond())/1e9 + seconds
	scale := math.Pow10(decimals)
	return text + " day " + strconv.Itoa(1+int(math.Round(sinceMidnight*scale)/scale/day))
}
