package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal/text"
)

const (
	maxTrainingRows = 50_000
	maxClasses      = 50
	maxCategories   = 20
	// nearMiss is the most columns that a standard table is likely to gain or lose by a slip.
	nearMiss = 12
)

// ReadLabelled reads a table to learn from. The class is in the column of that
// name, or else the last. A table with the 279 standard measurements gets them
// first and in their order.
func ReadLabelled(path string) (*Table, error) {
	s, err := readSheet(path)
	if err != nil {
		return nil, err
	}
	if len(s.Rows) > maxTrainingRows {
		return nil, fmt.Errorf("%s has %d rows, more than the limit of %d for training; use a sample of them", path, len(s.Rows), maxTrainingRows)
	}
	if last := len(s.rest) - 1; s.classAt == absent && last >= 0 {
		s.classAt, s.rest = s.rest[last], s.rest[:last]
		if _, measured := s.knownColumn(s.classAt); measured {
			return nil, fmt.Errorf("%s: its last column, %d, is the measurement %s; add a column headed class", path, s.classAt+1, s.Header[s.classAt])
		}
	}
	if len(s.rest) == 0 {
		return nil, fmt.Errorf("%s needs at least one column of measurements, and the class in the last", path)
	}
	t, err := s.table(s.describe())
	if err != nil {
		return nil, err
	}
	if t.Labels, t.Classes, err = s.classes(); err != nil {
		return nil, err
	}
	t.Checksum = t.checksum()
	t.Warnings = append(t.Warnings, t.doubts(s.classAt)...)
	return t, nil
}

// doubts lists the signs that a table is not what its maker meant.
func (t *Table) doubts(classAt int) []string {
	var doubts, lone []string
	if off := len(t.Columns) - StandardColumns; !Standard(t.Columns) && max(off, -off) <= nearMiss {
		doubts = append(doubts, fmt.Sprintf("%s has %d measurements, which are not the standard %d; what learns from it takes only tables with the same columns", t.Path, len(t.Columns), StandardColumns))
	}
	for _, column := range t.Columns {
		if slices.Contains(classHeadings, fold(column.Name)) {
			doubts = append(doubts, fmt.Sprintf("%s: column %d is the class, so the column %s is learned from; remove it if it gives the class away", t.Path, classAt+1, quote(column.Name)))
		}
	}
	for class, examples := range t.Examples() {
		if examples == 1 {
			lone = append(lone, quote(t.Classes[class]))
		}
	}
	if len(lone) > 0 {
		doubts = append(doubts, fmt.Sprintf("%s: only one row each has the class %s; check that column %d holds the class, spelled alike throughout", t.Path, strings.Join(lone, ", "), classAt+1))
	}
	return doubts
}

// describe returns the measurements' columns, and where the file has each.
func (s *sheet) describe() (columns []Column, sources []int) {
	if columns = standardColumns(); s.inStandardOrder(s.rest) {
		return columns, s.rest
	}
	if sources = s.byHeading(columns); slices.Contains(sources, absent) {
		columns, sources = nil, nil
	}
	for _, source := range s.rest {
		if !slices.Contains(sources, source) {
			columns, sources = append(columns, s.ownColumn(source, len(columns))), append(sources, source)
		}
	}
	return columns, sources
}

// unnamed is the name of a measurement that has no heading.
func unnamed(index int) string { return "column " + strconv.Itoa(index+1) }

// ownColumn judges a column by its cells. One that mixes words and numbers is
// taken for numbers, so that a slip in it is refused.
func (s *sheet) ownColumn(source, index int) Column {
	column := Column{Name: unnamed(index)}
	if s.Header != nil && s.Header[source] != "" {
		column.Name = s.Header[source]
	}
	words, numbers, flags := map[string]string{}, false, true
	for _, row := range s.Rows {
		cell := row.Cells[source]
		_, complaint := s.value(Column{Nominal: true}, cell)
		if flags = flags && complaint == ""; !s.isWord(cell) {
			numbers = numbers || !text.IsMissing(cell)
		} else if _, seen := words[fold(cell)]; !seen {
			words[fold(cell)] = cell
		}
	}
	// Bare zeros and ones may be counts, which another table takes further.
	known, _ := s.knownColumn(source)
	column.Nominal = flags && (known.Nominal || len(words) > 0)
	if !flags && !numbers && len(words) <= maxCategories && !slices.ContainsFunc(slices.Collect(maps.Keys(words)), startsAsNumber) {
		column.Nominal = true
		for _, key := range slices.Sorted(maps.Keys(words)) {
			column.Categories = append(column.Categories, words[key])
		}
	}
	return column
}

// startsAsNumber is true of "80 ms", which is a number written wrongly.
func startsAsNumber(word string) bool {
	return strings.IndexAny(strings.TrimLeft(word, "+-"), "0123456789") == 0
}

// classes returns each row's class. Numbers come first, in rising order.
func (s *sheet) classes() (labels []int, classes []string, err error) {
	spellings, keys := map[string]string{}, make([]string, len(s.Rows))
	for i, row := range s.Rows {
		cell := row.Cells[s.classAt]
		if number, isNumber := s.Number(cell); isNumber && number != math.Trunc(number) {
			return nil, nil, s.fault(i, s.classAt, "%s is not a class; put each row's class, a name or a whole number, in the last column or in one headed class", quote(cell))
		} else if isNumber {
			cell = strconv.FormatFloat(number+0, 'f', 0, 64)
		} else if text.IsMissing(cell) {
			return nil, nil, s.fault(i, s.classAt, "the class is missing; fill it in, or remove the row")
		}
		keys[i] = fold(cell)
		spellings[keys[i]] = cmp.Or(spellings[keys[i]], strings.Join(strings.Fields(cell), " "))
		if len(spellings) > maxClasses {
			return nil, nil, s.fault(i, s.classAt, "there are more than the limit of %d classes; check that this column holds the class", maxClasses)
		}
	}
	if len(spellings) < 2 {
		return nil, nil, fmt.Errorf("%s: column %d gives every row the class %s; learning takes at least two classes", s.path, s.classAt+1, quote(spellings[keys[0]]))
	}
	order := slices.SortedFunc(maps.Keys(spellings), func(a, b string) int {
		return cmp.Or(cmp.Compare(numberOrLast(a), numberOrLast(b)), strings.Compare(a, b))
	})
	for _, key := range order {
		classes = append(classes, spellings[key])
	}
	for _, key := range keys {
		labels = append(labels, slices.Index(order, key))
	}
	return labels, classes, nil
}

func numberOrLast(class string) int {
	if number, err := strconv.Atoi(class); err == nil {
		return number
	}
	return math.MaxInt
}
