package text

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ecgdesk/signal/internal/infile"
)

var wideSpaces = regexp.MustCompile(`\s{2,}|\t`)

// headings returns a line's cells if they are one a column, and otherwise nil.
func (l *layout) headings(text []byte) []string {
	// A # before a separator is itself the name of a column.
	if isComment(text) && !bytes.HasPrefix(text[1:], []byte{byte(l.sep)}) || l.sep == spaces {
		text = bytes.TrimLeft(text, "#%/ \t")
	}
	cells := l.sep.cells(text)
	if l.sep == spaces && len(cells) != len(l.columns) {
		cells = wideSpaces.Split(infile.String(trim(text)), -1)
	}
	needed := l.usedColumns()
	if l.namesSparse(cells) {
		return cells
	}
	// A title that a spreadsheet has padded fills only its first cell.
	if count := len(filled(cells)); len(cells) < needed || count > len(l.columns) || count == 0 || count == 1 && needed > 1 {
		return nil
	}
	return append(cells, make([]string, max(0, len(l.columns)-len(cells)))...)[:len(l.columns)]
}

// namesSparse recognises a header that goes on where most rows end, as
// "time,ecg,hr,rr" does above rows that add a heart rate once a beat.
func (l *layout) namesSparse(cells []string) bool {
	return l.sep != spaces && len(l.columns) > 1 && len(filled(cells)) > len(l.columns) && isTimeName(cutUnits(cells[0])) &&
		!slices.ContainsFunc(filled(cells), func(cell string) bool { return l.contentOf([]byte(cell)) != holdsWords })
}

// usedColumns leaves out the empty ones that trailing separators make.
func (l *layout) usedColumns() int {
	count := len(l.columns)
	for count > 0 && l.columns[count-1].content == holdsNothing {
		count--
	}
	return count
}

// readHeadings takes names and units from the last lines above the values.
func (l *layout) readHeadings(above []line) error {
	var names, unitsRow []string
	for i := len(above) - 1; i >= 0 && names == nil; i-- {
		cells := l.headings(above[i].text)
		if isComment(above[i].text) && !l.commentNamesColumns(cells) || cells != nil && strings.HasSuffix(cells[0], "=") {
			continue
		} else if cells == nil {
			break
		}
		cells, l.sparse = cells[:len(l.columns)], filled(cells[len(l.columns):])
		if err := l.checkNotValues(above[i], cells); err != nil {
			return err
		}
		if unitsRow == nil && i > 0 && isUnitsRow(cells) && l.headings(above[i-1].text) != nil {
			unitsRow = cells
		} else {
			names, l.header = cells, above[i].text
		}
		l.facts.comments = l.facts.comments[:max(0, len(l.facts.comments)-1)]
	}
	if names == nil {
		l.nameByFacts()
	}
	for i := range l.columns {
		c := &l.columns[i]
		if names != nil {
			c.Name, c.Units = cutUnits(strings.TrimSpace(unguard(names[i])))
		}
		if unitsRow != nil && !IsMissing(unitsRow[i]) {
			c.Units = unbracket(unitsRow[i])
		}
	}
	return nil
}

// nameByFacts gives the stated leads' names to the last columns. One column
// before them may be time, and a recorder's own status columns are dropped.
func (l *layout) nameByFacts() {
	before := l.usedColumns() - len(l.facts.leads)
	if before < 0 || before > 1 && !l.facts.statusFirst {
		return
	}
	for i := range l.usedColumns() {
		if i >= before {
			l.columns[i].Name = strings.TrimSpace(l.facts.leads[i-before])
		} else if l.facts.statusFirst {
			l.columns[i].content = holdsNothing
		}
	}
}

// commentNamesColumns is wary where any short sentence has the right shape.
func (l *layout) commentNamesColumns(cells []string) bool {
	return cells != nil && len(l.columns) > 1 && (l.sep != spaces || isTimeName(cutUnits(cells[0])))
}

// checkNotValues keeps a first row with a bad cell from passing for the names.
func (l *layout) checkNotValues(at line, cells []string) error {
	// Leads may be named 1 and 2, but neither a time column nor any by a fraction.
	first := l.contentOf([]byte(cells[0]))
	values := first == holdsNumbers || first == holdsStamps || slices.ContainsFunc(cells, func(cell string) bool {
		return l.contentOf([]byte(cell)) == holdsNumbers && strings.ContainsAny(cell, ".,-")
	})
	for i, cell := range cells {
		if holds := l.columns[i].content; values && (holds == holdsNumbers || holds == holdsStamps) && l.contentOf([]byte(cell)) == holdsWords && !isUnit(cell) {
			return l.badCell(at, i, []byte(cell))
		}
	}
	return nil
}

func isUnitsRow(cells []string) bool {
	known := 0
	for _, cell := range cells {
		if isUnit(unbracket(cell)) {
			known++
		}
	}
	return known*2 >= len(filled(cells)) && known > 0 && (known > 1 || !slices.Contains(cells, "V") || len(filled(cells)) == 1)
}

func (l *layout) badCell(at line, index int, cell []byte) error {
	kind := "number"
	if l.columns[index].content == holdsStamps {
		kind = "time"
	}
	return fmt.Errorf("%s, line %d, column %d: %q is not a %s; correct the cell, or leave it empty", l.path, at.number, index+1, infile.Excerpt(infile.String(cell)), kind)
}
