// Package trial holds public records with their true rhythms, and scores AF
// detection on them by duration.
package trial

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"ecgdesk/app/internal/holter/af"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// shortestEpisode is the report's default, in seconds.
const shortestEpisode = 30

// Case is one record's beats and true rhythm.
type Case struct {
	Name, Path string
	Rate       float64
	Beats      []signal.Beat
	// AF is the true AF. Unscored is atrial and ventricular flutter.
	AF, Unscored []signal.Span
}

// Load takes the beats of one annotator, and the rhythm marks of "atr". A
// record without rhythm marks counts as free of AF; see [Case.WithoutDoubt].
func Load(path, annotator string) (Case, error) {
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return Case{}, err
	}
	defer record.Close()
	labels, err := formats.ReadAnnotations(record, annotator)
	if err != nil {
		return Case{}, err
	}
	loaded := Case{Name: record.Name, Path: path, Rate: record.Rate, Beats: signal.Beats(labels.Marks)}
	if len(loaded.Beats) == 0 {
		return Case{}, fmt.Errorf("%s.%s has no beats", path, annotator)
	}
	reference, err := formats.ReadAnnotations(record, "atr")
	end := loaded.Beats[len(loaded.Beats)-1].Sample
	loaded.AF, loaded.Unscored = Rhythm(reference.Marks, end, "(AFIB"), Rhythm(reference.Marks, end, "(AFL", "(VFL")
	return loaded, err
}

// Rhythm returns the stretches that rhythm marks give one of the names.
func Rhythm(marks []signal.Annotation, end int64, names ...string) []signal.Span {
	var spans []signal.Span
	for _, mark := range marks {
		if mark.Code != signal.CodeRhythm || mark.Sample >= end {
			continue
		}
		if last := len(spans) - 1; last >= 0 && spans[last].End == end {
			spans[last].End = mark.Sample
		}
		if slices.Contains(names, strings.TrimRight(mark.Note, "\x00")) {
			spans = append(spans, signal.Span{Start: mark.Sample, End: end})
		}
	}
	return spans
}

// IsAF reports whether a sample truly lies in AF.
func (c Case) IsAF(sample int64) bool {
	return signal.Span{Start: sample, End: sample + 1}.Overlaps(c.AF)
}

// WithoutDoubt leaves unscored the stretches in which a quarter of the changes
// from one N-N interval to the next exceed 10%. It is for svdb, which holds AF
// and flutter but no rhythm marks: its annotators label an early beat N only
// in those rhythms.
func (c Case) WithoutDoubt() Case {
	const reach, fewest = 20, 8
	changes, large := make([]int, len(c.Beats)+1), make([]int, len(c.Beats)+1)
	for i := 2; i < len(c.Beats); i++ {
		first, second, third := c.Beats[i-2], c.Beats[i-1], c.Beats[i]
		if changes[i+1], large[i+1] = changes[i], large[i]; max(first.Class, second.Class, third.Class) == signal.N {
			changes[i+1]++
			if math.Abs(math.Log(float64(third.Sample-second.Sample)/float64(second.Sample-first.Sample))) > 0.1 {
				large[i+1]++
			}
		}
	}
	c.Unscored = nil
	for i := range c.Beats {
		first, end := max(0, i-reach), min(len(c.Beats), i+reach)
		if count := changes[end] - changes[first]; count < fewest || 4*(large[end]-large[first]) < count {
			continue
		}
		if last := len(c.Unscored) - 1; last >= 0 && c.Unscored[last].End >= c.Beats[first].Sample {
			c.Unscored[last].End = c.Beats[end-1].Sample
		} else {
			c.Unscored = append(c.Unscored, signal.Span{Start: c.Beats[first].Sample, End: c.Beats[end-1].Sample})
		}
	}
	return c
}

// Relabelled returns the case with other classes.
func (c Case) Relabelled(class func(i int) signal.Class) Case {
	beats := make([]signal.Beat, len(c.Beats))
	for i, beat := range c.Beats {
		beats[i] = signal.Beat{Sample: beat.Sample, Class: class(i)}
	}
	c.Beats = beats
	return c
}

// Unlabelled returns the case as a bare detector gives it, with every beat N.
func (c Case) Unlabelled() Case { return c.Relabelled(func(int) signal.Class { return signal.N }) }

// Mislabelled returns the case as a classifier might give it. From stretch to
// stretch it misses a varying share of S beats, and calls early beats in AF S.
func (c Case) Mislabelled(random *rand.Rand) Case {
	const stretch, memory = 200, 8
	var missed, invented float64
	return c.Relabelled(func(i int) signal.Class {
		if i%stretch == 0 {
			missed, invented = random.Float64(), random.Float64()*random.Float64()
		}
		beat := c.Beats[i]
		if beat.Class == signal.S && random.Float64() < missed {
			return signal.N
		}
		if i < memory || beat.Class != signal.N || !c.IsAF(beat.Sample) {
			return beat.Class
		}
		usual := float64(beat.Sample-c.Beats[i-memory].Sample) / memory
		if float64(beat.Sample-c.Beats[i-1].Sample) < 0.87*usual && random.Float64() < invented {
			return signal.S
		}
		return signal.N
	})
}

// Score counts seconds by whether they are truly AF and whether they were called so.
type Score struct{ Found, Missed, False, Clear float64 }

// Add adds another record's seconds.
func (s *Score) Add(other Score) {
	*s = Score{s.Found + other.Found, s.Missed + other.Missed, s.False + other.False, s.Clear + other.Clear}
}

// Sensitivity returns the share of true AF that was found.
func (s Score) Sensitivity() float64 { return s.Found / (s.Found + s.Missed) }

// Specificity returns the share of other time that was not called AF.
func (s Score) Specificity() float64 { return s.Clear / (s.Clear + s.False) }

func (s Score) String() string {
	text := fmt.Sprintf("sensitivity %6.2f%% of %5.0f min, specificity %6.2f%% of %5.0f min",
		100*s.Sensitivity(), (s.Found+s.Missed)/60, 100*s.Specificity(), (s.Clear+s.False)/60)
	return strings.ReplaceAll(text, fmt.Sprintf("%6.2f%%", math.NaN()), "      -")
}

// Score runs a model, keeps its episodes of 30 s or more, and judges them ten
// times a second from the first beat to the last.
func (c Case) Score(model af.Model) (score Score) {
	const tick = 0.1
	episodes := slices.DeleteFunc(model.Find(c.Beats, nil, c.Rate), func(episode signal.Span) bool {
		return float64(episode.End-episode.Start) < shortestEpisode*c.Rate
	})
	for at := float64(c.Beats[0].Sample); at < float64(c.Beats[len(c.Beats)-1].Sample); at += tick * c.Rate {
		moment := signal.Span{Start: int64(at), End: int64(at) + 1}
		switch truly, called := moment.Overlaps(c.AF), moment.Overlaps(episodes); {
		case moment.Overlaps(c.Unscored):
		case truly && called:
			score.Found += tick
		case truly:
			score.Missed += tick
		case called:
			score.False += tick
		default:
			score.Clear += tick
		}
	}
	return score
}
