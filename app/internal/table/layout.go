package table

import (
	"fmt"
	"slices"

	"ecgdesk/features/twelvelead"
)

// StandardColumns is the number of measurements in the UCI Arrhythmia table.
const StandardColumns = twelvelead.TableColumns

func standardColumns() []Column {
	var columns []Column
	for _, column := range twelvelead.Columns()[:StandardColumns] {
		columns = append(columns, Column{Name: column.Name, Nominal: column.Nominal})
	}
	return columns
}

// Standard reports whether columns begin with the UCI table's.
func Standard(columns []Column) bool {
	sameName := func(a, b Column) bool { return a.Name == b.Name }
	return len(columns) >= StandardColumns && slices.EqualFunc(columns[:StandardColumns], standardColumns(), sameName)
}

// knownColumn returns the twelve-lead measurement that a column's heading names.
func (s *sheet) knownColumn(source int) (twelvelead.Column, bool) {
	if s.headings != nil {
		for _, column := range twelvelead.Columns() {
			if fold(column.Name) == s.headings[source] {
				return column, true
			}
		}
	}
	return twelvelead.Column{}, false
}

// byHeading returns the file's column for each of the given ones.
func (s *sheet) byHeading(columns []Column) []int {
	sources := make([]int, len(columns))
	for i, column := range columns {
		sources[i] = slices.Index(s.headings, fold(column.Name))
	}
	return sources
}

// inStandardOrder reports whether the given columns of the file can be taken for
// the standard ones by their places. The UCI table goes about under several sets
// of headings, so these only have to be mostly unknown, and never out of place.
func (s *sheet) inStandardOrder(places []int) bool {
	if len(places) != StandardColumns {
		return false
	}
	named := 0
	for i, source := range s.byHeading(standardColumns()) {
		if source == absent {
			continue
		}
		if named++; source != places[i] {
			return false
		}
	}
	return named < StandardColumns/2
}

// ReadRows reads a table to classify, and returns it with the model's columns.
// They are found by their headings, or else by their order; a class column is
// passed over. A model that has more than the standard columns also takes a
// table with those alone.
func (m *Model) ReadRows(path string) (*Table, error) {
	s, err := readSheet(path)
	if err != nil {
		return nil, err
	}
	sources, err := s.locate(m.Columns)
	if err != nil {
		return nil, err
	}
	return s.table(m.Columns, sources)
}

func (s *sheet) locate(columns []Column) ([]int, error) {
	needed := len(columns)
	if Standard(columns) {
		needed = StandardColumns
	}
	sources := s.byHeading(columns)
	lacking := slices.Index(sources[:needed], absent)
	if lacking < 0 {
		return sources, nil
	}
	byOrder := s.Header == nil || columns[lacking].Name == unnamed(lacking)
	for _, count := range []int{needed, len(columns)} {
		spare := len(s.rest) - count
		if fits := spare == 0 || spare == 1 && s.classAt == absent && s.holdsClasses(s.rest[count]); fits && (byOrder || Standard(columns) && s.inStandardOrder(s.rest[:count])) {
			return slices.Concat(s.rest[:count], slices.Repeat([]int{absent}, len(columns)-count)), nil
		}
	}
	if !byOrder {
		return nil, fmt.Errorf("%s: the header row has no column %s, which is column %d of the model; add it, with ? where it was not measured", s.path, quote(columns[lacking].Name), lacking+1)
	}
	first := len(s.Rows[0].Cells)
	if len(s.rest) > needed {
		first = s.rest[needed]
	}
	return nil, s.fault(0, first, "the table has %d columns of measurements and the model takes %d, which a class may follow; give the columns that it was trained on", len(s.rest), needed)
}

// holdsClasses is false for a column with fractions, which is one measurement too many.
func (s *sheet) holdsClasses(column int) bool {
	for _, row := range s.Rows {
		if number, isNumber := s.Number(row.Cells[column]); isNumber && number != float64(int(number)) {
			return false
		}
	}
	return true
}
