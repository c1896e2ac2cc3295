package text

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ecgdesk/signal/internal/units"
)

// timeUnits gives the seconds in each unit of time.
var timeUnits = map[string]float64{
	"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "sek": 1, "sekunden": 1,
	"ms": 1e-3, "msec": 1e-3, "millis": 1e-3, "millisecond": 1e-3, "milliseconds": 1e-3,
	"us": 1e-6, "µs": 1e-6, "μs": 1e-6, "usec": 1e-6, "micros": 1e-6, "microseconds": 1e-6,
	"ns": 1e-9, "nanoseconds": 1e-9,
	"min": 60, "minutes": 60, "hours": 3600,
}

var (
	timeWords    = strings.Fields("time times timestamp timestamps datetime elapsed epoch zeit zeitstempel temps tiempo tempo tijd tid czas время 时间 時間")
	counterWords = strings.Fields("sample samples index idx n no nr num number row frame counter count seq nseq interval unnamed 0 id")
	otherUnits   = strings.Fields("mmhg kpa cmh2o % bpm nu au a.u. adu adc raw counts lsb ohm g l/min l/s ml degc °c deg degrees pm hz hh:mm:ss.mmm h:mm:ss.mmm m:ss.mmm mm:ss hh:mm:ss")

	wideBrackets   = strings.NewReplacer("（", "(", "）", ")", "［", "[", "］", "]")
	bracketedUnits = regexp.MustCompile(`^(.*?)[\s_]*(?:\(([^()]*)\)|\[([^\[\]]*)\])$`)
	trailingUnits  = regexp.MustCompile(`^(.*?)(?: in |[\s_/,]+)([^\s_/,]+)$`)
	// sampleInterval is the unit that rdsamp writes above sample numbers.
	sampleInterval = regexp.MustCompile(`^([\d.eE+-]+) ?(\pL+)$`)
)

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func isVoltage(unit string) bool {
	_, ok := units.PerMillivolt(unit)
	return ok
}

func sameVoltage(a, b string) bool {
	first, _ := units.PerMillivolt(a)
	second, _ := units.PerMillivolt(b)
	return first == second
}

func isUnit(text string) bool {
	lower := strings.ToLower(text)
	return isVoltage(text) || timeUnits[lower] > 0 || slices.Contains(otherUnits, lower) || strings.HasPrefix(lower, "hh:mm") || intervalSeconds(text) > 0
}

func intervalSeconds(unit string) float64 {
	parts := sampleInterval.FindStringSubmatch(unit)
	if parts == nil {
		return 0
	}
	count, _ := parsePlain(parts[1])
	return count * timeUnits[strings.ToLower(parts[2])]
}

func unbracket(unit string) string { return strings.TrimSpace(strings.Trim(unit, "()[]")) }

// cutUnits parts "II (mV)", "ecg [uV]", "time_ms" and a bare "mV" into name and
// units. A lone V after a name, or as one, is the chest lead.
func cutUnits(heading string) (name, unit string) {
	if parts := bracketedUnits.FindStringSubmatch(wideBrackets.Replace(heading)); parts != nil {
		if unit = strings.TrimSpace(parts[2] + parts[3]); isUnit(unit) || parts[3] != "" {
			return parts[1], unit
		}
	}
	known := func(unit string) bool {
		return !strings.EqualFold(unit, "v") && isVoltage(unit) || timeUnits[strings.ToLower(unit)] > 0
	}
	if parts := trailingUnits.FindStringSubmatch(heading); parts != nil && known(parts[2]) {
		return parts[1], parts[2]
	}
	if known(heading) {
		return "", heading
	}
	return heading, ""
}

func isTimeName(name, unit string) bool {
	parts := words(name)
	if len(parts) == 0 || len(parts) == 1 && parts[0] == "x" {
		return timeUnits[strings.ToLower(unit)] > 0
	}
	return !isVoltage(unit) && (len(parts) == 1 && (parts[0] == "t" || parts[0] == "ts") ||
		slices.ContainsFunc(parts, func(word string) bool {
			return slices.Contains(timeWords, word) || strings.HasPrefix(word, "time") || strings.HasSuffix(word, "time")
		}))
}

// isCounterName is true of names that sample numbers go by. Some also name
// values, so the column must count upwards as well.
func isCounterName(name string) bool {
	return !slices.ContainsFunc(words(name), func(word string) bool {
		return !slices.Contains(counterWords, word) && !slices.Contains(counterWords, strings.TrimPrefix(word, "sample"))
	})
}
