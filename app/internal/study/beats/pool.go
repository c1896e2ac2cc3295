package beats

import (
	"fmt"
	"slices"
	"strings"

	"ecgdesk/app/internal/study"
	"ecgdesk/signal"
)

// fewestOfClass is the least number of beats that can be spread over ten folds.
const fewestOfClass = 10

// scheme groups the reference's symbols into classes.
type scheme struct {
	names []string
	// symbols holds the one-letter symbols of each class.
	symbols []string
}

// productScheme is the five classes as the rest of the product has them.
func productScheme() scheme {
	s := scheme{symbols: make([]string, signal.ClassCount)}
	for _, class := range signal.Classes() {
		s.names = append(s.names, class.String())
	}
	for _, code := range signal.Codes() {
		if class, isBeat := code.Class(); isBeat {
			s.symbols[class] += code.String()
		}
	}
	return s
}

// beat is one beat of one subject, with its class in some scheme.
type beat struct {
	subject      *subject
	index, label int
}

// pool is beats of one scheme, with those of each subject together and in order.
type pool struct {
	classes []string
	beats   []beat
}

// pool returns the database's beats that have a class in the scheme.
func (d database) pool(s scheme) pool {
	p := pool{classes: s.names}
	for _, subject := range d.subjects {
		for index, code := range subject.codes {
			symbol := code.String()
			if label := slices.IndexFunc(s.symbols, func(symbols string) bool { return strings.Contains(symbols, symbol) }); label >= 0 {
				p.beats = append(p.beats, beat{subject, index, label})
			}
		}
	}
	return p
}

func (p pool) labels() []int {
	labels := make([]int, len(p.beats))
	for i, b := range p.beats {
		labels[i] = b.label
	}
	return labels
}

// patients numbers the beats' subjects from 0.
func (p pool) patients() []int {
	patients := make([]int, len(p.beats))
	for i := 1; i < len(patients); i++ {
		if patients[i] = patients[i-1]; p.beats[i].subject != p.beats[i-1].subject {
			patients[i]++
		}
	}
	return patients
}

func (p pool) counts() []int {
	counts := make([]int, len(p.classes))
	for _, b := range p.beats {
		counts[b.label]++
	}
	return counts
}

// String gives the number of beats of each class.
func (p pool) String() string {
	var parts []string
	for label, count := range p.counts() {
		parts = append(parts, fmt.Sprintf("%d %s", count, p.classes[label]))
	}
	return strings.Join(parts, ", ")
}

func (p pool) at(indexes []int) pool {
	picked := pool{p.classes, make([]beat, len(indexes))}
	for i, index := range indexes {
		picked.beats[i] = p.beats[index]
	}
	return picked
}

func (p pool) where(keep func(beat) bool) pool {
	return pool{p.classes, slices.DeleteFunc(slices.Clone(p.beats), func(b beat) bool { return !keep(b) })}
}

// learnable leaves out, with a warning, each class that has too few beats. It
// fails unless two classes remain.
func (p pool) learnable(where string, result *study.Result) (pool, error) {
	counts := p.counts()
	enough := func(label int) bool { return counts[label] >= fewestOfClass }
	var scarce []string
	for label, count := range counts {
		if !enough(label) {
			scarce = append(scarce, fmt.Sprintf("%s (%d)", p.classes[label], count))
		}
	}
	if len(counts)-len(scarce) < 2 {
		return pool{}, fmt.Errorf("too few beats in %s: the study needs at least %d each of two classes, and finds %s; add records with other kinds of beat",
			where, fewestOfClass, p)
	}
	if len(scarce) > 0 {
		result.Warn("Too few beats in %s to learn %s: a class needs %d, so the study goes on without.", where, strings.Join(scarce, ", "), fewestOfClass)
	}
	return p.where(func(b beat) bool { return enough(b.label) }), nil
}

// deal draws parts at random, with sizes[part][class] beats each. A class that
// has too few is shared among the parts in the same proportions.
func (p pool) deal(seed uint64, sizes ...[]int) []pool {
	members := make([][]int, len(p.classes))
	for _, index := range newRandom(seed).Perm(len(p.beats)) {
		label := p.beats[index].label
		members[label] = append(members[label], index)
	}
	picked := make([][]int, len(sizes))
	for label, indexes := range members {
		wanted, dealt := 0, 0
		for _, size := range sizes {
			wanted += size[label]
		}
		available := min(wanted, len(indexes))
		for part, size := range sizes {
			picked[part] = append(picked[part], indexes[dealt*available/wanted:(dealt+size[label])*available/wanted]...)
			dealt += size[label]
		}
	}
	parts := make([]pool, len(sizes))
	for part, indexes := range picked {
		slices.Sort(indexes)
		parts[part] = p.at(indexes)
	}
	return parts
}

// split is the two sides of a test.
type split struct{ train, test pool }

// newPatients divides the database by patient. It returns false, with a warning,
// if the records cannot be so divided.
func (d database) newPatients(s scheme, seed uint64, result *study.Result) (sides split, setting string, ok bool) {
	train, test := d.byPatient(seed)
	sides = split{train.pool(s), test.pool(s)}
	if _, err := sides.train.learnable(train.name, new(study.Result)); err != nil || len(sides.test.beats) == 0 {
		result.Warn("There are no new-patient rows: they need records to test on, and others to train on with at least %d beats each of two classes.", fewestOfClass)
		return split{}, "", false
	}
	result.Note("New patients: %s (%s) trains and %s (%s) tests.", train.name, train.recordNames(), test.name, test.recordNames())
	return sides, train.name + " to " + test.name, true
}
