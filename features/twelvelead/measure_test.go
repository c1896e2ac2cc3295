package twelvelead

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// arch is a half sine, in ms from the onset of the QRS and in mV.
type arch struct{ onset, length, height float64 }

// drawnBeat is a qRS with known widths and heights.
var drawnBeat = []arch{{-160, 100, 0.15}, {0, 20, -0.2}, {20, 44, 1.5}, {64, 30, -0.5}, {220, 180, 0.4}}

// drawn returns the twelve leads of ten beats at 60 a minute. The limb leads see
// the beat along an axis, and every chest lead sees it whole.
func drawn(beat []arch, axis float64) [][]float64 {
	whole := make([]float64, Seconds*Rate)
	for i := range whole {
		ms := math.Mod(float64(i)/perMs, 1000) - 400
		for _, a := range beat {
			if ms > a.onset && ms < a.onset+a.length {
				whole[i] += a.height * math.Sin(math.Pi*(ms-a.onset)/a.length)
			}
		}
	}
	one, two := math.Cos(axis*math.Pi/180), math.Cos((axis-60)*math.Pi/180)
	gains := []float64{one, two, two - one, -(one + two) / 2, one - two/2, two - one/2, 1, 1, 1, 1, 1, 1}
	leads := make([][]float64, StandardLeads)
	for l := range leads {
		for _, value := range whole {
			leads[l] = append(leads[l], gains[l]*value)
		}
	}
	return leads
}

func twelve(leads [][]float64) *signal.Record {
	return signal.FromSamples(Rate, synth.TwelveLeads(), leads...)
}

func mustMeasure(t testing.TB, record *signal.Record) *ECG {
	t.Helper()
	ecg, err := Measure(t.Context(), record, 0, Patient{})
	if err != nil {
		t.Fatal(err)
	}
	return ecg
}

func valueOf(t *testing.T, ecg *ECG, name string) float64 {
	t.Helper()
	i := slices.IndexFunc(Columns(), func(c Column) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("there is no column %s", name)
	}
	return ecg.Row()[i]
}

func TestKnownBeatInTheTablesUnits(t *testing.T) {
	leads := drawn(drawnBeat, 45)
	for _, samples := range leads {
		for i := range samples {
			seconds := float64(i) / Rate
			samples[i] += 0.7 + 0.1*seconds + 0.05*math.Sin(2*math.Pi*50*seconds)
		}
	}
	ecg := mustMeasure(t, twelve(leads))
	for name, want := range map[string][2]float64{
		"heart_rate": {60, 0}, "pr_interval": {160, 10}, "qrs_duration": {94, 12}, "qt_interval": {400, 10}, "qtc_bazett": {400, 10},
		"p_duration": {100, 12}, "qrs_axis": {45, 2}, "t_axis": {45, 3}, "p_axis": {45, 5},
		"v5_q_width": {20, 4}, "v5_r_width": {44, 4}, "v5_s_width": {30, 4}, "v5_r2_width": {0, 0}, "v5_intrinsic": {42, 4},
		"v5_q_height": {-2, 0.2}, "v5_r_height": {15, 0.3}, "v5_s_height": {-5, 0.2}, "v5_j_height": {0, 0.3},
		"v5_p_height": {1.5, 0.2}, "v5_t_height": {4, 0.2}, "v5_qrs_area": {23.5, 2}, "v5_qrst_area": {59.5, 6},
		"avr_r_width": {20, 4}, "avr_r_diphasic": {1, 0}, "avr_t_height": {-3.3, 0.2}, "sokolow_lyon": {20, 0.5},
	} {
		if got := valueOf(t, ecg, name); !(math.Abs(got-want[0]) <= want[1]) {
			t.Errorf("%s is %v, want %v ± %v", name, got, want[0], want[1])
		}
	}
}

func TestAxisGoesAllTheWayRound(t *testing.T) {
	for _, axis := range []float64{-150, -60, 0, 90, 170} {
		if got := mustMeasure(t, twelve(drawn(drawnBeat, axis))).Axes.QRS; !(math.Abs(got-axis) < 1) {
			t.Errorf("an axis of %v° reads %v°", axis, got)
		}
	}
}

func TestColumnsAreInTheTablesOrder(t *testing.T) {
	for number, want := range map[int]string{
		1: "age", 5: "qrs_duration", 15: "heart_rate", 16: "i_q_width", 21: "i_intrinsic", 27: "i_t_diphasic", 88: "v1_q_width",
		159: "v6_t_diphasic", 160: "i_j_height", 169: "i_qrst_area", 222: "v1_r_height", TableColumns: "v6_qrst_area",
	} {
		if got := Columns()[number-1].Name; got != want {
			t.Errorf("column %d is %s, want %s", number, got, want)
		}
	}
}

