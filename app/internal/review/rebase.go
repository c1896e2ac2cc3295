package review

import (
	"slices"

	"ecgdesk/signal"
)

// rebase returns fresh marks with all of a person's work laid over them.
func (s state) rebase(fresh []Mark, reach int64) ([]Mark, error) {
	stretches := decodeValue[[]stretch](s.values[stretchesKey])
	merged := make([]Mark, 0, len(fresh))
	for _, mark := range fresh {
		if !mark.isBeat() {
			if !s.anyWithin(mark.Sample, 0, func(old Mark) bool { return old.isPersonsWork() && old.Annotation == mark.Annotation }) {
				merged = append(merged, mark)
			}
			continue
		}
		old, found := s.counterpart(mark.Sample, reach)
		if found && old.isPersonsWork() || calledUnreadable(stretches, mark.Sample) {
			continue
		}
		mark.Group = old.Group
		merged = append(merged, mark)
	}
	for _, mark := range s.marks {
		if mark.isPersonsWork() {
			merged = append(merged, mark)
		}
	}
	slices.SortStableFunc(merged, bySample)

	for _, chosen := range stretches {
		pending := change{state: state{marks: merged}}
		pending.markStretch(chosen)
		removed, added := pending.patch()
		var err error
		if merged, err = applyPatch(merged, removed, added); err != nil {
			return nil, err
		}
	}
	return merged, nil
}

// isPersonsWork leaves out the ends of unreadable stretches, which are made anew.
func (m Mark) isPersonsWork() bool {
	return m.Origin >= Carried && (m.Origin != Carried || m.Code != signal.CodeNoise)
}

// counterpart returns the nearest beat within reach, counting deleted ones and
// those that a person turned into an artefact or a wave. Going by the nearest
// keeps a deleted double detection from taking the true beat beside it along.
func (s state) counterpart(sample, reach int64) (nearest Mark, found bool) {
	best := reach + 1
	for _, mark := range s.marks[s.firstFrom(sample-reach):s.firstFrom(sample+reach+1)] {
		if !mark.standsForBeat() {
			continue
		}
		distance := max(mark.Sample-sample, sample-mark.Sample)
		if distance < best || distance == best && mark.isPersonsWork() {
			nearest, best, found = mark, distance, true
		}
	}
	return nearest, found
}

func (m Mark) standsForBeat() bool {
	if _, isBeat := m.Code.Class(); isBeat {
		return true
	}
	switch m.Code {
	case signal.CodeNoise, signal.CodeNote, signal.CodeRhythm, signal.CodeFlutterOn, signal.CodeFlutterOff:
		return false
	default:
		return m.Origin == Corrected
	}
}

func calledUnreadable(stretches []stretch, sample int64) bool {
	for _, chosen := range slices.Backward(stretches) {
		if chosen.span().Contains(sample) {
			return chosen.Unreadable
		}
	}
	return false
}
