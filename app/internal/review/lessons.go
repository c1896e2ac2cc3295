package review

import (
	"errors"
	"fmt"
	"io/fs"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
)

// Lesson pairs a record with an annotator's labels, for training. With no
// annotator named it takes the reference, or else the corrected labels.
func Lesson(record *signal.Record, annotator, lead string) (lesson analysis.Lesson, warnings []string, err error) {
	var set signal.AnnotationSet
	if annotator != "" {
		set, err = Annotations(record, annotator)
	} else if set, err = Annotations(record, recording.ReferenceAnnotator); errors.Is(err, fs.ErrNotExist) {
		if set, err = Annotations(record, Annotator); errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%s has neither reference (atr) nor corrected labels to learn from", recording.Title(record))
		}
	}
	if err != nil {
		return analysis.Lesson{}, nil, err
	}
	lesson, err = analysis.NewLesson(record, set.Marks, lead)
	return lesson, set.Warnings, err
}
