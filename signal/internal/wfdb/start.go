package wfdb

import (
	"fmt"
	"strings"
	"time"

	"ecgdesk/signal/internal/infile"
)

type startTime struct {
	time              time.Time
	hasClock, hasDate bool
}

// parseStart reads the base time and date. What it cannot read it leaves
// unknown, and describes in fault.
func parseStart(fields []string) (start startTime, fault string) {
	if len(fields) == 0 {
		return startTime{}, ""
	}
	written := infile.Excerpt(strings.Join(fields, " "))
	clockText, dateText := fields[0], strings.Join(fields[1:], " ")
	if strings.ContainsAny(clockText, "/-") {
		clockText, dateText = dateText, clockText
		fault = fmt.Sprintf("gives its start as %q instead of the time and then the date; it is read all the same", written)
	}
	noDate := dateText == "" || strings.Trim(dateText, "0/") == ""
	if noDate && dateText != "" && strings.Trim(clockText, "0:") == "" {
		return startTime{}, "" // Old headers write zeros for "unknown".
	}
	clock, hasClock := parseTime(clockText, "15:4:5", "4:5")
	date, hasDate := parseTime(dateText, "2/1/2006", "2-Jan-2006", "2006-01-02")
	start = startTime{hasClock: hasClock, hasDate: hasDate}
	start.time = time.Date(date.Year(), date.Month(), date.Day(), clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), time.UTC)
	switch {
	case !hasClock && clockText != "":
		fault = fmt.Sprintf("gives its start as %q, which holds no valid time of day; the time is left unknown", written)
	case !hasDate && !noDate:
		fault = fmt.Sprintf("gives its start as %q, which holds no valid day/month/year; the date is left unknown", written)
	}
	return start, fault
}

func parseTime(text string, layouts ...string) (time.Time, bool) {
	for _, layout := range layouts {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return time.Time{}, false
}
