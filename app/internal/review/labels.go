package review

import (
	"encoding/json"
	"sort"

	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
)

// Origin says who stands behind a mark. Journals store these numbers.
type Origin uint8

// The origins, from the least a person's to the most.
const (
	// FromModel marks come from an analysis.
	FromModel Origin = iota
	// FromFile marks come from the annotation file that the review started from.
	FromFile
	// Carried marks follow from a correction that a person made elsewhere.
	Carried
	// Confirmed marks were looked at by a person and left as they were.
	Confirmed
	// Corrected marks were set, added or moved by a person.
	Corrected
	// deleted marks are remembered so that no model brings them back.
	deleted
)

// ByPerson reports whether a person judged this very mark.
func (o Origin) ByPerson() bool { return o == Confirmed || o == Corrected }

// Mark is an annotation and what the review knows about it.
type Mark struct {
	signal.Annotation
	Origin Origin
	// Confidence is the model's, in percent. It counts only for FromModel.
	Confidence uint8
	// Group is the group of like beats that a person chose, or 0 for none.
	Group int32
}

func (m Mark) isBeat() bool {
	_, beat := m.Code.Class()
	return beat && m.Origin != deleted
}

// Beat is a mark that is a beat.
type Beat struct {
	Sample     int64
	Group      int32
	Code       signal.Code
	Class      signal.Class
	Origin     Origin
	Confidence uint8
}

// Source says where the labels started from: a model or an annotator.
type Source struct {
	Model    string          `json:"model,omitempty"`
	Detector method.Detector `json:"detector,omitempty"`
	// Leads are the indexes of the leads that the model could read.
	Leads          []int  `json:"leads,omitempty"`
	SeenInTraining bool   `json:"seen_in_training,omitempty"`
	Annotator      string `json:"annotator,omitempty"`
}

// Labels is the state of a review at one moment. It never changes, so any
// goroutine may read it. Every slice is in order of time.
type Labels struct {
	Source Source
	Beats  []Beat
	// Others are the marks that are not beats: rhythms, notes, noise.
	Others []Mark
	// Set holds the beats and the other marks as an annotation file would.
	Set        signal.AnnotationSet
	Unreadable []signal.Span
	Flutter    []signal.Span
	Counts     [signal.ClassCount]int
	// Origins counts the beats of each origin.
	Origins [Corrected + 1]int

	state state
}

// state is what edits change and journals restore.
type state struct {
	marks  []Mark
	values map[string]string
}

// The keys of the values that the review keeps for itself.
const (
	sourceKey      = "review.source"
	definitionsKey = "review.definitions"
	stretchesKey   = "review.stretches"
)

func newLabels(from state, length int64) *Labels {
	labels := &Labels{state: from, Beats: make([]Beat, 0, len(from.marks))}
	labels.Set.Marks = make([]signal.Annotation, 0, len(from.marks))
	var others []signal.Annotation
	for i := range from.marks {
		mark := &from.marks[i]
		if mark.Origin == deleted {
			continue
		}
		labels.Set.Marks = append(labels.Set.Marks, mark.Annotation)
		if class, isBeat := mark.Code.Class(); isBeat {
			labels.Beats = append(labels.Beats, Beat{mark.Sample, mark.Group, mark.Code, class, mark.Origin, mark.Confidence})
			labels.Counts[class]++
			labels.Origins[mark.Origin]++
		} else {
			labels.Others = append(labels.Others, *mark)
			others = append(others, mark.Annotation)
		}
	}
	labels.Unreadable = signal.UnreadableSpans(others, length)
	labels.Flutter = signal.FlutterSpans(others, length)
	labels.Source = decodeValue[Source](from.values[sourceKey])
	for _, stored := range decodeValue[[]storedDefinition](from.values[definitionsKey]) {
		definition := signal.CodeDefinition{Code: stored.Code, Symbol: string(stored.Symbol), Meaning: string(stored.Meaning)}
		labels.Set.Definitions = append(labels.Set.Definitions, definition)
	}
	return labels
}

// storedDefinition holds bytes, because JSON would alter text that is not UTF-8.
type storedDefinition struct {
	Code    signal.Code `json:"code"`
	Symbol  []byte      `json:"symbol"`
	Meaning []byte      `json:"meaning"`
}

// Started reports whether a model or an annotator has supplied labels yet.
func (l *Labels) Started() bool { return l.Source.Model != "" || l.Source.Annotator != "" }

// Value returns what [Review.SetValue] stored under a key.
func (l *Labels) Value(key string) string { return l.state.values[key] }

// Nearest returns the index of the beat nearest to a sample, and false if
// there are no beats.
func (l *Labels) Nearest(sample int64) (int, bool) {
	i := l.firstFrom(sample)
	if i > 0 && (i == len(l.Beats) || sample-l.Beats[i-1].Sample < l.Beats[i].Sample-sample) {
		i--
	}
	return i, len(l.Beats) > 0
}

// SameSource reports whether two states started from the same analysis or
// annotator. Another one may put each beat a few samples away.
func (l *Labels) SameSource(other *Labels) bool { return l.Value(sourceKey) == other.Value(sourceKey) }

// Counterpart returns the sample of the beat that other labels put at a sample,
// or that sample itself if these have no such beat.
func (l *Labels) Counterpart(record *signal.Record, sample int64) int64 {
	if i, ok := l.Nearest(sample); ok && SameBeat(record, l.Beats[i].Sample, sample) {
		return l.Beats[i].Sample
	}
	return sample
}

// SameBeat reports whether two samples are near enough to mark one beat.
func SameBeat(record *signal.Record, a, b int64) bool {
	return max(a-b, b-a) <= record.SampleAt(sameBeat)
}

// Within returns the beats that lie in a span.
func (l *Labels) Within(span signal.Span) []Beat {
	first := l.firstFrom(span.Start)
	return l.Beats[first:max(first, l.firstFrom(span.End))]
}

func (l *Labels) firstFrom(sample int64) int {
	return sort.Search(len(l.Beats), func(i int) bool { return l.Beats[i].Sample >= sample })
}

// Detection returns the beats' positions and the stretches without beats.
func (l *Labels) Detection() qrs.Detection {
	return qrs.Detection{Beats: Samples(l.Beats), Unreadable: l.Unreadable, Flutter: l.Flutter}
}

// Samples returns the positions of beats, by which edits name them.
func Samples(beats []Beat) []int64 {
	samples := make([]int64, len(beats))
	for i, beat := range beats {
		samples[i] = beat.Sample
	}
	return samples
}

// decodeValue gives the zero value for a key that was never set.
func decodeValue[T any](text string) (value T) {
	_ = json.Unmarshal([]byte(text), &value)
	return value
}

// encodeValue serves the review's own plain types, which always encode.
func encodeValue[T any](value T) string {
	text, _ := json.Marshal(value)
	return string(text)
}
