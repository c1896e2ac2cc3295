package signal

import (
	"cmp"
	"slices"
)

// MaxNoteBytes is the length of the longest note that an annotation file holds.
const MaxNoteBytes = 255

// Annotation is one mark on a record, with every field that WFDB stores.
type Annotation struct {
	// Sample is in the record's time base.
	Sample  int64
	Code    Code
	Subtype int8
	Channel uint8
	Number  int8
	// Note holds the stored bytes, which may end in NUL or not be UTF-8.
	Note string
}

// CodeDefinition gives a symbol and a meaning to a code of a file's own.
type CodeDefinition struct {
	Code    Code
	Symbol  string
	Meaning string
}

// AnnotationSet is the content of one annotation file.
type AnnotationSet struct {
	// Marks are in order of time.
	Marks       []Annotation
	Definitions []CodeDefinition
	// Warnings are sentences about faults that did not stop the reading.
	Warnings []string
}

// Symbol returns a code's symbol, by the set's own definitions first.
func (s AnnotationSet) Symbol(code Code) string {
	for _, definition := range s.Definitions {
		if definition.Code == code {
			return definition.Symbol
		}
	}
	return code.String()
}

// SortMarks puts marks in order of time, and keeps the order of those that
// share a sample.
func SortMarks(marks []Annotation) {
	bySample := func(a, b Annotation) int { return cmp.Compare(a.Sample, b.Sample) }
	if !slices.IsSortedFunc(marks, bySample) {
		slices.SortStableFunc(marks, bySample)
	}
}

// Beat is one heartbeat and its class.
type Beat struct {
	Sample int64
	Class  Class
}

// Beats returns the marks that are beats.
func Beats(marks []Annotation) []Beat {
	beats := make([]Beat, 0, len(marks))
	for _, mark := range marks {
		if class, ok := mark.Code.Class(); ok {
			beats = append(beats, Beat{mark.Sample, class})
		}
	}
	return beats
}

// Positions returns the samples at which the beats lie.
func Positions(beats []Beat) []int64 {
	positions := make([]int64, len(beats))
	for i, beat := range beats {
		positions[i] = beat.Sample
	}
	return positions
}
