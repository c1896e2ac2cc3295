package multilead

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"sync"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs/internal/setnet"
	"ecgdesk/signal/qrs/internal/trace"
)

// ModelVersion changes with the meaning of the networks' inputs.
const ModelVersion = 1

// Rounds is the number of networks in a full model.
const Rounds = 3

// Model holds one network for each round of judging.
type Model struct {
	Version int
	Rounds  []setnet.Net
}

//go:embed model.json
var builtInModel []byte

// BuiltIn returns the model that ships with the detector.
var BuiltIn = sync.OnceValues(func() (Model, error) { return ParseModel(builtInModel) })

// ParseModel reads a model from JSON.
func ParseModel(text []byte) (Model, error) {
	var model Model
	if err := json.Unmarshal(text, &model); err != nil {
		return Model{}, fmt.Errorf("the beat detector's model is damaged (%w); rebuild it with make detector", err)
	}
	fits := model.Version == ModelVersion && len(model.Rounds) == Rounds
	for round, net := range model.Rounds {
		fits = fits && net.Shape == ShapeOf(round) && len(net.Weights) == net.Shape.Size()
	}
	if !fits {
		return Model{}, fmt.Errorf("the beat detector's model is not of version %d; rebuild it with make detector", ModelVersion)
	}
	return model, nil
}

// ShapeOf returns the sizes of a round's network. The first sees every
// candidate, so it is the smallest.
func ShapeOf(round int) setnet.Shape {
	if round == 0 {
		return setnet.Shape{Member: shapeInputs, Common: commonInputs, Pooled: 16, Hidden: 8}
	}
	return setnet.Shape{Member: shapeInputs + comparisonInputs, Common: commonInputs + rhythmInputs, Pooled: 24, Hidden: 32}
}

// Question is a candidate, as the training of the next round needs it.
type Question struct {
	Seconds float64
	// Height is near 1 for a usual beat.
	Height float64
	// Input is nil if the candidate is no longer in doubt. What it returns holds
	// until the next call.
	Input func() setnet.Input
}

// Examiner lists candidates for training, and keeps its buffers between calls.
type Examiner struct {
	stretch stretch
}

// Questions runs the rounds that a model has so far over a short record, and
// returns every candidate. They hold until the next call.
func (e *Examiner) Questions(ctx context.Context, record *signal.Record, model Model) ([]Question, error) {
	s, leads, round := &e.stretch, record.ECGLeads(), len(model.Rounds)
	// A training scene's lost leads pass through no converter.
	const mayFlicker = false
	habits, err := survey(ctx, record, leads, mayFlicker)
	if err != nil {
		return nil, err
	}
	if err := s.load(record, leads, habits, signal.Span{End: trace.Length(record, rate)}); err != nil {
		return nil, err
	}
	s.judge(model)
	questions := make([]Question, len(s.candidates))
	for i, c := range s.candidates {
		questions[i] = Question{Seconds: float64(s.first+int64(c.at)) / rate, Height: c.height}
		if s.open(round, i) {
			questions[i].Input = func() setnet.Input { return s.describe(round, i) }
		}
	}
	return questions, nil
}
