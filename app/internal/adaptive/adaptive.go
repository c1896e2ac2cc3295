// Package adaptive labels beats by comparing each with the patient's own normal
// beats, so that it holds on patients whom it has never seen.
//
// A record is judged in blocks of about half an hour. In each, the beats are
// aligned and grouped by shape (package template), and a first guess names the
// normal group. Then, twice over:
//
//  1. The present beliefs give the normal QRS shape at each moment, the sinus
//     interval and how much it varies, and the sinus P wave.
//  2. Each beat is described against those, as is its group: shape, width,
//     timing, P wave, and what its neighbours are believed to be.
//  3. Boosted trees turn the description into new beliefs, by asking in turn
//     whether it is an artefact, ventricular, a fusion, or an early atrial beat.
//     Each question is held to textbook trends, such as "broader is never less
//     ventricular".
//
// The second round mends what a poor first guess spoils: a second normal shape,
// or ectopic beats that outnumber normal ones. Atrial fibrillation shows as
// intervals that follow no pattern with no steady P wave, and there an early beat
// is not S. Paced groups are found by rule, since few paced records are public.
//
// Training presents each record in many variations (package vary).
package adaptive

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"

	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// Method returns the adaptive method.
func Method() method.Method {
	trees := func(q question) string { return fmt.Sprintf("%d of depth %d", q.learner.Trees, q.learner.Depth) }
	return method.Method{
		Name:    "adaptive",
		Summary: "Shape, timing and P wave against the patient's own normal beats, judged by boosted trees",
		Parameters: map[string]string{
			"ventricular trees": trees(ventricularQuestion), "atrial trees": trees(atrialQuestion),
			"stages": "2", "block": fmt.Sprintf("%d beats", blockBeats),
		},
		Detector: method.MultiLead,
		Train:    train,
		Decode:   decode,
	}
}

// labeller is the trained method, as it is stored.
type labeller struct {
	// Columns names what the trees ask about, so that a model made for another
	// description of beats is refused.
	Columns []string `json:"columns"`
	First   *stage   `json:"first"`
	Second  *stage   `json:"second"`
}

func decode(learned json.RawMessage) (method.Labeller, error) {
	var l labeller
	if err := json.Unmarshal(learned, &l); err != nil {
		return nil, err
	}
	if !l.First.canRun(len(l.Columns)) || !l.Second.canRun(len(l.Columns)) {
		return nil, errors.New("its trees are missing or damaged")
	}
	if !slices.Equal(l.Columns, columnNames()) {
		return nil, errors.New("it was trained by a version of ECG Desk that describes beats differently")
	}
	return &l, nil
}

// columnNames describes a lone beat on a flat line, for the sake of the names.
var columnNames = sync.OnceValue(func() []string {
	input := method.Input{Record: signal.FromSamples(100, nil, make([]float64, 100)), Leads: []int{0}}
	input.Beats = []int64{50}
	var s scene
	var names []string
	if s.load(input, block{0, 1}) == nil {
		s.believe(s.firstGuess())
		s.describe(0, &row{names: &names})
	}
	return names
})

// Label implements [method.Labeller].
func (l *labeller) Label(ctx context.Context, input method.Input, progress chunk.Progress) (method.Labels, error) {
	count := len(input.Beats)
	labels := method.Labels{Classes: make([]signal.Class, count), Confidence: make([]float32, count)}
	findings := make([]finding, count)
	labels.Reason = func(beat int) string { return findings[beat].String() }
	err := l.eachBlock(ctx, input, progress, func(s *scene, _ int, b block, verdicts []verdict) {
		for i := b.first; i < b.end; i++ {
			v := &verdicts[i-s.offset]
			class := v.belief.likeliest()
			labels.Classes[i], labels.Confidence[i] = signal.Class(class), v.belief[class]
			findings[i] = s.finding(i-s.offset, class)
			findings[i].paced = v.paced
		}
	})
	return labels, err
}

// verdict is the last word on a beat. Its belief in Q is in pacing if paced is
// set, and otherwise in an artefact.
type verdict struct {
	belief belief
	paced  bool
}

// eachBlock judges the blocks on all cores, and hands each to use.
func (l *labeller) eachBlock(ctx context.Context, input method.Input, progress chunk.Progress, use func(s *scene, index int, b block, verdicts []verdict)) error {
	all := blocks(len(input.Beats))
	return chunk.EachWith(ctx, len(all), progress, func(s *scene, index int) error {
		if err := s.load(input, all[index]); err != nil {
			return err
		}
		verdicts, err := l.decide(s)
		if err == nil {
			use(s, index, all[index], verdicts)
		}
		return err
	})
}

func (l *labeller) decide(s *scene) ([]verdict, error) {
	s.believe(s.firstGuess())
	s.believe(s.judge(l.First, everyBeat))
	paced, err := s.pacedGroups()
	if err != nil {
		return nil, err
	}
	verdicts := make([]verdict, len(s.Beats))
	for i, belief := range s.finalBeliefs(l.Second) {
		if share := paced[s.Beats[i].Group]; share > 0 {
			share = min(share, 0.99)
			for class := range belief {
				belief[class] *= 1 - share
			}
			belief[signal.Q] += share
			verdicts[i].paced = true
		}
		verdicts[i].belief = belief
	}
	return verdicts, nil
}