func TestLeadsInAnyCaseOrderAndNumber(t *testing.T) {
	leads := drawn(drawnBeat, 20)
	want := mustMeasure(t, twelve(leads)).Row()
	negated := slices.Clone(leads[AVR])
	for i := range negated {
		negated[i] = -negated[i]
	}
	for names, limbs := range map[string][][]float64{
		"AVF,avl,aVr,iii,II,i":       {leads[AVF], leads[AVL], leads[AVR], leads[III], leads[II], leads[I]},
		"ECG I,Lead II":              {leads[I], leads[II]},
		"DIII,ECG (aVL)":             {leads[III], leads[AVL]},
		"aVL,I,-aVR,II (mV),aVF,III": {leads[AVL], leads[I], negated, leads[II], leads[AVF], leads[III]},
	} {
		record := signal.FromSamples(Rate, strings.Split("v6,V5,v4,C3,v2,ECG_V1,"+names, ","), slices.Concat(leads[V1:], limbs)...)
		if diff := cmp.Diff(want, mustMeasure(t, record).Row(), cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 0.11)); diff != "" {
			t.Errorf("%s: %s", names, diff)
		}
	}
}

func TestAbsentIsZeroAndUnmeasuredIsMissing(t *testing.T) {
	leads := drawn(drawnBeat[1:], 45)
	clear(leads[V3])
	ecg := mustMeasure(t, twelve(leads))
	for _, name := range []string{"pr_interval", "p_duration", "ii_p_height", "v5_s2_height"} {
		if got := valueOf(t, ecg, name); got != 0 {
			t.Errorf("%s is %v, want 0", name, got)
		}
	}
	for _, name := range []string{"age", "sex", "p_axis", "v3_r_height", "v3_q_width", "v3_t_ragged", "cornell"} {
		if got := valueOf(t, ecg, name); !math.IsNaN(got) {
			t.Errorf("%s is %v, want missing", name, got)
		}
	}
	if !math.IsNaN(ecg.PR) {
		t.Errorf("PR is %v ms without a P wave", ecg.PR)
	}
}

func generated(config synth.Config) *signal.Record {
	config.Seconds, config.Rate, config.Leads, config.Noise = max(config.Seconds, Seconds), Rate, synth.TwelveLeads(), 0.005
	return synth.Generate(config)
}

func TestRhythm(t *testing.T) {
	for name, test := range map[string]struct {
		config synth.Config
		holds  func(*ECG) bool
	}{
		"sinus": {synth.Config{}, func(e *ECG) bool {
			return e.Rhythm.Ventricular+e.Rhythm.Early+e.Rhythm.Paced == 0 && e.Rhythm.WithP == 1 && !e.LimbsDisagree
		}},
		"bigeminy is measured on the narrow beats": {synth.Config{Pattern: "VN"}, func(e *ECG) bool { return e.QRS < 110 && e.Rhythm.Ventricular >= 5 }},
		"early atrial beat":                        {synth.Config{Pattern: "NNNNNNSNNNNNNNN"}, func(e *ECG) bool { return e.Rhythm.Early == 1 }},
		"paced":                                    {synth.Config{Pattern: "/"}, func(e *ECG) bool { return e.Rhythm.Paced >= 8 }},
		"pause":                                    {synth.Config{Pauses: []synth.Interval{{From: 3, To: 6}}}, func(e *ECG) bool { return e.Rhythm.Pause >= 3 }},
		"fibrillation": {synth.Config{AF: []synth.Interval{{To: Seconds}}}, func(e *ECG) bool {
			return !e.Bounds.P.Found() && e.Rhythm.Irregularity > 0.1
		}},
	} {
		if ecg := mustMeasure(t, generated(test.config)); !test.holds(ecg) {
			t.Errorf("%s: QRS %v ms, %+v", name, ecg.QRS, ecg.Rhythm)
		}
	}
}

func TestLeadsScaledApartAreNoticed(t *testing.T) {
	leads := drawn(drawnBeat, 45)
	leads[III] = leads[V1]
	if !mustMeasure(t, twelve(leads)).LimbsDisagree {
		t.Error("III at four times its size was not noticed")
	}
}

