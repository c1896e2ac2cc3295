package text

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"

	"ecgdesk/signal/internal/infile"
)

const (
	// exactDigits is how many decimal digits a float64 holds exactly.
	exactDigits = 15
	// manyDecimals stands for a number that is on no short decimal grid.
	manyDecimals = exactDigits + 1
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// numberStyle says how a file writes numbers. A point and a comma are both
// decimal marks, unless one of them groups thousands.
type numberStyle struct{ grouping byte }

func isDigit(c byte) bool { return c-'0' <= 9 }

// parse returns a cell's finite value and its number of decimals.
func (s numberStyle) parse(cell []byte) (value float64, decimals int, ok bool) {
	digits := cell
	if len(digits) > 0 && (digits[0] == '-' || digits[0] == '+') {
		digits = digits[1:]
	}
	var whole int64
	mark := -1
	for i, c := range digits {
		switch {
		case isDigit(c):
			whole = whole*10 + int64(c-'0')
		case (c == '.' || c == ',') && mark < 0 && c != s.grouping:
			mark = i
		default:
			return s.parseUnusual(cell)
		}
	}
	count := len(digits)
	if mark >= 0 {
		count, decimals = count-1, len(digits)-mark-1
	}
	if count > exactDigits {
		return s.parseUnusual(cell)
	}
	if value = float64(whole) / powersOfTen[decimals]; len(cell) > 0 && cell[0] == '-' {
		value = -value
	}
	return value, decimals, count > 0
}

var (
	tidyNumber = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'")
	// grouped matches thousands set apart by any of the usual signs.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:([ ',.])\d{3})+(?:[.,]\d+)?$`)
)

// parseUnusual reads exponents, long numbers, grouped thousands and typographic signs.
func (s numberStyle) parseUnusual(cell []byte) (float64, int, bool) {
	const longest = 64
	if len(cell) > longest {
		return 0, 0, false
	}
	if s.grouping == 0 || bytes.IndexByte(cell, s.grouping) < 0 {
		if value, ok := parsePlain(string(cell)); ok {
			return value, manyDecimals, true
		}
	}
	if !bytes.ContainsAny(cell, "0123456789") {
		return 0, 0, false
	}
	text := strings.TrimSpace(tidyNumber.Replace(infile.String(cell)))
	if sign := groupingSign(text); sign != 0 && (sign == s.grouping || sign == ' ' || sign == '\'' || !isPlain(text)) {
		text = strings.ReplaceAll(text, string(sign), "")
	}
	value, ok := parsePlain(strings.Replace(text, ",", ".", 1))
	return value, manyDecimals, ok
}

func isPlain(text string) bool { return strings.Count(text, ",")+strings.Count(text, ".") <= 1 }

// groupingSign returns what would set thousands apart in text, or 0.
func groupingSign(text string) byte {
	if !grouped.MatchString(text) {
		return 0
	}
	return text[strings.IndexAny(text, " ',.")]
}

func parsePlain(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !math.IsInf(value, 0) && !math.IsNaN(value) && strings.IndexByte(text, 'x') < 0 && strings.IndexByte(text, '_') < 0
}

// isMissing recognises the ways of writing that a cell has no value.
func isMissing(cell []byte) bool {
	const longest = len("-infinity")
	if len(cell) == 0 || len(cell) > longest {
		return len(cell) == 0
	}
	switch strings.ToLower(string(cell)) {
	case "-", "--", "?", ".", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "-infinity", "\u00A0", "–", "—":
		return true
	}
	return false
}

// markCounts tallies how one of point and comma is used in a file's numbers.
type markCounts struct {
	// decimal counts uses that can only be a decimal mark, and either those that
	// could also group thousands, as in 1,024.
	decimal, either int
}

// findNumberStyle works out whether a point or a comma groups thousands. It is
// unsure when every marked number could be either and the rest are hundreds,
// as in 995 beside 1,024.
func findNumberStyle(rows [][][]byte, sep separator) (style numberStyle, sure bool) {
	var point, comma markCounts
	hundreds := 0
	for _, row := range rows {
		for _, cell := range row {
			value, _, ok := style.parse(cell)
			last := bytes.LastIndexAny(cell, ".,")
			switch {
			case !ok:
			case last < 0 && math.Abs(value) >= 100 && math.Abs(value) < 1000:
				hundreds++
			case last >= 0 && cell[last] == '.':
				point.add(cell, '.')
			case last >= 0:
				comma.add(cell, ',')
			}
		}
	}
	switch {
	case comma.decimal == 0 && point.decimal > 0:
		return numberStyle{','}, true
	case point.decimal == 0 && comma.decimal > 0:
		return numberStyle{'.'}, true
	}
	doubtful := comma.either
	if sep == ';' {
		doubtful += point.either
	}
	return style, point.decimal > 0 || doubtful == 0 || hundreds == 0
}

func (m *markCounts) add(cell []byte, mark byte) {
	if last := bytes.LastIndexByte(cell, mark); len(cell)-last == 4 && groupingSign(string(cell)) == mark {
		m.either++
	} else {
		m.decimal++
	}
}
