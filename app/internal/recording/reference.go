package recording

import (
	"errors"
	"io/fs"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// ReferenceAnnotator is WFDB's name for a record's reference labels.
const ReferenceAnnotator = "atr"

// Annotations reads an annotator by name or path. A synthetic record, which has
// no files, answers to the reference's name with its own marks.
func Annotations(record *signal.Record, annotator string) (signal.AnnotationSet, error) {
	if record.Path == "" && annotator == ReferenceAnnotator && len(record.Marks) > 0 {
		return signal.AnnotationSet{Marks: record.Marks}, nil
	}
	return formats.ReadAnnotations(record, annotator)
}

// Reference returns the record's reference labels, and whether it has any beats.
// A reference that is there but cannot be read is an error.
func Reference(record *signal.Record) (set signal.AnnotationSet, found bool, err error) {
	set, err = Annotations(record, ReferenceAnnotator)
	if errors.Is(err, fs.ErrNotExist) {
		return set, false, nil
	}
	return set, err == nil && len(signal.Beats(set.Marks)) > 0, err
}

// OwnMarks returns the marks inside the recording itself, where EDF+ and BDF+
// recorders keep the patient's events.
func OwnMarks(record *signal.Record) ([]signal.Annotation, error) {
	if record.Path == "" || !strings.HasSuffix(record.Format, "DF+") {
		return record.Marks, nil
	}
	set, err := formats.ReadAnnotations(record, record.Path)
	return set.Marks, err
}
