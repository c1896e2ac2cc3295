// Package vary makes new training recordings out of a labelled one: other leads,
// rates and lengths, noise, and other rhythms played with the patient's own
// beats. A few dozen patients show each hard kind of recording once or not at
// all, and a learner would otherwise know the patient and not the kind.
package vary

import (
	"math"
	"math/rand/v2"
	"slices"

	"ecgdesk/signal"
)

// Strip is a labelled recording in memory. Its methods return changed copies.
type Strip struct {
	Rate  float64
	Leads [][]float64
	// Marks holds the true beats and the marks of flutter.
	Marks []signal.Annotation
}

// Record returns the strip as a record, which shares its samples.
func (s Strip) Record() *signal.Record { return signal.FromSamples(s.Rate, nil, s.Leads...) }

func (s Strip) length() int { return len(s.Leads[0]) }

func (s Strip) samples(seconds float64) int { return int(math.Round(seconds * s.Rate)) }

func (s Strip) cut(from, to int) Strip {
	part := Strip{Rate: s.Rate}
	for _, lead := range s.Leads {
		part.Leads = append(part.Leads, lead[from:to])
	}
	part.Marks = MarksWithin(s.Marks, signal.Span{Start: int64(from), End: int64(to)})
	return part
}

// MarksWithin returns the beats and flutter in a span, timed from its start.
func MarksWithin(marks []signal.Annotation, span signal.Span) []signal.Annotation {
	var within []signal.Annotation
	for _, mark := range marks {
		if _, isBeat := mark.Code.Class(); isBeat && span.Contains(mark.Sample) {
			within = append(within, signal.Annotation{Sample: mark.Sample - span.Start, Code: mark.Code})
		}
	}
	for _, flutter := range signal.FlutterSpans(marks, span.End) {
		if start, end := max(flutter.Start, span.Start), min(flutter.End, span.End); start < end {
			within = append(within, signal.Span{Start: start - span.Start, End: end - span.Start}.FlutterMarks()...)
		}
	}
	signal.SortMarks(within)
	return within
}

// Excerpt returns so many seconds of the strip, more often than not around an
// ectopic beat.
func (s Strip) Excerpt(seconds float64, random *rand.Rand) Strip {
	length := s.samples(seconds)
	if length >= s.length() {
		return s
	}
	from := random.IntN(s.length() - length)
	ectopic := slices.DeleteFunc(signal.Beats(s.Marks), func(beat signal.Beat) bool { return !isEctopic(beat.Class) })
	if len(ectopic) > 0 && random.Float64() < 0.6 {
		from = int(pick(ectopic, random).Sample) - random.IntN(length)
		from = max(0, min(from, s.length()-length))
	}
	return s.cut(from, from+length)
}

func isEctopic(class signal.Class) bool { return class != signal.N && class != signal.Q }

// Lead returns one lead alone. The index wraps round.
func (s Strip) Lead(index int) Strip {
	s.Leads = [][]float64{s.Leads[index%len(s.Leads)]}
	return s
}

// Mixed returns the strip as other electrodes might have seen it: each lead is a
// blend of itself and the next.
func (s Strip) Mixed(random *rand.Rand) Strip {
	if len(s.Leads) < 2 {
		return s
	}
	sizes, mixed := s.sizes(), make([][]float64, len(s.Leads))
	for lead := range mixed {
		next := (lead + 1) % len(s.Leads)
		sin, cos := math.Sincos(between(-0.7, 0.7, random))
		sin *= sizes[lead] / sizes[next]
		mixed[lead] = make([]float64, s.length())
		for i := range mixed[lead] {
			mixed[lead][i] = cos*s.Leads[lead][i] + sin*s.Leads[next][i]
		}
	}
	s.Leads = mixed
	return s
}

// Stretched plays the strip a little faster or slower, which changes its heart
// rate, its waves' widths and its sampling rate together.
func (s Strip) Stretched(random *rand.Rand) Strip {
	s.Rate *= math.Exp(between(-0.17, 0.17, random))
	return s
}

// sizes returns each lead's median QRS height from trough to peak.
func (s Strip) sizes() []float64 {
	const unknownSize = 1e-6
	reach, sizes := s.samples(0.08), make([]float64, len(s.Leads))
	for lead, samples := range s.Leads {
		heights := []float64{unknownSize}
		for i := 0; i < len(s.Marks); i += len(s.Marks)/100 + 1 {
			if at := int(s.Marks[i].Sample); at >= reach && at+reach < len(samples) {
				heights = append(heights, slices.Max(samples[at-reach:at+reach+1])-slices.Min(samples[at-reach:at+reach+1]))
			}
		}
		slices.Sort(heights)
		sizes[lead] = max(unknownSize, heights[len(heights)/2])
	}
	return sizes
}

// Thinned cuts out stretches of normal beats, from one QRS complex to another,
// so that ectopic beats become common or outnumber the rest.
func (s Strip) Thinned(random *rand.Rand) Strip {
	thin := Strip{Rate: s.Rate, Leads: make([][]float64, len(s.Leads))}
	keep := func(from, to int) {
		part := s.cut(from, to)
		for _, mark := range part.Marks {
			mark.Sample += int64(thin.length())
			thin.Marks = append(thin.Marks, mark)
		}
		for lead, samples := range part.Leads {
			joined := len(thin.Leads[lead])
			thin.Leads[lead] = append(thin.Leads[lead], samples...)
			if joined > 0 && len(samples) > 0 {
				step := thin.Leads[lead][joined-1] - s.Leads[lead][from-1]
				for i := range samples {
					thin.Leads[lead][joined+i] += step
				}
			}
		}
	}
	from, spared, afterQRS := 0, 1+random.IntN(2), s.samples(0.1)
	for first := 0; first < len(s.Marks); first++ {
		last := first
		for last < len(s.Marks)-1 && isNormal(s.Marks[last]) && isNormal(s.Marks[last+1]) {
			last++
		}
		if last-first > 2*spared {
			to, resume := int(s.Marks[first+spared].Sample)+afterQRS, int(s.Marks[last-spared+1].Sample)+afterQRS
			if from < to && resume < s.length() {
				keep(from, to)
				from = resume
			}
		}
		first = last
	}
	keep(from, s.length())
	return thin
}

func isNormal(mark signal.Annotation) bool {
	class, isBeat := mark.Code.Class()
	return isBeat && class == signal.N
}

func between(low, high float64, random *rand.Rand) float64 { return low + (high-low)*random.Float64() }

func pick[T any](values []T, random *rand.Rand) T { return values[random.IntN(len(values))] }
