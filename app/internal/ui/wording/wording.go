// Package wording says how labels, marks and their origins are shown, the same
// in every view.
package wording

import (
	"cmp"
	"strings"
	"unicode"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal"
)

// Rhythm is the note of a WFDB rhythm mark, and what it stands for.
type Rhythm struct{ Note, Name string }

// Rhythms returns those of the MIT-BIH databases, the commonest first.
func Rhythms() []Rhythm {
	return []Rhythm{
		{"(N", "Sinus rhythm"}, {"(AFIB", "Atrial fibrillation"}, {"(AFL", "Atrial flutter"},
		{"(SVTA", "Supraventricular tachycardia"}, {"(B", "Ventricular bigeminy"}, {"(T", "Ventricular trigeminy"},
		{"(VT", "Ventricular tachycardia"}, {"(VFL", "Ventricular flutter"}, {"(IVR", "Idioventricular rhythm"},
		{"(NOD", "Junctional rhythm"}, {"(P", "Paced rhythm"}, {"(SBR", "Sinus bradycardia"},
		{"(AB", "Atrial bigeminy"}, {"(BII", "Second-degree block"}, {"(PREX", "Pre-excitation"},
	}
}

var rhythms = Rhythms()

// StandsAlone reports whether a mark is shown in words of its own: it is no
// beat, nor one end of an unreadable stretch or of flutter.
func StandsAlone(mark signal.Annotation) bool {
	_, isBeat := mark.Code.Class()
	return !isBeat && mark.Code != signal.CodeNoise && mark.Code != signal.CodeFlutterOn && mark.Code != signal.CodeFlutterOff
}

// Mark returns a short line for a mark that is no beat.
func Mark(set signal.AnnotationSet, mark signal.Annotation) string {
	const longest = 80
	note := strings.Join(strings.FieldsFunc(strings.ToValidUTF8(mark.Note, "?"), unicode.IsControl), " ")
	if mark.Code == signal.CodeRhythm {
		for _, rhythm := range rhythms {
			if rhythm.Note == note {
				return rhythm.Name
			}
		}
		note = strings.TrimPrefix(note, "(")
	}
	if runes := []rune(note); len(runes) > longest {
		note = string(runes[:longest-1]) + "…"
	}
	return cmp.Or(note, set.Symbol(mark.Code))
}

// Label returns a beat as the paper draws it.
func Label(beat review.Beat) paper.Beat {
	return paper.Beat{
		Sample: beat.Sample, Code: beat.Code, Class: beat.Class,
		Corrected: beat.Origin == review.Corrected, Confirmed: beat.Origin == review.Confirmed, Carried: beat.Origin == review.Carried,
	}
}

// Origin says who stands behind a beat's label.
func Origin(origin review.Origin) string {
	switch origin {
	case review.FromFile:
		return "from the annotation file"
	case review.Carried:
		return "carried from a like beat"
	case review.Confirmed:
		return "reviewed by a person"
	case review.Corrected:
		return "corrected by a person"
	default:
		return "from the model"
	}
}
