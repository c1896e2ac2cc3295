package text

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal/internal/limit"
)

// content is what a column's cells hold.
type content uint8

const (
	holdsNothing content = iota
	holdsNumbers
	holdsStamps
	holdsWords
)

// layout is how a recording's file is arranged.
type layout struct {
	path    string
	sep     separator
	numbers numberStyle
	columns []column
	// sparse names the columns after those, which most rows leave off.
	sparse []string
	facts  facts
	// firstLine is the number of the first line of values.
	firstLine int
	// header is the line of names, which joined files repeat.
	header []byte
	// unclearDecimal is set when a comma could be read in two ways.
	unclearDecimal bool
}

type column struct {
	Column

	content content
}

// findLayout works out a file's layout from its first lines.
func findLayout(path string, head []line, decimal Decimal) (*layout, error) {
	biopac, head := cutBiopacHeader(head)
	body := bodyLines(head)
	if err := checkWidth(path, body); err != nil {
		return nil, err
	}
	l := &layout{path: path, sep: findSeparator(body)}
	if isCommaPairs(body) {
		l.settleCommaPairs(head, body, decimal)
	}
	rows := splitLines(body, l.sep)
	var sure bool
	switch l.numbers, sure = findNumberStyle(rows, l.sep); {
	case decimal == DecimalComma:
		l.numbers = numberStyle{'.'}
	case decimal == DecimalPoint:
		l.numbers = numberStyle{','}
	case !sure:
		l.unclearDecimal = true
	}
	l.findColumns(rows)
	first := slices.IndexFunc(head, l.isValues)
	if first < 0 {
		return nil, fmt.Errorf("%s has no columns of numbers, so it is not a recording; choose a file of ECG samples", path)
	}
	// One row of dashes is a row of units that states none. More are invalid samples.
	above := first
	for above > 0 && l.isDashes(head[above-1]) {
		above--
	}
	if first-above > 1 {
		first = above
	}
	l.firstLine = head[first].number
	if biopac != nil {
		return l, biopac.describe(l)
	}
	var rest []line
	l.facts, rest = readFacts(slices.DeleteFunc(slices.Clone(head[:above]), isRule))
	return l, l.readHeadings(rest)
}

// checkWidth refuses a row far wider than the limit before it is split, since
// that is usually a whole lead on one line.
func checkWidth(path string, body []line) error {
	// Decimal commas and padding count as well, hence the margin.
	const mostMarks = 3 * limit.Signals
	for _, l := range body {
		marks := 0
		for i, c := range l.text {
			if c == ',' || c == ';' || c == '\t' || c == '|' || i > 0 && c == ' ' && isDigit(l.text[i-1]) {
				marks++
			}
		}
		if marks > mostMarks {
			return fmt.Errorf("%s, line %d has thousands of cells, and the limit is %d signals; put each lead in a column and each sample on a line", path, l.number, limit.Signals)
		}
	}
	return nil
}

var commaPair = regexp.MustCompile(`^\s*(?:-|−)?\d+(?:,(\d+)(?:[eE][-+]?\d+)?)?[\s,]*$`)

// isCommaPairs is true of lines such as -68,862: one fraction, or two integers.
func isCommaPairs(body []line) bool {
	pairs, others := 0, 0
	for _, l := range body {
		if parts := commaPair.FindSubmatch(l.text); parts == nil && bytes.ContainsAny(l.text, "0123456789") {
			others++
		} else if parts != nil && parts[1] != nil {
			pairs++
		}
	}
	return pairs > 0 && others == 0
}

func (l *layout) settleCommaPairs(head, body []line, decimal Decimal) {
	if decimal == "" {
		decimal = decimalByHeading(head[:slices.IndexFunc(head, func(l line) bool { return commaPair.Match(l.text) })])
	}
	if decimal == "" {
		decimal = decimalByDigits(body)
	}
	if l.sep, l.unclearDecimal = ',', decimal == ""; decimal == DecimalComma {
		l.sep = oneColumn
	}
}

// decimalByHeading goes by the number of names above the values.
func decimalByHeading(above []line) Decimal {
	if len(above) == 0 {
		return ""
	}
	facts, rest := readFacts(above)
	last := above[len(above)-1]
	if len(rest) == 0 || rest[len(rest)-1].number != last.number || isComment(last.text) {
		if len(facts.leads) == 1 || facts.units != "" && facts.rate > 0 && len(facts.leads) == 0 && !isComment(last.text) {
			return DecimalComma
		}
		return ""
	}
	switch names := separator(',').cells(last.text); {
	case len(names) == 2:
		return DecimalPoint
	case len(names) == 1 && len(words(names[0])) <= 2:
		return DecimalComma
	}
	return ""
}

// decimalByDigits goes by what integers never do, and by what fractions would
// do sooner or later: start with a zero.
func decimalByDigits(body []line) Decimal {
	const convincing = 60
	long := 0
	for _, l := range body {
		text := string(trim(l.text))
		_, second, paired := strings.Cut(text, ",")
		if !commaPair.MatchString(text) {
			continue
		}
		if !paired || strings.HasPrefix(text, "-0,") || len(second) > 1 && second[0] == '0' {
			return DecimalComma
		}
		if len(second) > 1 {
			long++
		}
	}
	if long >= convincing {
		return DecimalPoint
	}
	return ""
}

func (l *layout) contentOf(cell []byte) content {
	if _, _, ok := l.numbers.parse(cell); ok {
		return holdsNumbers
	}
	switch {
	case isMissing(cell):
		return holdsNothing
	case isStamp(cell):
		return holdsStamps
	default:
		return holdsWords
	}
}

// findColumns gives each column the content of most of its cells.
func (l *layout) findColumns(rows [][][]byte) {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = len(row)
	}
	l.columns = make([]column, commonest(widths))
	for i := range l.columns {
		var counts [holdsWords + 1]int
		for _, row := range rows {
			if i < len(row) {
				counts[l.contentOf(row[i])]++
			}
		}
		// Numbers among words are a lead with bad cells, to be refused rather than dropped.
		counts[holdsNumbers] *= 4
		if counts[holdsNothing] = 0; slices.Max(counts[:]) > 0 {
			l.columns[i].content = content(slices.Index(counts[:], slices.Max(counts[:])))
		}
	}
}

// isValues reports whether a line is a row of the table rather than above it.
func (l *layout) isValues(candidate line) bool {
	cells, _ := l.sep.split(nil, candidate.text)
	if isComment(candidate.text) || isNumberedHeader(cells) {
		return false
	}
	values, gaps := 0, 0
	for i, c := range l.columns {
		if c.content != holdsNumbers && c.content != holdsStamps {
			continue
		}
		switch {
		case i >= len(cells):
		case l.contentOf(cells[i]) == c.content:
			values++
		case !isMissing(cells[i]):
			return false
		case len(cells[i]) > 1 && len(bytes.Trim(cells[i], "-–—")) > 0:
			gaps++
		}
	}
	return (values > 0 || gaps > 0) && len(cells) >= min(2, len(l.columns))
}

func (l *layout) isDashes(candidate line) bool {
	return !slices.ContainsFunc(l.sep.cells(candidate.text), func(cell string) bool { return !IsMissing(cell) })
}

// isRule is true of a line that only underlines the names.
func isRule(l line) bool { return len(bytes.Trim(l.text, "-–—=_+*:|,; \t")) == 0 }

// isNumberedHeader recognises ",0,1", which pandas writes above unnamed columns.
func isNumberedHeader(cells [][]byte) bool {
	for i, cell := range cells[1:] {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1 && len(cells[0]) == 0
}
