package text

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"ecgdesk/signal/internal/infile"
)

// facts are what the lines above the table state.
type facts struct {
	rate  float64
	units string
	leads []string
	// statusFirst is set when the columns before the leads hold no signals.
	statusFirst bool
	start       time.Time
	comments    []string
}

const (
	numberPattern = `(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`
	// hertzPattern is the word's stem in many languages, with any ending.
	hertzPattern = `(?:h[eé]r?[tț]?[zcs]|herț|герц|гц|χερτ|赫兹|赫茲|ヘルツ|헤르츠|เฮิรต|هرتز|הרץ|हर्ट)[\pL\pM]*`
)

var (
	keyAndValue = regexp.MustCompile(`^([^,;:=\t]+?)\s*(?::=|[,;:=\t])\s*(.*)$`)
	namedRate   = regexp.MustCompile(`(?i)(?:sampl\w*[ _-]?(?:rate|freq\w*)|sampled at|abtast\w+|messrate|échantillonnage|muestreo|campionamento|\bfs\b|\bsrate\b|^rate\b|^frequency\b)` +
		`(?:[\s"',;:=]|\(k?hz\)|\[k?hz\]|_hz|in hz|\bof\b)*` + numberPattern + `( \d{3}\b)?\s*(khz)?`)
	namedPeriod = regexp.MustCompile(`(?i)sampl\w*[ _-]?(?:interval|period)[\s"',;:=]*` + numberPattern + `\s*(\pL+)`)
	// bareRate is a value that is a rate by its unit, whatever the key's language.
	bareRate  = regexp.MustCompile(`(?i)^` + numberPattern + `\s*(?:(` + hertzPattern + `)|hz)$`)
	filterKey = regexp.MustCompile(`(?i)filt|notch|pass|mains|band|line|netz|cut`)
	leadKeys  = strings.Fields("lead leads channel channeltitle label labels ableitung dérivation derivación derivazione derivação afleiding avledning отведение 导联 導程 誘導 유도")
	// sensorList is part of the line of JSON above the values of OpenSignals (BITalino).
	sensorList = regexp.MustCompile(`^\{.*?"sensor": ?\[([^\]]+)\]`)
	// lostThousands is a rate such as 1,000, which read as a fraction is no ECG's.
	lostThousands = regexp.MustCompile(`^\d[.,]\d{3}$`)
)

// readFacts reads the lines above the values. It returns those after the last
// fact, among which are the columns' names.
func readFacts(lines []line) (f facts, rest []line) {
	const mostComments = 100
	var looseRate float64
	for _, l := range lines {
		if isSeparatorHint(l.text) {
			continue
		}
		text := tidyNumber.Replace(infile.Clip(infile.String(l.text), 4<<10))
		text = strings.Trim(strings.TrimLeft(text, "#%/ \t"), " \t,;")
		if len(f.comments) < mostComments && text != "" {
			f.comments = append(f.comments, text)
		}
		if parts := sensorList.FindStringSubmatch(text); parts != nil && strings.Count(text, `"sensor"`) == 1 {
			f.leads, f.statusFirst = separator(',').cells([]byte(parts[1])), true
		}
		if !f.readRate(text) && !f.readPair(text, &looseRate) {
			rest = append(rest, l)
		} else if !isComment(l.text) {
			rest = nil
		}
	}
	// A value in Hz under an unknown key is the rate only in Apple's layout.
	if f.rate == 0 && f.units != "" {
		f.rate = looseRate
	}
	return f, rest
}

func parseRate(text string) float64 {
	if lostThousands.MatchString(text) {
		return 0
	}
	rate, _ := parsePlain(strings.Replace(text, ",", ".", 1))
	return rate
}

func (f *facts) readRate(text string) bool {
	if parts := namedRate.FindStringSubmatch(text); parts != nil {
		if f.rate = parseRate(parts[1] + strings.TrimSpace(parts[2])); strings.Contains(strings.ToLower(parts[0]), "khz") {
			f.rate *= 1000
		}
		return true
	}
	if parts := namedPeriod.FindStringSubmatch(text); parts != nil {
		if seconds := intervalSeconds(strings.Replace(parts[1], ",", ".", 1) + parts[2]); seconds > 0 {
			f.rate = simplestRate(1/seconds, intervalPrecision)
			return true
		}
	}
	return false
}

// readPair reads "key,value", going by the value since keys are translated.
func (f *facts) readPair(text string, looseRate *float64) bool {
	parts := keyAndValue.FindStringSubmatch(text)
	if parts == nil {
		return false
	}
	key, value := strings.Trim(parts[1], `"' `), strings.Trim(parts[2], `"' `)
	rate := bareRate.FindStringSubmatch(value)
	name, unit := cutUnits(key)
	switch start, err := time.Parse("2006-01-02 15:04:05 -0700", value); {
	case err == nil:
		_, offset := start.Zone()
		f.start = start.UTC().Add(time.Duration(offset) * time.Second)
	case rate != nil && filterKey.MatchString(key):
	case rate != nil && rate[2] != "":
		f.rate = parseRate(rate[1])
	case rate != nil:
		*looseRate = parseRate(rate[1])
	case isTimeName(name, unit), isCounterName(key), isUnit(unbracket(key)):
		return false
	case isVoltage(value) && (value != "V" || strings.HasPrefix(strings.ToLower(key), "unit")):
		f.units = value
	case slices.Contains(leadKeys, strings.ToLower(key)), isLeadOne(key, value):
		f.leads = strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(",;\t", r) })
	default:
		return false
	}
	return true
}

// isLeadOne recognises "Lead,Lead I" in any language, but not the names "I,II".
func isLeadOne(key, value string) bool {
	before, after, found := strings.Cut(value, key)
	isWord := !strings.HasSuffix(key, "I") && !strings.ContainsFunc(key, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) })
	return found && isWord && strings.Trim(before+after, " .") == "I"
}
