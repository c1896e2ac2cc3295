package holter_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/holter"
	"ecgdesk/app/internal/holter/af/trial"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

func beatsOnly(marks []signal.Annotation) []signal.Annotation {
	return slices.DeleteFunc(slices.Clone(marks), func(mark signal.Annotation) bool {
		_, isBeat := mark.Code.Class()
		return !isBeat
	})
}

func analysed(t *testing.T, record *signal.Record, name string) *holter.Findings {
	t.Helper()
	model, err := analysis.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	result, err := analysis.Run(t.Context(), record, model, analysis.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return examineLabels(t, record, review.LabelsOfAnalysis(record, result))
}

func examineLabels(t *testing.T, record *signal.Record, labels *review.Labels) *holter.Findings {
	t.Helper()
	findings, err := holter.NewExaminer(record).Examine(t.Context(), labels, holter.StoredThresholds(labels))
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

// The signal decides what a silence is, whether the labels come from a file of bare beats or from any model.
func TestSilencesAreJudgedFromTheSignal(t *testing.T) {
	const sampling = 360
	leads, marks := synth.Samples(synth.Config{
		Seconds: 200, Noise: 0.01, Pauses: []synth.Interval{{From: 20, To: 35}}, Flutter: []synth.Interval{{From: 60, To: 72}},
	})
	random := rand.New(rand.NewPCG(1, 1))
	for _, lead := range leads {
		for i := range 8 * sampling {
			lead[100*sampling+i], lead[140*sampling+i] = math.NaN(), 0.5*random.NormFloat64()
		}
	}
	marks = slices.DeleteFunc(beatsOnly(marks), func(mark signal.Annotation) bool {
		second := mark.Sample / sampling
		return second >= 100 && second < 108 || second >= 140 && second < 148
	})
	record := signal.FromSamples(sampling, []string{"MLII", "V1"}, leads...)
	for source, f := range map[string]*holter.Findings{
		"file": examine(t, record, marks, holter.DefaultThresholds()), "default": analysed(t, record, ""), "dwt-svm": analysed(t, record, "dwt-svm"),
	} {
		want := map[int64]holter.Kind{28: holter.Pause, 66: holter.PossibleVF, 104: holter.NoBeats, 144: holter.NoBeats}
		for second, kind := range want {
			if !(signal.Span{Start: second * sampling, End: second*sampling + 1}).Overlaps(f.Spans(kind)) {
				t.Errorf("%s: no %q at %d s among %q", source, kind, second, described(f))
			}
		}
		if f.Events[0].Kind != holter.PossibleVF || len(f.Of(holter.Pause)) != 1 {
			t.Errorf("%s: %q", source, described(f))
		}
	}
}

func TestNoiseAloneShowsNoRhythmWithAnyModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	noise := make([]float64, 20*360)
	for i := range noise {
		noise[i] = 0.3 * random.NormFloat64()
	}
	for _, model := range []string{"", "dwt-svm"} {
		f := analysed(t, signal.FromSamples(360, []string{"II"}, noise), model)
		if len(f.Events) != 1 || f.Events[0].Kind != holter.NoBeats || f.Seconds(f.Events[0].Span) < 19 {
			t.Errorf("model %q: %q", model, described(f))
		}
	}
}

func TestMissingLabelsAreNoPause(t *testing.T) {
	record := synth.Generate(synth.Config{Noise: 0.01})
	f := examine(t, record, slices.Delete(beatsOnly(record.Marks), 20, 26), holter.DefaultThresholds())
	if len(f.Events) != 1 || f.Events[0].Kind != holter.NoBeats || !strings.Contains(f.Events[0].Note, "labels lack") {
		t.Errorf("%+v", f.Events)
	}
}

func TestAPersonOverrulesAFAndTheChoicesLast(t *testing.T) {
	userdirtest.Isolate(t)
	record := synth.Generate(synth.Config{Seconds: 600, Rate: 128, AF: []synth.Interval{{From: 60, To: 200}, {From: 400, To: 500}}})
	opened, err := review.Open(record, review.Options{})
	must := func(errs ...error) {
		t.Helper()
		if err := errors.Join(errs...); err != nil {
			t.Fatal(err)
		}
	}
	must(err, opened.UseAnnotations("atr", signal.AnnotationSet{Marks: record.Marks}))
	defer opened.Discard()
	f := examineLabels(t, record, opened.Labels())
	if len(f.Of(holter.AF)) != 2 || math.Abs(f.Whole.AFSeconds-240) > 20 || f.HRV.RMSSD > 80 {
		t.Fatalf("%q, RMSSD %v", described(f), f.HRV.RMSSD)
	}
	must(holter.RuleOutAF(opened, f.Of(holter.AF)[0]))
	if left := examineLabels(t, record, opened.Labels()).Spans(holter.AF); !slices.Equal(left, f.Spans(holter.AF)[1:]) {
		t.Errorf("after ruling out the first episode: %v", left)
	}

	thresholds, form, strips := holter.DefaultThresholds(), holter.Form{Patient: "Şule"}, []holter.Strip{{Span: signal.Span{Start: 1, End: 9}, Caption: "=x"}}
	thresholds.AFSeconds = 150
	must(holter.SetThresholds(opened, thresholds), holter.SetForm(opened, form), holter.SetKeptStrips(opened, strips, "Kept"))
	labels := opened.Labels()
	if len(examineLabels(t, record, labels).Of(holter.AF)) != 0 || holter.StoredForm(labels) != form || !slices.Equal(holter.KeptStrips(labels), strips) {
		t.Error("what was stored did not come back")
	}
}

func openReal(t *testing.T, name string) (*signal.Record, []signal.Annotation) {
	t.Helper()
	record, err := formats.Open(signaltest.Data(t, name), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { record.Close() })
	reference, err := formats.ReadAnnotations(record, "atr")
	if err != nil {
		t.Fatal(err)
	}
	return record, reference.Marks
}

func TestFlutterOfRecord207ComesFirst(t *testing.T) {
	record, marks := openReal(t, "mitdb/207")
	for source, f := range map[string]*holter.Findings{"bare beats": examine(t, record, beatsOnly(marks), holter.DefaultThresholds()), "analysis": analysed(t, record, "")} {
		for _, episode := range signal.FlutterSpans(marks, record.Length) {
			if !episode.Overlaps(f.Spans(holter.PossibleVF)) || f.Events[0].Kind != holter.PossibleVF {
				t.Errorf("%s: the flutter at %s does not show", source, f.Time(episode.Start))
			}
		}
	}
}

func TestEventsAgreeWithTheReferenceRhythms(t *testing.T) {
	for _, test := range []struct {
		record, rhythm string
		kinds          []holter.Kind
		least          float64
	}{
		{"106", "(B", []holter.Kind{holter.VBigeminy}, 0.85}, {"106", "(VT", []holter.Kind{holter.VT, holter.VRun}, 1},
		{"201", "(AFIB", []holter.Kind{holter.AF}, 1}, {"201", "(T", []holter.Kind{holter.VTrigeminy}, 0.8},
		{"203", "(VT", []holter.Kind{holter.VT, holter.VRun}, 1}, {"207", "(SVTA", []holter.Kind{holter.SVT}, 1},
	} {
		record, marks := openReal(t, "mitdb/"+test.record)
		f, episodes, found := examine(t, record, beatsOnly(marks), holter.DefaultThresholds()), trial.Rhythm(marks, record.Length, test.rhythm), 0.0
		for _, episode := range episodes {
			if slices.ContainsFunc(test.kinds, func(kind holter.Kind) bool { return episode.Overlaps(f.Spans(kind)) }) {
				found++
			}
		}
		if !(found/float64(len(episodes)) >= test.least) {
			t.Errorf("%s: %v of %d episodes of %s", test.record, found, len(episodes), test.rhythm)
		}
	}
}

func TestFrequentEctopyIsNotAF(t *testing.T) {
	for _, name := range []string{"mitdb/106", "mitdb/119", "mitdb/208", "mitdb/209", "mitdb/223", "svdb/821", "svdb/865"} {
		record, marks := openReal(t, name)
		if f := examine(t, record, marks, holter.DefaultThresholds()); f.Whole.AFSeconds > 0 {
			t.Errorf("%s has %.0f s of AF", name, f.Whole.AFSeconds)
		}
	}
}
