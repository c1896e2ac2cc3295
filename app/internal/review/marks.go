package review

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"ecgdesk/signal"
)

// highestCode is the limit of a WFDB annotation file.
const highestCode = 49

func checkCode(code signal.Code) error {
	if code == 0 || code > highestCode {
		return fmt.Errorf("%d is not a WFDB annotation code", code)
	}
	return nil
}

// AddMark adds a mark that is no beat: a rhythm change, such as "(AFIB" under
// signal.CodeRhythm, a note under signal.CodeNote, or any other code.
func (r *Review) AddMark(mark signal.Annotation) error {
	return r.edit(func(c *change) (string, error) {
		if _, isBeat := mark.Code.Class(); isBeat {
			return "", fmt.Errorf("%v is the code of a beat; add it as one", mark.Code)
		}
		if len(mark.Note) > signal.MaxNoteBytes {
			return "", fmt.Errorf("the note takes %d bytes, and an annotation file holds %d; shorten it", len(mark.Note), signal.MaxNoteBytes)
		}
		c.insert(Mark{Annotation: mark, Origin: Corrected})
		return "Added " + describeMark(mark), errors.Join(checkCode(mark.Code), r.checkInside(mark.Sample))
	})
}

// DeleteMark removes one of the labels' Others.
func (r *Review) DeleteMark(unwanted signal.Annotation) error {
	return r.edit(func(c *change) (string, error) {
		for index := c.firstFrom(unwanted.Sample); index < len(c.marks) && c.marks[index].Sample == unwanted.Sample; index++ {
			if mark := c.marks[index]; mark.Annotation == unwanted && mark.Origin != deleted {
				mark.Origin = deleted
				c.replace(index, mark)
				return "Deleted " + describeMark(unwanted), nil
			}
		}
		return "", errors.New("that mark is no longer there")
	})
}

func describeMark(mark signal.Annotation) string {
	note := strings.TrimRight(mark.Note, "\x00")
	switch {
	case mark.Code == signal.CodeRhythm:
		return fmt.Sprintf("the rhythm mark %q", note)
	case note != "":
		return fmt.Sprintf("the note %q", note)
	default:
		return fmt.Sprintf("the mark %v", mark.Code)
	}
}

// stretch is a person's word on whether a span can be read.
type stretch struct {
	Start      int64 `json:"start"`
	End        int64 `json:"end"`
	Unreadable bool  `json:"unreadable"`
}

func (s stretch) span() signal.Span { return signal.Span{Start: s.Start, End: s.End} }

// SetUnreadable marks a span as unreadable, which removes its beats, or as
// readable. The choice outlasts a change of model.
func (r *Review) SetUnreadable(span signal.Span, unreadable bool) error {
	return r.edit(func(c *change) (string, error) {
		if span.Start = max(span.Start, 0); r.record.Length > 0 {
			span.End = min(span.End, r.record.Length)
		}
		if span.End <= span.Start {
			return "", errors.New("select a stretch of the record first")
		}
		chosen := stretch{span.Start, span.End, unreadable}
		c.markStretch(chosen)
		c.set(stretchesKey, encodeValue(append(decodeValue[[]stretch](c.values[stretchesKey]), chosen)))
		if !unreadable {
			return fmt.Sprintf("Marked %.1f s as readable", r.record.SecondsAt(span.End-span.Start)), nil
		}
		for index := c.firstFrom(span.Start); index < c.firstFrom(span.End); index++ {
			if c.marks[index].isBeat() {
				c.remove(index)
			}
		}
		return fmt.Sprintf("Marked %.1f s as unreadable", r.record.SecondsAt(span.End-span.Start)), nil
	})
}

// markStretch replaces the noise marks within a stretch by one at each end.
// The second restores the signal quality that held there before.
func (c *change) markStretch(chosen stretch) {
	closing := signal.Annotation{Code: signal.CodeNoise}
	for index, mark := range c.marks[:c.firstFrom(chosen.End+1)] {
		if mark.Code != signal.CodeNoise || mark.Origin == deleted {
			continue
		}
		closing = mark.Annotation
		if mark.Sample >= chosen.Start {
			c.remove(index)
		}
	}
	opening := signal.Annotation{Sample: chosen.Start, Code: signal.CodeNoise}
	if chosen.Unreadable {
		opening = chosen.span().UnreadableMarks()[0]
	}
	closing.Sample = chosen.End
	c.insert(Mark{Annotation: opening, Origin: Carried})
	c.insert(Mark{Annotation: closing, Origin: Carried})
}

// SetValue stores text with the review, as one step that description names. It
// is for what belongs to the recording but is no label: kept strips, a
// report's conclusion. Keys that begin with "review." are taken.
func (r *Review) SetValue(key, value, description string) error {
	return r.edit(func(c *change) (string, error) {
		if strings.HasPrefix(key, "review.") || !utf8.ValidString(key+value) {
			return "", fmt.Errorf("%q cannot be stored with the review", key)
		}
		c.set(key, value)
		return description, nil
	})
}
