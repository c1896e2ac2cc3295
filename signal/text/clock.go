package text

import (
	"bytes"
	"strings"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// parseClock reads m:ss.mmm or h:mm:ss.mmm as seconds, with their decimals.
func parseClock(cell []byte) (seconds float64, decimals int, ok bool) {
	const mostDigits = 9
	var whole, field int64
	digits, colons := 0, 0
	for i, c := range cell {
		switch {
		case isDigit(c) && digits < mostDigits:
			field, digits = field*10+int64(c-'0'), digits+1
		case c == ':' && digits > 0 && colons < 2:
			whole, field, digits, colons = (whole+field)*60, 0, 0, colons+1
		case (c == '.' || c == ',' || c == ':') && digits > 0 && colons > 0:
			fraction, places, ok := parseFraction(cell[i+1:])
			return float64(whole+field) + fraction, places, ok
		default:
			return 0, 0, false
		}
	}
	return float64(whole + field), 0, colons > 0 && digits > 0
}

func parseFraction(digits []byte) (float64, int, bool) {
	var value int64
	for _, c := range digits {
		if !isDigit(c) {
			return 0, 0, false
		}
		value = value*10 + int64(c-'0')
	}
	if len(digits) > exactDigits {
		return 0, 0, false
	}
	return float64(value) / powersOfTen[len(digits)], len(digits), true
}

// stampReader reads a column of clock times or timestamps as seconds since the
// first one's midnight. Its zero value is ready for the first row.
type stampReader struct {
	// start is the first row's wall-clock time. Its date counts only with hasDate.
	start                      time.Time
	started, hasClock, hasDate bool

	firstDay time.Time
	// date is the last row's date as written, and day its seconds since firstDay.
	date      []byte
	day, last float64
	firstZone float64
}

// stamp is a timestamp cut into its parts.
type stamp struct {
	date, clock []byte
	// zone is the offset from UTC, and ahead what PM or a count of days adds, in seconds.
	zone, ahead float64
	// wall is set where the form shows a time of day rather than elapsed time.
	wall bool
}

// cutStamp takes 2024-05-01T07:30:12.004+02:00, 01/05/2024 7:30:12 PM, WFDB's
// [07:30:12.004 01/05/2024], and the 0 days 00:00:12.004 of pandas.
func cutStamp(cell []byte) stamp {
	var s stamp
	if len(cell) > 2 && cell[0] == '[' && cell[len(cell)-1] == ']' {
		cell, s.wall = trim(cell[1:len(cell)-1]), true
	}
	colon := bytes.IndexByte(cell, ':')
	start, end := colon, colon
	if colon < 0 {
		return s
	}
	for start > 0 && isDigit(cell[start-1]) {
		start--
	}
	for end < len(cell) && (isDigit(cell[end]) || cell[end] == ':' || cell[end] == '.' || cell[end] == ',') {
		end++
	}
	s.clock = cell[start:end]
	if days, elapsed := bytes.CutSuffix(cell[:start], []byte(" days ")); elapsed {
		count, _ := parsePlain(string(days))
		s.ahead = count * secondsPerDay
	} else if start > 0 {
		s.date = cell[:start-1]
	}
	if end < len(cell) {
		s.readSuffix(trim(cell[end:]))
	}
	s.wall = s.wall || len(s.date) > 0
	return s
}

func (s *stamp) readSuffix(suffix []byte) {
	const halfDay = secondsPerDay / 2
	switch twelve := bytes.HasPrefix(s.clock, []byte("12:")); {
	case len(suffix) == 0, string(suffix) == "Z", string(suffix) == "UTC":
	case bytes.EqualFold(suffix, []byte("PM")), bytes.EqualFold(suffix, []byte("AM")):
		if s.wall = true; suffix[0]|' ' == 'p' {
			s.ahead = halfDay
		}
		if twelve {
			s.ahead -= halfDay
		}
	case (suffix[0] == '+' || suffix[0] == '-') && len(suffix) >= len("+0200") && len(suffix) <= len("+02:00"):
		minutes := suffix[len(suffix)-2:]
		s.zone = float64(int(suffix[1]-'0')*36000 + int(suffix[2]-'0')*3600 + int(minutes[0]-'0')*600 + int(minutes[1]-'0')*60)
		if suffix[0] == '-' {
			s.zone = -s.zone
		}
	case len(s.date) == 0:
		s.date = suffix
	default:
		s.clock = nil
	}
}

func isStamp(cell []byte) bool {
	_, _, ok := new(stampReader).read(cell)
	return ok
}

func (r *stampReader) read(cell []byte) (seconds float64, decimals int, ok bool) {
	s := cutStamp(cell)
	if seconds, decimals, ok = parseClock(s.clock); !ok {
		return 0, 0, false
	}
	seconds += s.ahead
	if !r.started && !r.begin(s, seconds) || !bytes.Equal(s.date, r.date) && !r.turnDay(s.date) {
		return 0, 0, false
	}
	if len(s.date) == 0 && r.last-seconds > secondsPerDay/2 {
		r.day += secondsPerDay // A bare clock has passed midnight.
	}
	r.last = seconds
	return r.day + seconds - (s.zone - r.firstZone), decimals, true
}

func (r *stampReader) begin(s stamp, seconds float64) bool {
	if len(s.date) > 0 {
		days := parseDates(s.date)
		if len(days) == 0 {
			return false
		}
		r.firstDay, r.hasDate = days[0], len(days) == 1 || days[0].Equal(days[1])
	}
	r.started, r.firstZone, r.date = true, s.zone, bytes.Clone(s.date)
	r.hasClock = s.wall || seconds >= 3600 && seconds < secondsPerDay && bytes.Count(s.clock, []byte(":")) > 1
	var day time.Time
	if r.hasDate {
		day = r.firstDay
	}
	r.start = day.Add(time.Duration(min(seconds, secondsPerDay) * float64(time.Second))).Round(time.Microsecond)
	return true
}

// turnDay moves on to another date. Where day and month could be swapped, the
// reading that makes the shortest step forward is taken.
func (r *stampReader) turnDay(date []byte) bool {
	var step time.Duration
	found := false
	for _, before := range parseDates(r.date) {
		for _, after := range parseDates(date) {
			if next := after.Sub(before); !found || next > 0 && (step <= 0 || next < step) {
				step, found = next, true
			}
		}
	}
	r.day, r.date = r.day+step.Seconds(), bytes.Clone(date)
	return found
}

// parseDates returns the readings of a date: two where day and month could be swapped.
func parseDates(date []byte) []time.Time {
	var days []time.Time
	text := strings.TrimRight(string(date), ", ")
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "2.1.2006", "2.1.06", "2/1/2006", "1/2/2006", "2/1/06", "1/2/06", "2-1-2006", "2-Jan-2006", "2 Jan 2006", "Jan 2, 2006"} {
		if day, err := time.Parse(layout, text); err == nil {
			days = append(days, day)
		}
	}
	return days
}
