package review

import (
	"ecgdesk/app/internal/agreement"
	"ecgdesk/signal"
)

// Reference is the set of labels shown beneath the review's own. It never changes.
type Reference struct {
	Annotator string
	Set       signal.AnnotationSet
}

// Comparison is the agreement of one state of the labels with one reference.
type Comparison struct {
	Labels    *Labels
	Reference *Reference
	agreement.Result
}

// SetReference chooses the labels to compare with. An empty name means none.
func (r *Review) SetReference(annotator string, set signal.AnnotationSet) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.reference = nil; annotator != "" {
		r.reference = &Reference{annotator, set}
	}
}

// Reference returns the labels to compare with, or nil.
func (r *Review) Reference() *Reference {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.reference
}

// Comparison returns how the labels agree with the reference, or nil while
// either is missing. It is worked out once after each change.
func (r *Review) Comparison() *Comparison {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.reference == nil || !r.labels.Started() {
		return nil
	}
	if r.compared == nil || r.compared.Labels != r.labels || r.compared.Reference != r.reference {
		result := agreement.Compare(r.reference.Set.Marks, r.labels.Set.Marks, r.record.Rate)
		r.compared = &Comparison{r.labels, r.reference, result}
	}
	return r.compared
}