func TestStretchOfALongRecord(t *testing.T) {
	record := generated(synth.Config{Seconds: 60, AF: []synth.Interval{{From: 30, To: 60}}})
	ecg, err := Measure(t.Context(), record, 55, Patient{})
	if err != nil {
		t.Fatal(err)
	}
	if first := ecg.Beats[1]; ecg.From != 50 || ecg.To != 60 || ecg.Bounds.P.Found() || first.Leads[II].QRS.Onset < 50 || first.Time < first.QRS.Onset {
		t.Errorf("from %v to %v s, with P %v and the beat %+v", ecg.From, ecg.To, ecg.Bounds.P, first.Complex)
	}
	for _, from := range []float64{-1, 60, math.NaN()} {
		if _, err := Measure(t.Context(), record, from, Patient{}); err == nil {
			t.Errorf("a stretch from %v s was measured", from)
		}
	}
}

func TestCorrectedLeavesTheOriginal(t *testing.T) {
	ecg := mustMeasure(t, twelve(drawn(drawnBeat, 45)))
	before, bounds := ecg.Row(), ecg.Bounds
	bounds.QRS.End -= 15
	corrected, err := ecg.Corrected(bounds, Patient{Sex: Female})
	if err != nil {
		t.Fatal(err)
	}
	if corrected.QRS != ecg.QRS-15 || valueOf(t, corrected, "v5_j_height") > -3 || valueOf(t, corrected, "sex") != 1 {
		t.Errorf("QRS %v ms, J %v", corrected.QRS, valueOf(t, corrected, "v5_j_height"))
	}
	if diff := cmp.Diff(before, ecg.Row(), cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
	bounds.T.Onset = bounds.QRS.Onset
	if _, err := ecg.Corrected(bounds, Patient{}); err == nil {
		t.Error("a T wave within the QRS was accepted")
	}
}

func TestDamagedSignalsGiveSoundResults(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		rate := []float64{100, 257.5, 500, 1000}[random.IntN(4)]
		leads, _ := synth.Samples(synth.Config{
			Seed: seed, Seconds: 5, Rate: rate, Leads: synth.TwelveLeads()[:1+random.IntN(8)], Pattern: "NNV/L"[random.IntN(5):],
			HeartRate: 25 + 200*random.Float64(), Noise: 0.3 * math.Pow(random.Float64(), 3),
		})
		length := int(float64(len(leads[0])) * min(1, 2*math.Pow(random.Float64(), 2)))
		for l := range leads {
			damage := []float64{math.NaN(), 0, 1e6}[random.IntN(3)]
			leads[l] = leads[l][:length]
			for i := random.IntN(2*length + 1); i < length && random.IntN(500) > 0; i++ {
				leads[l][i] = damage
			}
		}
		ecg := mustMeasure(t, signal.FromSamples(rate, synth.TwelveLeads(), leads...))
		if err := ecg.Bounds.Check(); err != nil || slices.ContainsFunc(ecg.Row(), func(value float64) bool { return math.IsInf(value, 0) }) {
			t.Errorf("seed %d: bounds %v: %v; row %v", seed, ecg.Bounds, err, ecg.Row())
		}
	}
}

func TestPatientOf(t *testing.T) {
	for comments, want := range map[string]Patient{
		"Age: 60|Sex: Male|Dx: 426177001":                   {Age: 60, Sex: Male},
		"<age>: 71|<sex>: F|<diagnoses>:":                   {Age: 71, Sex: Female},
		"<age>: >89 <sex>: M <diagnoses>: stage: 3":         {Age: 89, Sex: Male},
		"69 M 1085 1629 x1|Aldomet":                         {Age: 69, Sex: Male},
		"-1 F 1085":                                         {Sex: Female},
		"AGE=6 months; gender=f":                            {Age: 0.5, Sex: Female},
		"height: 1,80 m, weight: 100 lbs":                   {Height: 180, Weight: 45.36},
		"Age: NaN|Sex: Unknown|dosage: 20|age: 300|age:inf": {},
		"Patient: MCH-023 F 02-MAY-1951 Ann":                {Age: 50, Sex: Female},
		"Patient: X X X X":                                  {},
		"Sex: M|Born: 1951-03-02":                           {Age: 51, Sex: Male},
		"Born: 2010-01-01":                                  {},
	} {
		got := PatientOf(&signal.Record{Comments: strings.Split(comments, "|"), Start: time.Date(2002, 3, 2, 9, 0, 0, 0, time.UTC), HasDate: true})
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
			t.Errorf("%s: %s", comments, diff)
		}
	}
}
