package text

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// The columns of a label file, in the order in which they are written.
const (
	labelSample = iota
	labelSeconds
	labelSymbol
	labelClass
	labelSubtype
	labelChannel
	labelNumber
	labelNote
	labelColumns
)

// labelHeadings are the names that each column goes by. The first is written.
var labelHeadings = [labelColumns][]string{
	{"sample", "samples", "sample number", "sample index", "position", "peak", "peaks", "r peak", "r peaks", "rpeak", "rpeaks", "index"},
	{"seconds", "time", "elapsed time", "onset", "t"},
	{"symbol", "label", "type", "annotation", "annotation symbol", "beat", "beat type", "code"},
	{"class", "aami"},
	{"subtype", "sub"},
	{"channel", "chan"},
	{"number", "num"},
	{"note", "aux", "aux note", "comment"},
}

// rdannLine is how WFDB's rdann lists a mark: time and perhaps date, sample,
// symbol, subtype, channel and number.
var rdannLine = regexp.MustCompile(`^ *(\[?[\d:]+:\d\d\.\d{3}(?: [\d/]+)?\]?) +\d+ +[^\s\d]\S*(?: +-?\d+){3}(?:\s|$)`)

func labelColumnOf(heading string) int {
	name, unit := cutUnits(heading)
	if isTimeName(name, unit) {
		return labelSeconds
	}
	name = strings.Join(words(name), " ")
	return slices.IndexFunc(labelHeadings[:], func(names []string) bool { return slices.Contains(names, name) })
}

// isLabelHeader is true of a table with a position, a symbol and no signal.
func isLabelHeader(columns []column) bool {
	symbols := false
	for _, c := range columns {
		role := labelColumnOf(c.Name)
		if role < 0 && c.content == holdsNumbers && (c.Name != "" || !isTimeName("", c.Units)) {
			return false
		}
		symbols = symbols || c.content == holdsWords && (role == labelSymbol || role == labelClass)
	}
	return symbols
}

// IsLabels reports whether a file starts like a table of labels, with a column
// of symbols under a name that [ReadLabels] knows.
func IsLabels(path string) bool {
	l, _, err := layoutOf(path)
	return err == nil && isLabelHeader(l.columns)
}

func (r *labelReader) findColumns() error {
	header := slices.DeleteFunc(slices.Clone(r.table.Header), func(name string) bool { return name == "#" }) // rdann's "Sample #"
	if r.table.Header == nil {
		header = r.impliedHeader()
	}
	for i := range r.at {
		r.at[i] = -1
	}
	for i, heading := range header {
		// A table's own index gives way to a better column of positions.
		if role := labelColumnOf(heading); role >= 0 && (r.at[role] < 0 || strings.EqualFold(header[r.at[role]], "index")) {
			r.at[role] = i
			if _, unit := cutUnits(heading); role == labelSeconds && timeUnits[strings.ToLower(unit)] > 0 {
				r.unitSeconds = timeUnits[strings.ToLower(unit)]
			}
		}
	}
	positions := min(1, r.at[labelSample]+1) + min(1, r.at[labelSeconds]+1)
	unlabelled := r.at[labelSymbol] < 0 && r.at[labelClass] < 0
	if positions == 0 || unlabelled && len(header) > positions {
		return fmt.Errorf("%s is not an annotation file or a table of labels; a table needs a column named sample or seconds, and one named symbol", r.path)
	}
	if unlabelled {
		r.warn("has positions but no symbols; every beat is read as N")
	}
	return nil
}

// impliedHeader names the columns of a table that starts with values: rdann's,
// or a position and perhaps a symbol. Whole numbers are samples, and others seconds.
func (r *labelReader) impliedHeader() []string {
	if len(r.table.Rows) > 0 {
		if parts := rdannLine.FindStringSubmatch(strings.Join(r.table.Rows[0].Cells, " ")); parts != nil {
			times := []string{"seconds", "date"}[:len(strings.Fields(parts[1]))]
			return append(times, "sample", "symbol", "subtype", "channel", "number", "note")
		}
	}
	header, width := []string{"sample", "symbol"}, 0
	for _, row := range r.table.Rows {
		width = max(width, len(row.Cells))
		if value, ok := r.table.Number(row.Cells[0]); ok && value != math.Trunc(value) || strings.Contains(row.Cells[0], ":") {
			header[0] = "seconds"
		}
		if len(row.Cells) > 1 {
			if _, isNumber := r.table.Number(row.Cells[1]); isNumber {
				return nil
			}
		}
	}
	if width > len(header) {
		return nil
	}
	return header[:width]
}

// timesAreElapsed is false where the first times are far too large for the
// samples beside them, as times of day and unnamed milliseconds are.
func (r *labelReader) timesAreElapsed() bool {
	const judged, slowestRate = 5, 20
	if r.at[labelSample] < 0 {
		return true
	}
	return slices.ContainsFunc(r.table.Rows[:min(judged, len(r.table.Rows))], func(row Row) bool {
		sample, hasSample := r.table.Number(r.cell(row, labelSample))
		seconds, _ := r.seconds(row)
		return !hasSample || seconds > 0 && sample >= slowestRate*seconds
	})
}
