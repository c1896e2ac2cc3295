package adaptive

import (
	"context"
	"slices"

	"ecgdesk/models"
	"ecgdesk/models/boost"
	"ecgdesk/signal/chunk"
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
		if *model == nil || (*model).Check(columns, 2) != nil {
			return false
		}
	}
	return true
}

func fitStage(ctx context.Context, table models.Dataset) (*stage, error) {
	var fitted stage
	progress, step := chunk.Progress(models.ProgressOf(ctx)), 1/float64(len(questions))
	for i, model := range fitted.models() {
		var err error
		part := models.WithProgress(ctx, progress.Part(float64(i)*step, float64(i+1)*step))
		if *model, err = questions[i].fit(part, table); err != nil {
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
	fitted, err := learner.Fit(ctx, data)
	if err != nil {
		return nil, err
	}
	return fitted.(*boost.Model), nil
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

// believe returns the beliefs about a hearing's beats. It skips the questions that
// earlier answers have made idle.
func (s *stage) believe(h *hearing) []belief {
	const idle = 0.01
	beliefs := h.beliefs[:len(h.beats)]
	clear(beliefs)
	for k, yes := range h.ask(s.Artefact, func(k int) bool { return h.odd[k] }) {
		beliefs[k][artefact] = yes
	}
	for k, yes := range h.ask(s.Ventricular, func(int) bool { return true }) {
		b := &beliefs[k]
		b[ventricular] = (1 - b[artefact]) * yes
		b[regular] = 1 - b[artefact] - b[ventricular]
	}
	for k, yes := range h.ask(s.Fusion, func(k int) bool { return beliefs[k][ventricular] > 10*idle }) {
		beliefs[k].divide(ventricular, fusion, yes)
	}
	for k, yes := range h.ask(s.Atrial, func(k int) bool { return beliefs[k][regular] > idle }) {
		beliefs[k].divide(regular, atrial, yes)
	}
	return beliefs
}

// divide gives a share of the belief in one class to another, which had none.
func (b *belief) divide(from, to int, share float32) {
	b[to] = b[from] * share
	b[from] -= b[to]
}
