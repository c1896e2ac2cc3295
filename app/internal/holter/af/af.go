// Package af finds atrial fibrillation from beat times and classes alone.
//
// Intervals that touch a ventricular, fusion or paced beat are left out, since
// they say nothing of the atria. Each other interval is described by how it
// differs from its neighbours and by whether its pattern recurs nearby: ectopy
// repeats its intervals, sinus arrhythmia changes them smoothly, and AF does
// neither. A logistic regression judges the means of these measures over windows
// of 12 to 100 intervals, every fourth interval, and the likeliest path through
// those judgements, with a cost for each change of rhythm, gives the episodes.
// Each then takes in the irregular intervals that adjoin it.
//
// It learns from each record with its true classes, with none, and with wrong
// ones, so it uses S labels without depending on them. P waves are not
// looked at, and atrial flutter is neither sought nor ruled out.
package af

import (
	_ "embed"
	"encoding/json"
	"errors"
	"math"
	"sync"

	"ecgdesk/models/logistic"
	"ecgdesk/signal"
)

// ModelVersion changes with the meaning of the model's columns.
const ModelVersion = 1

// Model is what the train command writes.
type Model struct {
	Version    int            `json:"version"`
	Regression logistic.Model `json:"regression"`
}

//go:embed model.json
var builtInFile []byte

// BuiltIn returns the model that ships with the program.
var BuiltIn = sync.OnceValues(func() (Model, error) {
	var model Model
	if err := json.Unmarshal(builtInFile, &model); err != nil || model.Version != ModelVersion || model.Regression.Check(Columns, 2) != nil {
		return Model{}, errors.New("the built-in AF model is damaged or of another version; rebuild it with make af")
	}
	return model, nil
})

const (
	// changeCost is the evidence, in log odds, that a change of rhythm must gain.
	changeCost = 5
	// surest bounds one step's evidence, since neighbouring steps share most of their beats.
	surest = 3
)

// Find returns the stretches of AF, however short. No interval is taken across a gap.
func (m Model) Find(beats []signal.Beat, gaps []signal.Span, rate float64) []signal.Span {
	var episodes []signal.Span
	row, scores := make([]float64, Columns), make([]float64, 2)
	for _, series := range Split(beats, gaps, rate) {
		evidence := make([]float64, series.Steps())
		for step := range evidence {
			m.Regression.Scores(series.Describe(step, row), scores)
			evidence[step] = min(max(math.Log(scores[1]/scores[0]), -surest), surest)
		}
		episodes = series.appendEpisodes(episodes, likeliestPath(evidence))
	}
	return episodes
}

func (s Series) appendEpisodes(episodes []signal.Span, inAF []bool) []signal.Span {
	for first := 0; first < len(inAF); first++ {
		if !inAF[first] {
			continue
		}
		end := first
		for end < len(inAF) && inAF[end] {
			end++
		}
		from, to := s.edge(first*stepLength, -1), s.edge(min(end*stepLength, len(s.intervals))-1, 1)
		span := signal.Span{Start: s.intervals[from].span.Start, End: s.intervals[to].span.End}
		if last := len(episodes) - 1; last >= 0 && episodes[last].End >= span.Start {
			episodes[last].End = span.End
		} else if s.isBorneOut(from, to) {
			episodes = append(episodes, span)
		}
		first = end
	}
	return episodes
}

// isBorneOut refuses an episode that rests on a few intervals scattered among ventricular beats.
func (s Series) isBorneOut(from, to int) bool {
	const plenty = 60
	var covered int64
	for _, each := range s.intervals[from : to+1] {
		covered += each.span.End - each.span.Start
	}
	return to-from >= plenty || 2*covered >= s.intervals[to].span.End-s.intervals[from].span.Start
}

// edge moves an episode's end outwards for as long as most intervals are
// irregular. The windows blur an edge, and would cut seconds off each end.
func (s Series) edge(from, direction int) int {
	const reach, irregular, regularCost = 12, 0.05, 2
	best, score, bestScore := from, 0, 0
	for i := from + direction; i != from+direction*(reach+1) && min(i, i+direction) >= 0 && max(i, i+direction) < len(s.intervals); i += direction {
		if math.Abs(s.intervals[i].log-s.intervals[i+direction].log) < irregular || s.intervals[i].early {
			score -= regularCost
		} else if score++; score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// likeliestPath is Viterbi's algorithm for two states. Only the lead of AF over
// the other state matters, and it says at each step where either state came from.
func likeliestPath(evidence []float64) []bool {
	leads, lead := make([]float64, len(evidence)), 0.0
	for step, own := range evidence {
		lead = min(max(lead, -changeCost), changeCost) + own
		leads[step] = lead
	}
	path, inAF := make([]bool, len(evidence)), lead > 0
	for step := len(path) - 1; step >= 0; step-- {
		if math.Abs(leads[step]) > changeCost {
			inAF = leads[step] > 0
		}
		path[step] = inAF
	}
	return path
}
