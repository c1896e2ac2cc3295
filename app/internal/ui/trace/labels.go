package trace

import (
	"math"
	"path/filepath"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/app/internal/ui/wording"
	"ecgdesk/signal"
)

// takeLabels copies the review into the scene's rows.
func (v *view) takeLabels(record *signal.Record) {
	labels, row := v.host.Labels(), &v.scene.Beats
	v.scene.Unreadable, v.scene.Flutter = labels.Unreadable, labels.Flutter
	row.Reset("Label")
	for _, beat := range labels.Beats {
		row.Add(wording.Label(beat))
	}
	for _, mark := range labels.Others {
		row.Flags = appendFlag(row.Flags, labels.Set, mark.Annotation)
	}
	v.takeKeptStrips(labels)
	v.takeReference(record)
}

func (v *view) takeReference(record *signal.Record) {
	row := &v.scene.Reference
	row.Reset("")
	opened := v.host.Review()
	if opened == nil || opened.Reference() == nil {
		// A recorder's own event marks take the place of the reference's.
		for _, mark := range record.Marks {
			row.Flags = appendFlag(row.Flags, signal.AnnotationSet{}, mark)
		}
		return
	}
	reference := opened.Reference()
	row.Reset("Ref. " + strings.TrimPrefix(filepath.Ext("."+reference.Annotator), "."))
	var pairs []agreement.Pair
	if comparison := opened.Comparison(); comparison != nil {
		pairs = comparison.Pairs
	}
	// pass takes the pairs up to a sample, and reports whether the one there differs.
	pass := func(sample int64) (differs bool) {
		for ; len(pairs) > 0 && pairs[0].ReferenceSample <= sample; pairs = pairs[1:] {
			if _, present := pairs[0].Reference.Class(); present {
				differs = !pairs[0].Agrees() && pairs[0].ReferenceSample == sample
			} else {
				row.Add(paper.Beat{Sample: pairs[0].TestSample, Absent: true, Differs: true})
			}
		}
		return differs
	}
	for _, mark := range reference.Set.Marks {
		if class, isBeat := mark.Code.Class(); isBeat {
			differs := pass(mark.Sample)
			row.Add(paper.Beat{Sample: mark.Sample, Code: mark.Code, Class: class, Differs: differs})
		} else {
			row.Flags = appendFlag(row.Flags, reference.Set, mark)
		}
	}
	pass(math.MaxInt64)
}

// appendFlag leaves out beats, and the marks that are drawn as stretches.
func appendFlag(flags []paper.Flag, set signal.AnnotationSet, mark signal.Annotation) []paper.Flag {
	if !wording.StandsAlone(mark) {
		return flags
	}
	return append(flags, paper.Flag{Sample: mark.Sample, Text: wording.Mark(set, mark)})
}
