package text

import (
	"bytes"
	"fmt"
	"math"
)

// largestValue keeps a value finite in any unit, and through any filter.
const largestValue = 1e30

// loader reads rows of values into one series a column.
type loader struct {
	*layout

	// values has nil for a column that is not read.
	values []*series
	stamps stampReader
	// timing is the index of the column that times the rows, or -1.
	timing int

	cells [][]byte
	row   []parsed
	// stray is the fault of a line of words, which is none if no values follow it.
	stray     error
	strayLine int
	// shortRows counts rows that lack cells; firstShort is the first one's line.
	shortRows, firstShort int
	// jumps maps rows to lines wherever lines were skipped, for messages.
	jumps          []rowLine
	rows, lastLine int
	// firstHole is the line at which many empty rows start among the values, or 0.
	firstHole int
	// blanks counts the empty rows since the last one with values, whose time is lastTime.
	blanks   int
	lastTime float64
}

type parsed struct {
	value    float64
	decimals int
}

type rowLine struct{ row, line int }

// newLoader reads the columns for which wanted is true.
func newLoader(l *layout, timing int, wanted func(index int) bool) *loader {
	r := &loader{layout: l, timing: timing, values: make([]*series, len(l.columns)), row: make([]parsed, len(l.columns)), lastLine: -1}
	for i := range l.columns {
		if wanted(i) {
			r.values[i] = &series{}
		}
	}
	return r
}

// addAll reads the lines, and finishes.
func (r *loader) addAll(lines []line) error {
	for _, l := range lines {
		if err := r.addLine(l); err != nil {
			return err
		}
	}
	r.finish()
	return nil
}

func (r *loader) addLine(l line) error {
	if l.number < r.firstLine || isComment(l.text) {
		return nil
	}
	if isBlank(l.text) {
		r.blanks++
		return nil
	}
	r.cells, _ = r.sep.split(r.cells[:0], l.text)
	if err := r.parseRow(l); err != nil {
		return r.excuse(l, err)
	}
	if r.stray != nil {
		return r.stray
	}
	for i, values := range r.values {
		if values != nil {
			values.add(r.row[i].value, r.row[i].decimals)
		}
	}
	r.countRow(l)
	return nil
}

func (r *loader) countRow(l line) {
	// A few empty rows are untidiness, but many may be samples that were lost.
	const manyBlanks = 10
	switch {
	case r.timing < 0 && r.blanks >= manyBlanks && r.firstHole == 0:
		r.firstHole = r.lastLine + 1
	case r.timing >= 0 && l.number != r.lastLine+1:
		r.jumps = append(r.jumps, rowLine{r.rows, l.number})
	}
	if r.timing >= 0 {
		r.lastTime = r.row[r.timing].value
	}
	r.rows, r.lastLine, r.blanks = r.rows+1, l.number, 0
}

func (r *loader) parseRow(l line) error {
	if len(r.cells) > len(r.columns) && len(filled(r.cells)) > len(r.columns)+len(r.sparse) {
		return fmt.Errorf("%s, line %d has %d cells where the others have %d; correct the line", r.path, l.number, len(filled(r.cells)), len(r.columns))
	}
	short := false
	for i, values := range r.values {
		if values == nil {
			continue
		}
		var cell []byte
		if i < len(r.cells) {
			cell = r.cells[i]
		} else {
			short = true
		}
		if err := r.parseCell(l, i, cell); err != nil {
			return err
		}
	}
	if len(r.cells) < len(r.columns) && r.timing >= 0 && r.rows > 0 && r.row[r.timing].value < r.lastTime {
		return fmt.Errorf("%s, line %d is cut short; complete the line, or delete it", r.path, l.number)
	}
	if short {
		if r.shortRows++; r.shortRows == 1 {
			r.firstShort = l.number
		}
	}
	return nil
}

func (r *loader) parseCell(l line, index int, cell []byte) error {
	var ok bool
	p := &r.row[index]
	if r.columns[index].content == holdsStamps {
		p.value, p.decimals, ok = r.stamps.read(cell)
	} else {
		p.value, p.decimals, ok = r.numbers.parse(cell)
	}
	switch {
	case ok && math.Abs(p.value) < largestValue:
	case index == r.timing && isMissing(cell):
		return fmt.Errorf("%s, line %d has no time in column %d; fill it in, or delete the line", r.path, l.number, index+1)
	case isMissing(cell), r.columns[index].content == holdsNothing:
		*p = parsed{math.NaN(), 0}
	default:
		return r.badCell(l, index, cell)
	}
	return nil
}

// excuse lets a repeated header pass, and holds back the fault of a line that
// may end the file: a closing remark, or a row in which a recorder was stopped.
func (r *loader) excuse(l line, fault error) error {
	const mostClosingLines = 50
	if r.header != nil && bytes.Equal(bytes.TrimPrefix(l.text, []byte("\uFEFF")), r.header) {
		return nil
	}
	if r.stray == nil {
		r.stray, r.strayLine = fault, l.number
	}
	first, cut := r.contentOf(r.cells[0]), len(r.cells) < r.usedColumns() && l.number == r.strayLine
	if (first == holdsNumbers || first == holdsStamps) && !cut || l.number-r.strayLine > mostClosingLines {
		return r.stray
	}
	return nil
}

func (r *loader) finish() (warnings []string) {
	for _, values := range r.values {
		if values != nil {
			values.finish()
		}
	}
	if r.stray != nil {
		warnings = append(warnings, fmt.Sprintf("%s ends in text or a broken row from line %d on, which is ignored", r.path, r.strayLine))
	}
	if r.firstHole > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has many empty rows from line %d on, which are skipped; if they stand for lost samples, write NaN in them", r.path, r.firstHole))
	}
	if r.shortRows > 0 {
		warnings = append(warnings, fmt.Sprintf("%s lacks cells in %d of its rows, first on line %d; they are left as invalid samples", r.path, r.shortRows, r.firstShort))
	}
	return warnings
}

// lineOf returns the line on which a row of values stands.
func (r *loader) lineOf(row int64) int {
	var last rowLine
	for _, jump := range r.jumps {
		if int64(jump.row) <= row {
			last = jump
		}
	}
	return last.line + int(row) - last.row
}
