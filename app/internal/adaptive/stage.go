package adaptive

import (
	"context"
	"math"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/boost"
)

// stage turns a beat's description into a belief, by four questions of yes or no.
// Asked apart, each can be held to the columns and trends that bear on it.
type stage struct {
	Artefact    *boost.Model `json:"artefact"`
	Ventricular *boost.Model `json:"ventricular"`
	Fusion      *boost.Model `json:"fusion"`
	Atrial      *boost.Model `json:"atrial"`
}

// question says how one of a stage's models is learned.
type question struct {
	yes, no []int
	learner boost.Learner
	// Only the columns named here are used.
	rising, falling, free []string
}

var questions = [...]question{artefactQuestion, ventricularQuestion, fusionQuestion, atrialQuestion}

// models is in the order of questions.
func (s *stage) models() [len(questions)]**boost.Model {
	return [...]**boost.Model{&s.Artefact, &s.Ventricular, &s.Fusion, &s.Atrial}
}

func (s *stage) canRun(columns int) bool {
	if s == nil {
		return false
	}
	for _, model := range s.models() {
		if *model == nil || (*model).Columns() != columns || (*model).Classes() != 2 {
			return false
		}
	}
	return true
}

func fitStage(ctx context.Context, table models.Dataset) (*stage, error) {
	var fitted stage
	for i, model := range fitted.models() {
		var err error
		if *model, err = questions[i].fit(ctx, table); err != nil {
			return nil, err
		}
	}
	return &fitted, nil
}

func (q *question) fit(ctx context.Context, table models.Dataset) (*boost.Model, error) {
	// A faint "no" with every value missing stands in for records that have no such beats.
	blank := slices.Repeat([]float64{float64(unknown)}, len(columnNames()))
	data := models.Dataset{Classes: 2, Rows: [][]float64{blank}, Labels: []int{0}, Weights: []float64{1}}
	for i, class := range table.Labels {
		if yes := slices.Contains(q.yes, class); yes || slices.Contains(q.no, class) {
			data.Rows, data.Weights = append(data.Rows, table.Rows[i]), append(data.Weights, table.Weights[i])
			data.Labels = append(data.Labels, int(oneIf(yes)))
		}
	}
	learner := q.learner
	for _, name := range columnNames() {
		learner.Trends = append(learner.Trends, q.trend(name))
	}
	return learner.Train(ctx, data)
}

func (q *question) trend(column string) boost.Trend {
	switch {
	case slices.Contains(q.rising, column):
		return boost.Rising
	case slices.Contains(q.falling, column):
		return boost.Falling
	case slices.Contains(q.free, column):
		return boost.Free
	default:
		return boost.Unused
	}
}

// believe skips the questions that earlier answers have made idle.
func (s *stage) believe(values []float64, odd bool) belief {
	const idle = 0.01
	ask := func(model *boost.Model, worthAsking bool) float32 {
		var scores [2]float64
		if worthAsking {
			model.Scores(values, scores[:])
		}
		return float32(scores[1])
	}
	var b belief
	b[artefact] = ask(s.Artefact, odd)
	ectopic := (1 - b[artefact]) * ask(s.Ventricular, true)
	b[fusion] = ectopic * ask(s.Fusion, ectopic > 10*idle)
	b[ventricular] = ectopic - b[fusion]
	conducted := 1 - b[artefact] - ectopic
	b[atrial] = conducted * ask(s.Atrial, conducted > idle)
	b[regular] = conducted - b[atrial]
	return b
}

// judge returns a stage's beliefs about the chosen beats, and the present ones
// about the rest.
func (s *scene) judge(stage *stage, chosen func(*belief) bool) []belief {
	beliefs := slices.Clone(s.view.beliefs)
	var r row
	for i := range beliefs {
		switch {
		case !chosen(&beliefs[i]):
		case s.isPlain(i):
			beliefs[i] = plainBelief
		default:
			s.describe(i, &r)
			beliefs[i] = stage.believe(r.values, s.isOdd(i))
			beliefs[i].allowFor(s.fibrillation(i))
		}
	}
	return beliefs
}

// finalBeliefs blends the second stage's beliefs with the first's. The second sees
// more, but can talk itself into the first's mistakes.
func (s *scene) finalBeliefs(second *stage) []belief {
	const first = 0.4
	beliefs := s.judge(second, inDoubt)
	for i := range beliefs {
		for class, share := range s.view.beliefs[i] {
			beliefs[i][class] += first * (share - beliefs[i][class])
		}
	}
	return beliefs
}

// plainBelief is that of a plain beat, which the second stage looks at again.
var plainBelief = belief{regular: 0.998, atrial: 0.0015, ventricular: 0.0004, fusion: 0.0001}

// isPlain reports whether a beat is on time and of the normal shape, by every
// measure. Most beats are, and the trees need not be asked about them.
func (s *scene) isPlain(i int) bool {
	view, rr, rhythm := &s.view.beats[i], s.interval(i), &s.view.conducted
	if late := &s.view.late[i/pStride]; late.usurped > 0.1 && rr < 0.85*late.interval {
		return false
	}
	if s.groups[s.Beats[i].Group].outline.Duration() > 0.14 && rr < 0.5 { // a broad-complex tachycardia
		return false
	}
	// The negated comparisons let an unknown level pass.
	return s.view.beliefs[i][regular] > 0.9 && view.qrs.Distance() < 0.1 && rr > 0.94*view.sinus() &&
		!(rr < 0.8*rhythm.slow) && !(rr < 0.8*rhythm.around[i/stride].long) && rhythm.entries[i].beats < 2
}

// fibrillation runs from 0 to 1, where intervals follow no pattern and no P wave
// is steady.
func (s *scene) fibrillation(i int) float32 {
	irregular := clamp((s.view.conducted.around[i/stride].patternStep-0.07)/0.05, 0, 1)
	if both := irregular * clamp((0.55-s.view.beats[i].pLikeness.value())/0.25, 0, 1); known(both) {
		return both
	}
	return 0
}

// allowFor takes back most of the belief in an early atrial beat where the atria
// fibrillate. The trees learn this only in part, as the databases differ on it.
func (b *belief) allowFor(fibrillation float32) {
	const kept = 0.15
	if fibrillation > 0 {
		moved := b[atrial] * (1 - float32(math.Pow(kept, float64(fibrillation))))
		b[regular], b[atrial] = b[regular]+moved, b[atrial]-moved
	}
}

// isOdd reports whether a mark could be an artefact, since it fits no common shape well.
func (s *scene) isOdd(i int) bool {
	return s.Groups[s.Beats[i].Group].Count < 10 || s.Beats[i].Distance > 0.08
}

func everyBeat(*belief) bool { return true }

// inDoubt spares the second stage the beats that it would not change.
func inDoubt(b *belief) bool { return *b == plainBelief || b[b.likeliest()] < 0.99 }
