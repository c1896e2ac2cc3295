package adaptive

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"ecgdesk/app/internal/method"
	"ecgdesk/assets"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

var shipped = sync.OnceValues(func() (method.Labeller, error) {
	stored, err := assets.Model(Method().Name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = stored.Close() }()
	file, err := models.ReadFile(stored)
	if err != nil {
		return nil, err
	}
	return decode(file.Learned)
})

func exampleOf(record *signal.Record, marks []signal.Annotation) method.Example {
	example := method.Example{Input: method.Input{Record: record.Anonymous(), Leads: record.ECGLeads()}, Marks: marks}
	example.Lead, _ = record.DefaultLead()
	for _, beat := range signal.Beats(marks) {
		example.Beats, example.Classes = append(example.Beats, beat.Sample), append(example.Classes, beat.Class)
	}
	return example
}

func synthetic(config synth.Config) method.Example {
	record := synth.Generate(config)
	return exampleOf(record, record.Marks)
}

func label(tb rapid.TB, input method.Input) method.Labels {
	tb.Helper()
	model, err := shipped()
	if err != nil {
		tb.Fatal(err)
	}
	labels, err := model.Label(context.Background(), input, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return labels
}

func shareWrong(got, want []signal.Class) float64 {
	wrong := 0.0
	for i := range want {
		wrong += float64(oneIf(got[i] != want[i]))
	}
	return wrong / float64(len(want))
}

func letters(classes []signal.Class) string {
	var text strings.Builder
	for _, class := range classes {
		text.WriteString(class.String())
	}
	return text.String()
}

func TestKindsOfRecording(t *testing.T) {
	const mixed = "NNNNVNNNNNSNN"
	for name, config := range map[string]synth.Config{
		"two leads":                     {Pattern: mixed},
		"one lead at 128 Hz":            {Pattern: mixed, Leads: []string{"I"}, Rate: 128},
		"twelve leads at 1000 Hz":       {Pattern: mixed, Leads: synth.TwelveLeads(), Rate: 1000, Seconds: 40},
		"a ten-second strip":            {Pattern: "NNNVNNNSNNNN", Seconds: 10},
		"wander and hum":                {Pattern: mixed, Wander: 0.5, Hum: 0.2},
		"40 a minute":                   {Pattern: mixed, HeartRate: 40},
		"sinus tachycardia":             {HeartRate: 150},
		"ventricular bigeminy":          {Pattern: "NV"},
		"atrial bigeminy":               {Pattern: "NS"},
		"V beats that outnumber N":      {Pattern: "NVVV"},
		"S beats that outnumber N":      {Pattern: "NNSSSSS"},
		"bundle branch block":           {Pattern: "LLLLLLLV"},
		"two normal shapes":             {Pattern: strings.Repeat("N", 25) + strings.Repeat("L", 12)},
		"dropped beats":                 {Pattern: "NNNNxNxNx"},
		"fibrillation":                  {AF: []synth.Interval{{From: 0, To: 999}}},
		"fibrillation that comes, goes": {AF: []synth.Interval{{From: 30, To: 90}}},
		"pacing":                        {Pattern: "/////////NNN"},
	} {
		if config.Noise = 0.01; config.Seconds == 0 {
			config.Seconds = 120
		}
		example := synthetic(config)
		if labels := label(t, example.Input); shareWrong(labels.Classes, example.Classes) > 0.04 {
			t.Errorf("%s:\n got %s\nwant %s", name, letters(labels.Classes), letters(example.Classes))
		}
	}
}

func TestGainPolarityAndLeadOrderChangeNothing(t *testing.T) {
	leads, marks := synth.Samples(synth.Config{Pattern: "NNNVNNSNNF", Noise: 0.02})
	want := label(t, exampleOf(signal.FromSamples(360, nil, leads...), marks).Input)
	for i := range leads[0] {
		leads[0][i], leads[1][i] = -1024*leads[1][i], leads[0][i]/16
	}
	if got := label(t, exampleOf(signal.FromSamples(360, nil, leads...), marks).Input); !slices.Equal(got.Classes, want.Classes) {
		t.Errorf("got %v, want %v", got.Classes, want.Classes)
	}
}

func TestTheOtherLeadCarriesOn(t *testing.T) {
	leads, marks := synth.Samples(synth.Config{Seconds: 150, Pattern: "NNNNVNN", Noise: 0.01})
	for i := 50 * 360; i < 100*360; i++ {
		leads[0][i] = math.NaN()
	}
	example := exampleOf(signal.FromSamples(360, nil, leads...), marks)
	if got := label(t, example.Input).Classes; shareWrong(got, example.Classes) > 0.01 {
		t.Errorf("got %v, want %v", got, example.Classes)
	}
}

func TestALeadOfNoiseCostsNoMoreThanAFlatOne(t *testing.T) {
	record, err := formats.Open(signaltest.Data(t, "mitdb/223"), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer record.Close()
	marks, err := formats.ReadAnnotations(record, "atr")
	good := make([]float64, record.Length)
	if err := errors.Join(err, record.Read(0, 0, good)); err != nil {
		t.Fatal(err)
	}
	beside := func(deviation float64) []signal.Class {
		random, other := rand.New(rand.NewPCG(3, 3)), make([]float64, len(good))
		for i := range other {
			other[i] = deviation * random.NormFloat64()
		}
		return label(t, exampleOf(signal.FromSamples(record.Rate, nil, good, other), marks.Marks).Input).Classes
	}
	flat := beside(0)
	for _, deviation := range []float64{0.01, 1} {
		if share := shareWrong(beside(deviation), flat); share > 0 {
			t.Errorf("noise of %v mV changed %.1f%% of the labels", deviation, 100*share)
		}
	}
}

func TestNoIntervalCrossesAnUnreadableStretch(t *testing.T) {
	input := synthetic(synth.Config{}).Input
	input.Unreadable = []signal.Span{{Start: input.Beats[20] + 100, End: input.Beats[26] - 100}}
	input.Beats = slices.Delete(input.Beats, 21, 26)
	labels := label(t, input)
	if reason := labels.Reason(21); slices.Max(labels.Classes) != signal.N || !strings.HasPrefix(reason, "No interval") {
		t.Errorf("got %v, and after the gap %q", labels.Classes, reason)
	}
}

func TestReasons(t *testing.T) {
	for _, c := range []struct {
		config synth.Config
		beat   int
		want   string
	}{
		{synth.Config{Pattern: "NNNNNV"}, 15, `^On time, QRS like this patient's normal, usual P wave$`},
		{synth.Config{Pattern: "NNNNNV"}, 17, `^[234]\d% early, QRS [3-9]0 ms wider than this patient's normal, no sinus P wave`},
		{synth.Config{Pattern: "NNNNNS"}, 17, `^[234]\d% early, QRS like this patient's normal, P wave changed`},
		{synth.Config{AF: []synth.Interval{{To: 60}}}, 30, `atrial fibrillation`},
		{synth.Config{Pattern: "/"}, 30, `^Paced`},
	} {
		if got := label(t, synthetic(c.config).Input).Reason(c.beat); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("got %q, want %s", got, c.want)
		}
	}
}

func TestAnyBeatsOnAnySignalGetALabel(t *testing.T) {
	values := rapid.SampledFrom([]float64{0, 1, -2, 1e-30, 1e30, math.MaxFloat64, math.Inf(1), math.NaN()})
	rapid.Check(t, func(t *rapid.T) {
		rate := rapid.SampledFrom([]float64{50, 120, 360.5}).Draw(t, "rate")
		leads, _ := synth.Samples(synth.Config{Seconds: 6, Rate: rate, Pattern: "/NV"})
		length := rapid.IntRange(1, len(leads[0])).Draw(t, "length")
		for i := range leads {
			leads[i] = leads[i][:length]
			from := rapid.IntRange(0, length).Draw(t, "from")
			for j, value := from, values.Draw(t, "value"); j < min(length, from+length/(i+1)); j += 1 + i {
				leads[i][j] = value
			}
		}
		input := exampleOf(signal.FromSamples(rate, nil, leads...), nil).Input
		input.Beats = rapid.SliceOfN(rapid.Int64Range(0, int64(length)-1), 0, 30).Draw(t, "beats")
		slices.Sort(input.Beats)
		labels := label(t, input)
		for i := range input.Beats {
			if confidence := labels.Confidence[i]; !(confidence > 0 && confidence <= 1) || strings.Contains(labels.Reason(i), "NaN") {
				t.Fatalf("beat %d has confidence %v: %s", i, confidence, labels.Reason(i))
			}
		}
	})
}

func TestLabelsDoNotDependOnTheNumberOfCores(t *testing.T) {
	input := synthetic(synth.Config{Seconds: 4000, Rate: 128, HeartRate: 100, Pattern: "NNNVNNSN", Noise: 0.05}).Input
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := label(t, input)
	runtime.GOMAXPROCS(3)
	if got := label(t, input); BlockCount(len(input.Beats)) < 3 || !slices.Equal(got.Confidence, want.Confidence) {
		t.Error("one core and three give different beliefs")
	}
}

func TestTrainingIsRepeatableAndWorksOnOneRecord(t *testing.T) {
	examples := []method.Example{synthetic(synth.Config{Seconds: 100, Rate: 128, Pattern: "NNNVNNNS", Noise: 0.01})}
	var stored [2][]byte
	for i := range stored {
		trained, err := train(t.Context(), examples, nil)
		if err != nil {
			t.Fatal(err)
		}
		stored[i], _ = json.Marshal(trained)
	}
	model, err := decode(stored[0])
	if err != nil || !slices.Equal(stored[0], stored[1]) {
		t.Fatalf("two trainings differ, or cannot be read: %v", err)
	}
	other := synthetic(synth.Config{Seed: 5, Pattern: "NNNNVNNNS", Noise: 0.01})
	if labels, err := model.Label(t.Context(), other.Input, nil); err != nil || shareWrong(labels.Classes, other.Classes) > 0.05 {
		t.Errorf("got %v, %v; want %v", labels.Classes, err, other.Classes)
	}
	for _, damaged := range []string{`{}`, `{"columns":["rr"],"first":{},"second":{}}`, strings.Replace(string(stored[0]), `"rr"`, `"pp"`, 1)} {
		if _, err := decode([]byte(damaged)); err == nil {
			t.Errorf("%.40s was accepted", damaged)
		}
	}
}

func TestQuestionsAndColumnsAgree(t *testing.T) {
	var asked []string
	for _, q := range questions {
		asked = slices.Concat(asked, q.rising, q.falling, q.free)
	}
	for _, name := range asked {
		if !slices.Contains(columnNames(), name) {
			t.Errorf("there is no column %q", name)
		}
	}
	for _, name := range columnNames() {
		if !slices.Contains(asked, name) {
			t.Errorf("no question uses %q", name)
		}
	}
}

func TestLabellingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	model, _ := shipped()
	if _, err := model.Label(ctx, synthetic(synth.Config{}).Input, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
