package published

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/app/internal/method"
	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

func exampleOf(config synth.Config) method.Example {
	config.Leads, config.Noise = []string{"II"}, 0.01
	record := synth.Generate(config)
	example := method.Example{Input: method.Input{Record: record.Anonymous(), Leads: []int{0}}}
	for _, beat := range signal.Beats(record.Marks) {
		example.Beats, example.Classes = append(example.Beats, beat.Sample), append(example.Classes, beat.Class)
	}
	return example
}

func label(t *testing.T, labeller method.Labeller, input method.Input) method.Labels {
	t.Helper()
	labels, err := labeller.Label(t.Context(), input, nil)
	if err != nil || len(labels.Classes) != len(input.Beats) || len(labels.Confidence) != len(input.Beats) {
		t.Fatalf("%d labels for %d beats: %v", len(labels.Classes), len(input.Beats), err)
	}
	return labels
}

func TestEveryMethodTrainsIsStoredAndLabels(t *testing.T) {
	var examples []method.Example
	for seed := range uint64(3) {
		examples = append(examples, exampleOf(synth.Config{Seed: seed, Seconds: 30, Pattern: "NNV"}))
	}
	unseen := exampleOf(synth.Config{Seed: 1, Seconds: 25, Rate: 250, Pattern: "NVN"})
	stored := map[string]json.RawMessage{}
	for _, m := range Methods() {
		t.Run(m.Name, func(t *testing.T) {
			trained, err := m.Train(t.Context(), examples, nil)
			if err != nil {
				t.Fatal(err)
			}
			if stored[m.Name], err = json.Marshal(trained); err != nil {
				t.Fatal(err)
			}
			labeller, err := m.Decode(stored[m.Name])
			if err != nil {
				t.Fatal(err)
			}
			wrong := 0
			for i, class := range label(t, labeller, unseen.Input).Classes {
				if class != unseen.Classes[i] {
					wrong++
				}
			}
			if wrong > 2 {
				t.Errorf("%d of %d beats at another rate are wrong", wrong, len(unseen.Beats))
			}
			checkHardInputs(t, labeller)
		})
	}
	checkDamagedModels(t, stored, unseen.Input)
}

// checkHardInputs labels a flat record with a gap, and beats on its first and last samples.
func checkHardInputs(t *testing.T, labeller method.Labeller) {
	t.Helper()
	samples := slices.Concat(make([]float64, 999), slices.Repeat([]float64{math.NaN()}, 500), make([]float64, 300))
	input := method.Input{Record: signal.FromSamples(1000, nil, samples)}
	label(t, labeller, input)
	input.Beats = []int64{0, 990, 1200, 1798, 1 << 40}
	labels := label(t, labeller, input)
	for i, confidence := range labels.Confidence {
		if unreadable := i == 2 || i == 4; unreadable != (confidence == 0) || unreadable && labels.Classes[i] != signal.Q || !(confidence <= 1) {
			t.Errorf("the beat at %d is %v with confidence %v", input.Beats[i], labels.Classes[i], confidence)
		}
	}
}

// checkDamagedModels gives each method nonsense, and a model of each other kind.
func checkDamagedModels(t *testing.T, stored map[string]json.RawMessage, input method.Input) {
	t.Helper()
	input.Beats = input.Beats[:2]
	for _, m := range Methods() {
		for _, text := range []string{"", "null", "{}", "[1]", `{"components":[{}],"svm":null}`, `{"grouping":"map","templates":[{},{},{}]}`} {
			if _, err := m.Decode(json.RawMessage(text)); err == nil {
				t.Errorf("%s took %q for a model", m.Name, text)
			}
		}
		for _, other := range []string{"dwt-rr-svm", "hermite-logistic", "shape-svm", "rule-tree"} {
			if labeller, err := m.Decode(stored[other]); err == nil {
				label(t, labeller, input)
			}
		}
	}
}

func TestTrainingNamesTheMissingClass(t *testing.T) {
	_, err := ShapeRecipes(1)[0].train(t.Context(), []method.Example{exampleOf(synth.Config{Seconds: 10, Pattern: "NNS"})}, nil)
	if err == nil || !strings.Contains(err.Error(), "0 V") {
		t.Errorf("the error is %v", err)
	}
}

func TestFeaturesDoNotDependOnTheSection(t *testing.T) {
	input := exampleOf(synth.Config{Seconds: 40, Rate: 128, Pattern: "NNVNS", Wander: 0.3}).Input
	for _, features := range []Features{steadyDWTFeatures(), withRhythm(HermiteFeatures(HermiteWidth))} {
		whole, err := features.describe(t.Context(), section{input, 0, len(input.Beats)})
		if err != nil {
			t.Fatal(err)
		}
		part, err := features.describe(t.Context(), section{input, 20, 23})
		if err != nil || !slices.EqualFunc(part, whole[20:23], slices.Equal) || len(part[0]) != features.Columns {
			t.Errorf("%s: three beats alone are described otherwise (error %v)", features.Summary, err)
		}
	}
}

func TestRhythmSkipsAnUnreadableStretch(t *testing.T) {
	s := section{Input: method.Input{Record: &signal.Record{Rate: 100}}}
	s.Beats, s.Unreadable = []int64{0, 100, 150, 900, 1020}, []signal.Span{{Start: 200, End: 800}}
	if before, across, local := s.rrOr(2, -1), s.rrOr(3, -1), s.localRR(2); before != 0.5 || across != -1 || math.Abs(local-0.9) > 1e-12 {
		t.Errorf("the intervals are %v and %v, and their mean %v", before, across, local)
	}
}

func TestInspect(t *testing.T) {
	example := exampleOf(synth.Config{Seconds: 10, Rate: 500, Pattern: "NV"})
	view, err := Inspect(example.Record, 0, example.Beats[slices.Index(example.Classes, signal.V)])
	if err != nil {
		t.Fatal(err)
	}
	miss := floats.Distance(view.Window, view.Fit, 2) / floats.Norm(view.Window, 2)
	if miss > 0.15 || math.Abs(view.Window[view.Peak]) < 0.9*floats.Norm(view.Window, math.Inf(1)) || len(view.D3) != 31 || len(view.D4) != 19 {
		t.Errorf("the fit misses by %.2f, and the peak is %.2f mV", miss, view.Window[view.Peak])
	}
	for _, place := range [][2]int{{3, 100}, {0, -50}} {
		if _, err := Inspect(example.Record, place[0], int64(place[1])); err == nil {
			t.Errorf("lead and sample %v gave a view", place)
		}
	}
}
