package review

import (
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"ecgdesk/signal"
)

const (
	// closestBeats, in seconds, keeps a second click from doubling a beat.
	closestBeats = 0.05
	// sameBeat, in seconds, is how far apart two marks of one beat can lie.
	sameBeat = 0.15
)

// english groups the thousands of a count.
var english = message.NewPrinter(language.English)

// eachBeat calls visit for every beat at one of the samples, and counts them.
func (c *change) eachBeat(samples []int64, visit func(index int, mark Mark)) (count int, err error) {
	if !slices.IsSorted(samples) {
		samples = slices.Sorted(slices.Values(samples))
	}
	index := 0
	for _, sample := range samples {
		index += state{marks: c.marks[index:]}.firstFrom(sample)
		for ; index < len(c.marks) && c.marks[index].Sample == sample; index++ {
			if c.marks[index].isBeat() {
				visit(index, c.marks[index])
				count++
			}
		}
	}
	if count == 0 {
		return 0, errors.New("no beat is selected")
	}
	return count, nil
}

// rewrite makes one step of passing each beat through update. describe is
// told, in words, which beats changed.
func (r *Review) rewrite(samples []int64, update func(Mark) Mark, describe func(beats string) string) error {
	return r.edit(func(c *change) (string, error) {
		var was Mark
		_, err := c.eachBeat(samples, func(index int, mark Mark) {
			if updated := update(mark); updated != mark {
				c.replace(index, updated)
				was = mark
			}
		})
		return describe(countBeats(len(c.operations), was)), err
	})
}

func countBeats(count int, only Mark) string {
	if count == 1 {
		return "one " + only.Code.String() + " beat"
	}
	return english.Sprintf("%d beats", count)
}

// judged returns the mark as it is once a person has given it a code.
func judged(mark Mark, code signal.Code) Mark {
	if mark.Code != code {
		mark.Code, mark.Origin = code, Corrected
	} else if mark.Origin != Corrected {
		mark.Origin = Confirmed
	}
	return mark
}

// codeFor keeps a code that is already of the class, so that L stays L under N.
func codeFor(mark Mark, class signal.Class) signal.Code {
	if current, _ := mark.Code.Class(); current == class {
		return mark.Code
	}
	return class.Code()
}

// SetClass gives a class to the beats at the samples, as a person's label.
func (r *Review) SetClass(samples []int64, class signal.Class) error {
	return r.label(samples, class.String(), func(mark Mark) signal.Code { return codeFor(mark, class) })
}

// label says that it confirmed the beats if none of them changes its code.
func (r *Review) label(samples []int64, name string, code func(Mark) signal.Code) error {
	changed := false
	return r.rewrite(samples,
		func(mark Mark) Mark {
			changed = changed || code(mark) != mark.Code
			return judged(mark, code(mark))
		},
		func(beats string) string {
			if !changed {
				return "Confirmed " + beats
			}
			return "Labelled " + beats + " as " + name
		})
}

// SetCode gives any WFDB code to the beats at the samples. Under a code that is
// no beat, such as an artefact, they stop being beats.
func (r *Review) SetCode(samples []int64, code signal.Code) error {
	if err := checkCode(code); err != nil {
		return err
	}
	return r.label(samples, code.String(), func(Mark) signal.Code { return code })
}

// Carry gives a class to those of the beats that no person has judged.
func (r *Review) Carry(samples []int64, class signal.Class) error {
	return r.rewrite(samples,
		func(mark Mark) Mark {
			if !mark.Origin.ByPerson() {
				mark.Code, mark.Origin = codeFor(mark, class), Carried
			}
			return mark
		},
		func(beats string) string { return fmt.Sprintf("Carried the label %v to %s", class, beats) })
}

// Confirm marks beats as reviewed and right. That makes their labels a person's.
func (r *Review) Confirm(samples []int64) error {
	return r.rewrite(samples,
		func(mark Mark) Mark { return judged(mark, mark.Code) },
		func(beats string) string { return "Marked " + beats + " as reviewed" })
}

// Group makes each list of beats a group of its own, in one step. One list
// merges the beats, and several split them.
func (r *Review) Group(lists ...[]int64) error {
	return r.edit(func(c *change) (string, error) {
		var group int32
		for _, mark := range c.marks {
			group = max(group, mark.Group)
		}
		taken := make([]bool, len(c.marks))
		for _, samples := range lists {
			group++
			_, err := c.eachBeat(samples, func(index int, mark Mark) {
				if !taken[index] {
					taken[index], mark.Group = true, group
					c.replace(index, mark)
				}
			})
			if err != nil {
				return "", err
			}
		}
		if len(lists) == 1 {
			return "Made one group of " + countBeats(len(c.operations), c.operations[0].mark), nil
		}
		return english.Sprintf("Split %d beats into %d groups", len(c.operations), len(lists)), nil
	})
}

// Delete removes the beats at the samples. No model brings them back.
func (r *Review) Delete(samples []int64) error {
	return r.rewrite(samples,
		func(mark Mark) Mark { mark.Origin = deleted; return mark },
		func(beats string) string { return "Deleted " + beats })
}

// AddBeat adds a missed beat. [Snap] finds the sample for a click.
func (r *Review) AddBeat(sample int64, code signal.Code) error {
	return r.edit(func(c *change) (string, error) {
		if _, isBeat := code.Class(); !isBeat {
			return "", fmt.Errorf("%v is not the code of a beat", code)
		}
		c.insert(Mark{Annotation: signal.Annotation{Sample: sample, Code: code}, Origin: Corrected})
		return "Added one " + code.String() + " beat", r.checkRoom(c, sample, -1)
	})
}

// Move shifts the beat at one sample to another.
func (r *Review) Move(from, to int64) error {
	return r.edit(func(c *change) (string, error) {
		if from == to {
			return "", nil
		}
		// The first nudge leaves a trace at the old place, which keeps models off it.
		traced := c.anyWithin(from, r.record.SampleAt(sameBeat), func(mark Mark) bool { return mark.Origin == deleted && mark.standsForBeat() })
		var moved Mark
		count, err := c.eachBeat([]int64{from}, func(index int, mark Mark) {
			moved = mark
			moved.Sample, moved.Origin = to, Corrected
			c.insert(moved)
			if mark.Origin = deleted; traced {
				c.remove(index)
			} else {
				c.replace(index, mark)
			}
		})
		if err != nil {
			return "", err
		}
		return fmt.Sprintf("Moved %s by %+.0f ms", countBeats(count, moved), 1000*r.record.SecondsAt(to-from)), r.checkRoom(c, to, from)
	})
}

// checkRoom refuses a place outside the record, or too near any beat but the one at ignored.
func (r *Review) checkRoom(c *change, sample, ignored int64) error {
	if c.anyWithin(sample, r.record.SampleAt(closestBeats), func(mark Mark) bool { return mark.isBeat() && mark.Sample != ignored }) {
		return errors.New("there is already a beat here")
	}
	return r.checkInside(sample)
}

func (r *Review) checkInside(sample int64) error {
	// A header with no signals may state no length.
	if sample < 0 || r.record.Length > 0 && sample >= r.record.Length {
		return errors.New("that place lies outside the record")
	}
	return nil
}

func (s state) anyWithin(sample, reach int64, match func(Mark) bool) bool {
	return slices.ContainsFunc(s.marks[s.firstFrom(sample-reach):s.firstFrom(sample+reach+1)], match)
}
