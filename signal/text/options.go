package text

import (
	"slices"
	"strings"
)

// Decimal is the mark between a number's whole part and its fraction.
type Decimal string

// The decimal marks. The zero value leaves it to the file.
const (
	DecimalPoint Decimal = "point"
	DecimalComma Decimal = "comma"
)

// NoTimeColumn as [Options.TimeColumn] makes every column of numbers a signal.
const NoTimeColumn = "none"

// Options supply what a text file does not state. The zero value supplies nothing.
type Options struct {
	// Rate is the sampling rate in Hz. It overrules the file's.
	Rate float64
	// Units is "uV", "mV" or "V", for the ECG columns that state none.
	Units   string
	Decimal Decimal
	// TimeColumn is the name, or the number from 1, of the column of times or
	// sample numbers.
	TimeColumn string
}

// Role is the use that is made of a column.
type Role uint8

// The roles.
const (
	Ignored Role = iota
	Signal
	Time
	SampleNumber
)

// Column is one column of a recording's file.
type Column struct {
	Name, Units string
	Role        Role
	// Values holds the first values of a signal, in the file's own units.
	Values []float64
}

// Question is something that a file leaves open.
type Question uint8

// The questions, each answered by the field of [Options] with that name.
const (
	AskRate Question = iota
	AskUnits
	AskDecimal
)

// Preview is how the start of a file reads with some options.
type Preview struct {
	Columns []Column
	// Rows holds the first rows' cells as written.
	Rows [][]string
	// Rate is in Hz, or 0 while it is not known.
	Rate float64
	// Questions are what is still open. With none, the file can be opened.
	Questions []Question
}

// UnclearError is returned for a file that needs options to be read.
type UnclearError struct {
	Path string
	Preview
}

func (e *UnclearError) Error() string {
	var gaps, flags []string
	for question, text := range [...]struct{ gap, flag string }{
		AskRate:    {"its sampling rate", "--rate HZ"},
		AskUnits:   {"its units", "--units uV, mV or V"},
		AskDecimal: {"which decimal mark it uses (1,024 can be read in more than one way)", "--decimal point or comma"},
	} {
		if slices.Contains(e.Questions, Question(question)) {
			gaps, flags = append(gaps, text.gap), append(flags, text.flag)
		}
	}
	return e.Path + " does not state " + strings.Join(gaps, " or ") + "; add " + strings.Join(flags, " and ")
}
