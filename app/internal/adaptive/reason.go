package adaptive

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// finding is the evidence about one beat, kept so that its label can be explained.
type finding struct {
	// timing is the interval before the beat over the expected one, and pause the
	// same for the interval after.
	timing, pause float32
	// wider is by how many seconds the QRS complex exceeds the normal one, and
	// likeness is their correlation.
	wider, likeness float32
	p               pFinding
	class           uint8
	// secondShape is set for a conducted beat unlike the commonest normal shape.
	secondShape, fibrillation, inRun, noisy, cutOff, paced, afterDropped bool
}

type pFinding uint8

const (
	pUnclear pFinding = iota
	pUsual
	pDifferent
)

func (s *scene) finding(i, class int) finding {
	beat, view := &s.Beats[i], &s.view.beats[i]
	reference := s.view.references[i/stride]
	f := finding{
		timing: s.interval(i) / view.sinus(), pause: s.rhythm.at(i+1) / view.sinus(),
		wider:    s.groups[beat.Group].outline.Duration() - s.groups[reference].outline.Duration(),
		likeness: view.qrs.Correlation(), class: uint8(class),
		inRun:  class != regular && s.beliefAt(i - 1)[class] > 0.5,
		cutOff: s.isCutOff(i), afterDropped: s.beats[i].afterDropped,
		noisy: beat.Weights.Dot(&beat.Noise) > 0.2,
	}
	if beat.Group != s.view.dominant {
		match := s.Groups[beat.Group].QRS.Match(&s.Groups[s.view.dominant].QRS, &beat.Weights, s.Leads)
		f.secondShape = match.Correlation() < 0.8 && s.Groups[beat.Group].Count >= 5
	}
	clarity := view.pLikeness.value()
	f.fibrillation = s.fibrillation(i) > 0.3
	if correlation := view.p.Correlation(); clarity > 0.6 && correlation > 0.75 {
		f.p = pUsual
	} else if clarity > 0.6 && correlation < clarity-0.3 {
		f.p = pDifferent
	}
	return f
}

// String gives the evidence in a clinician's words, such as "38% early, QRS 60 ms
// wider than this patient's normal".
func (f finding) String() string {
	var parts []string
	switch {
	case f.paced:
		parts = []string{"paced: a broad QRS that follows a pacing spike"}
	case f.cutOff:
		parts = []string{f.timingWords(), "QRS cut off by the edge of the recording"}
	case int(f.class) == artefact:
		parts = []string{"probably an artefact and no beat", f.timingWords(), f.shapeWords()}
	case int(f.class) == fusion:
		parts = []string{f.timingWords(), "QRS between this patient's normal and ventricular shapes", f.pWords()}
	default:
		parts = []string{f.timingWords(), f.shapeWords(), f.pWords(), f.pauseWords()}
	}
	if f.noisy {
		parts = append(parts, "noisy signal")
	}
	text := strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
	return strings.ToUpper(text[:1]) + text[1:]
}

func (f finding) timingWords() string {
	percent := math.Round(100 * float64(abs(f.timing-1)))
	switch {
	case f.afterDropped:
		return "after a P wave that seems not to be conducted"
	case !known(f.timing):
		return "no interval to judge by"
	case f.fibrillation && int(f.class) == regular:
		return "irregular rhythm with no steady P wave, as in atrial fibrillation"
	case percent < 8:
		return "on time"
	case f.timing > 1:
		return fmt.Sprintf("%.0f%% late", percent)
	case f.inRun:
		return fmt.Sprintf("%.0f%% early in a run", percent)
	default:
		return fmt.Sprintf("%.0f%% early", percent)
	}
}

func (f finding) shapeWords() string {
	switch milliseconds := 10 * math.Round(100*float64(f.wider)); {
	case f.secondShape && int(f.class) == regular:
		return "QRS of another shape that this patient's conducted beats take"
	case f.likeness > 0.9 && int(f.class) <= atrial:
		return "QRS like this patient's normal"
	case milliseconds >= 20:
		return fmt.Sprintf("QRS %.0f ms wider than this patient's normal", milliseconds)
	case f.likeness > 0.8:
		return "QRS a little unlike this patient's normal"
	default:
		return "QRS unlike this patient's normal"
	}
}

func (f finding) pWords() string {
	switch {
	case f.p == pUsual:
		return "usual P wave"
	case f.p == pDifferent && int(f.class) == ventricular:
		return "no sinus P wave before it"
	case f.p == pDifferent:
		return "P wave changed or hidden"
	default:
		return ""
	}
}

func (f finding) pauseWords() string {
	if int(f.class) == ventricular && f.timing < 0.92 && abs(f.timing+f.pause-2) < 0.08 {
		return "full compensatory pause"
	}
	return ""
}
