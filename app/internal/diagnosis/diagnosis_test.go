package diagnosis

import (
	"math"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/table"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/synth"
)

func mustLoad(t testing.TB, name string) *Model {
	t.Helper()
	model, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func mustMeasure(t testing.TB, record *signal.Record) *twelvelead.ECG {
	t.Helper()
	ecg, err := Corrections{}.Measure(t.Context(), record)
	if err != nil {
		t.Fatal(err)
	}
	return ecg
}

func mustOpen(t testing.TB, name string) *signal.Record {
	t.Helper()
	record, err := formats.Open(signaltest.Data(t, name), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { record.Close() })
	return record
}

func resting(config synth.Config) [][]float64 {
	config.Seconds, config.Rate, config.Leads, config.Noise = 10, 500, synth.TwelveLeads(), 0.005
	leads, _ := synth.Samples(config)
	return leads
}

func twelve(leads [][]float64) *signal.Record {
	return signal.FromSamples(500, synth.TwelveLeads(), leads...)
}

func kinds(flags []Flag) (list []string) {
	for _, flag := range flags {
		list = append(list, flag.Kind)
	}
	return list
}

func TestRulesAtTheirLimits(t *testing.T) {
	type values = map[string]float64
	for _, test := range []struct {
		values values
		want   string
	}{
		{values{}, ""},
		{values{"iii_j_height": 1, "avf_j_height": 1}, "st_elevation"},
		{values{"iii_j_height": 3, "v5_j_height": 3}, ""},
		{values{"v2_j_height": 1.5, "v3_j_height": 1.5}, "st_elevation"},
		{values{"v2_j_height": 1.9, "v3_j_height": 1.9, "sex": 0}, ""},
		{values{"v2_j_height": 2.4, "v3_j_height": 2.4, "sex": 0}, "st_elevation"},
		{values{"v2_j_height": 2.4, "v3_j_height": 2.4, "sex": 0, "age": 30}, ""},
		{values{"v4_j_height": -1, "v5_j_height": -1}, "st_depression"},
		{values{"v4_j_height": -1, "v5_j_height": -1, "v4_st_height": 0}, ""},
		{values{"qt_interval": 450, "heart_rate": 60}, "long_qtc"},
		{values{"qt_interval": 459, "heart_rate": 60, "sex": 1}, ""},
		{values{"qt_interval": 355, "heart_rate": 120}, "long_qtc"},
		{values{"qt_interval": 320, "heart_rate": 60}, "short_qtc"},
		{values{"pr_interval": 200, "qrs_duration": 119, "heart_rate": 50}, ""},
		{values{"pr_interval": 201, "qrs_duration": 120, "heart_rate": 49}, "extreme_rate wide_qrs long_pr"},
		{values{"pr_interval": 100, "heart_rate": 121, "age": 9}, "extreme_rate short_pr child"},
		{values{"pr_interval": 0}, "no_p_waves"},
	} {
		row := twelvelead.Extend(nil)
		for name, value := range test.values {
			row[placeOf()[name]] = value
		}
		if got := strings.Join(kinds(ruleFlags(twelvelead.Extend(row))), " "); got != test.want {
			t.Errorf("%v raises %q, want %q", test.values, got, test.want)
		}
	}
}

func TestSignalsRaiseTheirFlags(t *testing.T) {
	for want, config := range map[string]synth.Config{
		"pacing":         {Pattern: "/"},
		"wide_qrs":       {Pattern: "L"},
		"wide_beats":     {Pattern: "NNNNV"},
		"extreme_rate":   {HeartRate: 35},
		"pause":          {Pauses: []synth.Interval{{From: 3, To: 6}}},
		"irregular":      {Pattern: "NNNx"},
		"possible_vt_vf": {Flutter: []synth.Interval{{From: 3, To: 10}}},
	} {
		if got := kinds(Flags(mustMeasure(t, twelve(resting(config))))); !slices.Contains(got, want) {
			t.Errorf("%+v raises %v, want %s", config, got, want)
		}
	}
}

// An injury current lifts everything from late in the QRS to the T wave's peak.
func TestSTElevationOnARealRecordIsNeverJustNormal(t *testing.T) {
	record := mustOpen(t, "ptbxl/00003_hr")
	clean := mustMeasure(t, record)
	for _, lift := range []float64{0, 0.2, 0.6} {
		leads := make([][]float64, len(record.Leads))
		for l := range leads {
			leads[l] = make([]float64, record.Length)
			if err := record.Read(l, 0, leads[l]); err != nil {
				t.Fatal(err)
			}
		}
		for _, beat := range clean.Beats {
			for i := max(0, record.SampleAt(beat.Time)); i < record.Length; i++ {
				since := record.SecondsAt(i) - beat.Time
				for l := twelvelead.V2; l <= twelvelead.V5; l++ {
					leads[l][i] += lift * max(0, min(since/0.03, 1, (0.33-since)/0.1))
				}
			}
		}
		for _, name := range BuiltIn() {
			result := mustLoad(t, name).Diagnose(mustMeasure(t, twelve(leads)))
			normal, _ := result.Find("1")
			if flagged := strings.Contains(result.Headline(), "ST elevation"); flagged != (lift > 0) || flagged == (result.Diagnoses[normal].Name == "Normal") {
				t.Errorf("%s, lifted by %v mV: %q, with %q", name, lift, result.Headline(), result.Diagnoses[normal].Name)
			}
		}
	}
}

func TestReasonsForNoDiagnosis(t *testing.T) {
	leads, flat := resting(synth.Config{}), make([]float64, 5000)
	for want, record := range map[string]*signal.Record{
		"too few leads: 6 of":      twelve(leads[:2]),
		"not named":                signal.FromSamples(500, nil, leads...),
		"V4, V5, V6 are absent":    twelve(slices.Concat(leads[:9], [][]float64{flat, flat, flat})),
		"3 readable beats, and th": twelve(slices.Repeat([][]float64{flat}, 12)),
	} {
		if result := mustLoad(t, "").Diagnose(mustMeasure(t, record)); result.Diagnoses != nil || !strings.Contains(result.Reason, want) {
			t.Errorf("got %q and %d diagnoses, want %q", result.Reason, len(result.Diagnoses), want)
		}
	}
	holter := mustMeasure(t, signal.FromSamples(500, []string{"MLII", "V1"}, leads[1], leads[6]))
	if note := mustLoad(t, "").Diagnose(holter).NoFlags(); holter.Leads[0].Name != "MLII" || !strings.Contains(note, "could not be checked") {
		t.Errorf("two leads start with %s, and get %q", holter.Leads[0].Name, note)
	}
	result := mustLoad(t, "").Diagnose(mustMeasure(t, twelve(leads[:11])))
	if result.Diagnoses == nil || !slices.Contains(kinds(result.Flags), "missing_leads") {
		t.Errorf("without V6: %q", result.Headline())
	}
}

func TestVotesNameTheCause(t *testing.T) {
	result := mustLoad(t, "").Diagnose(mustMeasure(t, twelve(resting(synth.Config{HeartRate: 44}))))
	isRate := func(v Vote) bool { return v.Column == "heart_rate" }
	inFavour, _ := result.Votes(result.Diagnoses[0], 3)
	if result.Diagnoses[0].Name != "Sinus bradycardia" || !isRate(inFavour[0]) || inFavour[0].Usual.High > 60 {
		t.Errorf("%s, for which speak %+v", result.Diagnoses[0].Name, inFavour)
	}
	normal, _ := result.Find("normal")
	if _, against := result.Votes(result.Diagnoses[normal], 3); !slices.ContainsFunc(against, isRate) {
		t.Errorf("against normal speak %+v", against)
	}
}

func TestHeaderDiagnosisIsNotRead(t *testing.T) {
	record := twelve(resting(synth.Config{}))
	record.Comments = []string{"Age: 50"}
	want := mustLoad(t, "").Diagnose(mustMeasure(t, record)).Diagnoses[0].Confidence
	record.Name, record.Comments = "JS00001", []string{"Age: 50", "Dx: 164889003", "Rhythm: Atrial fibrillation."}
	if got := mustLoad(t, "").Diagnose(mustMeasure(t, record)).Diagnoses[0].Confidence; got != want {
		t.Errorf("the confidence went from %v to %v", want, got)
	}
}

func TestBuiltInModelsStateTheirLimits(t *testing.T) {
	for _, name := range BuiltIn() {
		model := mustLoad(t, name)
		if err := model.CheckMeasured(); err != nil {
			t.Error(err)
		}
		lacking := model.CannotDetect()
		if lacking[0] != "acute infarction" || slices.Contains(lacking, "atrial fibrillation or flutter") != (name == Modular) {
			t.Errorf("%s cannot detect %v", name, lacking)
		}
	}
}

func TestUsersOwnClassOneIsNotNormal(t *testing.T) {
	own := &table.Table{
		Columns: []table.Column{{Name: "heart_rate"}, {Name: "potassium"}}, Classes: []string{"0", "1"},
		Rows: [][]float64{{60, 4}, {62, 4}, {130, 6}, {135, 7}}, Labels: []int{0, 0, 1, 1},
	}
	method, _ := table.FindMethod("vfi5")
	trained, err := method.Train(t.Context(), own, nil)
	if err != nil {
		t.Fatal(err)
	}
	model := NewModel("own", trained)
	if got := model.DiagnoseRow([]float64{130, math.NaN()}); got.Headline() != "Class 1. Check: very fast rate" || !got.Diagnoses[0].Few() {
		t.Errorf("got %q", got.Headline())
	}
	if err := model.CheckMeasured(); err == nil || !strings.Contains(err.Error(), "potassium") {
		t.Errorf("got %v", err)
	}
}

func TestMovedBoundariesStayInOrder(t *testing.T) {
	bounds := twelvelead.Bounds{P: twelvelead.Extent{Onset: -200, End: -100}, QRS: twelvelead.Extent{Onset: -40, End: 50}, T: twelvelead.Extent{Onset: 150, End: 350}}
	for step := range 500 {
		if bounds = Boundary(step%6).Moved(bounds, 900*math.Sin(float64(step*step))); bounds.Check() != nil || len(Boundaries(bounds)) != 6 {
			t.Fatalf("step %d gives %v", step, bounds)
		}
	}
}

func BenchmarkMeasureAndDiagnose(b *testing.B) {
	record, model := mustOpen(b, "chapman/JS00001"), mustLoad(b, "")
	for b.Loop() {
		result := model.Diagnose(mustMeasure(b, record))
		result.Votes(result.Diagnoses[0], 5)
	}
}
