package text

import (
	"bytes"
	"strings"

	"ecgdesk/signal/internal/infile"
)

// separator is the byte between cells.
type separator byte

const (
	// spaces stands for any run of spaces and tabs.
	spaces separator = ' '
	// oneColumn never occurs within a line.
	oneColumn separator = '\n'
)

// split appends the line's cells to dst, without padding or enclosing quotes.
// It reports whether a double quote is still open at the line's end.
func (s separator) split(dst [][]byte, text []byte) (cells [][]byte, open bool) {
	if s == spaces {
		text = trim(text)
	}
	for {
		for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s != '\t') {
			text = text[1:]
		}
		cell, end := []byte(nil), -1
		if len(text) > 0 && (text[0] == '"' || text[0] == '\'') {
			cell, end = s.quoted(text)
			open = open || end < 0 && text[0] == '"' && bytes.Count(text, []byte(`"`))%2 == 1
		}
		if end < 0 {
			end = s.next(text)
			cell = trim(text[:end])
		}
		if dst = append(dst, cell); end == len(text) {
			return dst, open
		}
		text = text[end+1:]
	}
}

// next returns the index of the next separator, or the length.
func (s separator) next(text []byte) int {
	for i, c := range text {
		if c == byte(s) || c == '\t' && s == spaces {
			return i
		}
	}
	return len(text)
}

// quoted returns the content of the quoted cell at the start of text and where
// it ends, or -1 if the quotes do not enclose a cell.
func (s separator) quoted(text []byte) (cell []byte, end int) {
	quote, doubled := text[:1], false
	for at := 1; ; at += 2 {
		closing := bytes.IndexByte(text[at:], quote[0])
		if closing < 0 {
			return nil, -1
		}
		if at += closing; at+1 < len(text) && text[at+1] == quote[0] {
			doubled = true
			continue
		}
		if end = at + 1 + s.next(text[at+1:]); len(trim(text[at+1:end])) > 0 {
			return nil, -1
		}
		if cell = text[1:at]; doubled {
			cell = bytes.ReplaceAll(cell, []byte{quote[0], quote[0]}, quote)
		}
		return cell, end
	}
}

// cells returns the line's cells as text.
func (s separator) cells(text []byte) []string {
	raw, _ := s.split(nil, text)
	return decodeCells(raw)
}

func decodeCells(raw [][]byte) []string {
	cells := make([]string, len(raw))
	for i, cell := range raw {
		cells[i] = strings.Trim(infile.String(cell), "\u00A0\u200B\uFEFF")
	}
	return cells
}

// filled drops the empty cells at the end of a row.
func filled[Cell string | []byte](cells []Cell) []Cell {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// bodyLines returns the lines that best show the layout: the last ones that
// start like a number, or the last of any kind where few do.
func bodyLines(head []line) []line {
	const most = 400
	var all, numeric []line
	for _, l := range head {
		if isComment(l.text) || isSeparatorHint(l.text) {
			continue
		}
		all = append(all, l)
		if start := bytes.TrimLeft(l.text, " \t\"'[(+-.,;−"); len(start) > 0 && isDigit(start[0]) {
			numeric = append(numeric, l)
		}
	}
	if len(numeric) > 0 && (len(numeric)*4 >= len(all) || numeric[len(numeric)-1].number == all[len(all)-1].number) {
		all = numeric
	}
	return all[max(0, len(all)-most):]
}

// isSeparatorHint recognises the "sep=;" line that Excel reads and hides.
func isSeparatorHint(text []byte) bool {
	text = bytes.Trim(text, `"`)
	return len(text) == len("sep=;") && bytes.EqualFold(text[:4], []byte("sep="))
}

// findSeparator returns the first separator that divides most of the lines.
// Commas come late, since they may be decimal marks.
func findSeparator(body []line) separator {
	if len(body) > 0 && rdannLine.Match(body[0].text) {
		return spaces // Its one tab stands before a note.
	}
	for _, s := range []separator{'\t', ';', '|', ',', spaces} {
		divided := 0
		for _, l := range body {
			if cells, _ := s.split(nil, l.text); len(cells) > 1 && (s != ',' || !isSpacedNumbers(l.text)) {
				divided++
			}
		}
		if divided*2 > len(body) {
			return s
		}
	}
	return oneColumn
}

// isSpacedNumbers recognises "0,002 -0,145": decimal commas between spaces.
func isSpacedNumbers(text []byte) bool {
	fields := bytes.Fields(text)
	for _, field := range fields {
		if _, _, ok := (numberStyle{}).parse(field); !ok || field[0] == ',' || field[len(field)-1] == ',' {
			return false
		}
	}
	return len(fields) > 1
}

// commonest returns the most frequent of the counts, and the larger in a tie.
func commonest(counts []int) int {
	frequency := map[int]int{}
	best := 0
	for _, count := range counts {
		if frequency[count]++; frequency[count] > frequency[best] || frequency[count] == frequency[best] && count > best {
			best = count
		}
	}
	return best
}

// formulaSigns start a formula when a spreadsheet opens a cell.
const formulaSigns = "=+-@\t\r"

// Guard returns a user's text as a cell that no spreadsheet runs as a formula,
// by the usual leading apostrophe. This package's readers take it off again.
func Guard(text string) string {
	if len(text) > 1 && strings.IndexByte(formulaSigns, text[0]) >= 0 {
		return "'" + text
	}
	return text
}

func unguard(cell string) string {
	if len(cell) > 2 && cell[0] == '\'' && strings.IndexByte(formulaSigns, cell[1]) >= 0 {
		return cell[1:]
	}
	return cell
}
