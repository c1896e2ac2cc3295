// Package timetext reads and prints times within a recording.
package timetext

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ecgdesk/signal"
)

// maxSeconds is a century: past any recording, and safe to turn into samples.
const maxSeconds = 100 * 365 * 86400

var (
	plainNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)$`)
	withColons  = regexp.MustCompile(`^(?:(\d+):)?(\d+):([0-5]?\d(?:\.\d*)?)$`)
	splitNumber = regexp.MustCompile(`[\d.] +[\d.]`)
	withDays    = regexp.MustCompile(`^(\d+)d(.*)$`)
)

// Parse returns the seconds in a time written as 90, 90s, 1m30s, 2d3h, 1:30 or 1:02:30.5.
func Parse(text string) (float64, error) {
	seconds, ok := parse(strings.ToLower(strings.ReplaceAll(strings.TrimSpace(text), " ", "")))
	if !ok || splitNumber.MatchString(text) || seconds < 0 || seconds > maxSeconds {
		return 0, fmt.Errorf("%q is not a time; write it as 90, 90s, 1m30s or 1:30", text)
	}
	return seconds, nil
}

func parse(text string) (float64, bool) {
	if plainNumber.MatchString(text) {
		return number(text), true
	}
	if parts := withColons.FindStringSubmatch(text); parts != nil {
		minutes := number(parts[2])
		return number(parts[1])*3600 + minutes*60 + number(parts[3]), parts[1] == "" || minutes < 60
	}
	var days float64
	if parts := withDays.FindStringSubmatch(text); parts != nil {
		days, text = number(parts[1]), "0s"+parts[2]
	}
	duration, err := time.ParseDuration(text)
	return days*86400 + duration.Seconds(), err == nil
}

// number reads digits that a pattern has already vetted; none count as zero.
func number(digits string) float64 {
	value, _ := strconv.ParseFloat(digits, 64)
	return value
}

// Format prints seconds as m:ss or h:mm:ss, rounded to that many decimals.
func Format(seconds float64, decimals int) string {
	scale := int64(math.Pow10(decimals))
	ticks := int64(math.Round(math.Abs(seconds) * float64(scale)))
	whole := ticks / scale
	text := fmt.Sprintf("%d:%02d", whole/60, whole%60)
	if whole >= 3600 {
		text = fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
	if decimals > 0 {
		text += fmt.Sprintf(".%0*d", decimals, ticks%scale)
	}
	if seconds < 0 && ticks > 0 {
		return "-" + text
	}
	return text
}

// Clock prints a moment of a record as its time of day where the record has a
// clock, and otherwise as [Format] does.
func Clock(record *signal.Record, seconds float64, decimals int) string {
	if !record.HasClock {
		return Format(seconds, decimals)
	}
	layout := "15:04:05"
	if decimals > 0 {
		layout += "." + strings.Repeat("0", decimals)
	}
	moment := record.Start.Add(time.Duration(seconds * float64(time.Second)))
	return moment.Round(time.Second / time.Duration(math.Pow10(decimals))).Format(layout)
}
