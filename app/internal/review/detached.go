package review

import (
	"ecgdesk/app/internal/analysis"
	"ecgdesk/signal"
)

// LabelsOfAnalysis returns a model's labels as they are, with no regard to any stored review.
func LabelsOfAnalysis(record *signal.Record, result *analysis.Result) *Labels {
	unsaved := &Review{record: record}
	_ = unsaved.UseAnalysis(result) // With no history, nothing is saved and nothing can fail.
	return unsaved.labels
}

// LabelsOfFile is [LabelsOfAnalysis] for an annotator's labels.
func LabelsOfFile(record *signal.Record, annotator string, set signal.AnnotationSet) *Labels {
	unsaved := &Review{record: record}
	_ = unsaved.UseAnnotations(annotator, set)
	return unsaved.labels
}
