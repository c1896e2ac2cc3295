package waves

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal"
	"ecgdesk/signal/synth"
)

// drawn is ten beats, one a second, of half sines with known boundaries.
type drawn struct {
	rate, gain, pr, qrs, qt float64
}

const drawnOnset = 0.5

func (d drawn) record() (*signal.Record, []int64) {
	samples := make([]float64, int(10.5*d.rate))
	arch := func(onset, length, height float64) {
		for i := int(onset*d.rate) + 1; i <= int((onset+length)*d.rate); i++ {
			samples[i] += d.gain * height * math.Sin(math.Pi*(float64(i)/d.rate-onset)/length)
		}
	}
	var beats []int64
	for second := range 10 {
		onset := float64(second) + drawnOnset
		arch(onset-d.pr, 0.1, 0.15)
		arch(onset, 0.6*d.qrs, 1)
		arch(onset+0.6*d.qrs, 0.4*d.qrs, -0.4)
		arch(onset+d.qt-0.18, 0.18, 0.3)
		beats = append(beats, int64((onset+0.3*d.qrs)*d.rate))
	}
	return signal.FromSamples(d.rate, nil, samples), beats
}

func mustDelineate(t testing.TB, record *signal.Record, beats []int64) []Beat {
	t.Helper()
	found, err := Delineate(t.Context(), record, record.ECGLeads(), beats, nil)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func generated(config synth.Config) (*signal.Record, []int64) {
	record := synth.Generate(config)
	return record, signal.Positions(signal.Beats(record.Marks))
}

func TestKnownBoundaries(t *testing.T) {
	for name, d := range map[string]drawn{
		"usual":    {500, 1, 0.16, 0.09, 0.40},
		"inverted": {500, -1, 0.16, 0.09, 0.40},
		"tiny":     {500, 0.001, 0.16, 0.09, 0.40},
		"128 Hz":   {128, 1, 0.16, 0.09, 0.40},
		"2000 Hz":  {2000, 1, 0.16, 0.09, 0.40},
		"short PR": {500, 1, 0.125, 0.09, 0.40},
		"long PR":  {500, 1, 0.32, 0.09, 0.40},
		"wide QRS": {500, 1, 0.16, 0.17, 0.46},
		"long QT":  {500, 1, 0.16, 0.09, 0.62},
		"short QT": {500, 1, 0.16, 0.09, 0.33},
	} {
		t.Run(name, func(t *testing.T) {
			record, beats := d.record()
			beat, onset := mustDelineate(t, record, beats)[5], 5+drawnOnset
			want := []float64{onset - d.pr, onset - d.pr + 0.1, onset, onset + d.qrs, onset + d.qt - 0.09, onset + d.qt}
			own := beat.Leads[0]
			got := []float64{own.P.Onset, own.P.End, own.QRS.Onset, own.QRS.End, own.T.Peak, own.T.End}
			if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 0.02)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestFibrillationHasNoPWaves(t *testing.T) {
	record, beats := generated(synth.Config{Seconds: 120, Noise: 0.01, AF: []synth.Interval{{From: 60, To: 120}}})
	var withP, all [2]float64
	for _, beat := range mustDelineate(t, record, beats) {
		half := int(beat.QRS.Onset / 60)
		if all[half]++; beat.P.Found() {
			withP[half]++
		}
	}
	if withP[0] < 0.95*all[0] || withP[1] > 0.1*all[1] {
		t.Errorf("P waves before %v of %v beats, in sinus rhythm and in AF", withP, all)
	}
}

func TestVentricularBeatsAreWide(t *testing.T) {
	record, beats := generated(synth.Config{Pattern: "NNV", Noise: 0.01, Wander: 0.3, Hum: 0.1})
	found := mustDelineate(t, record, beats)
	for i, beat := range signal.Beats(record.Marks)[:len(beats)-1] {
		width := found[i].QRS.End - found[i].QRS.Onset
		if (width > 0.125) != (beat.Class == signal.V) || !found[i].T.Found() {
			t.Errorf("beat %d, of class %v, is %.0f ms wide, with T %v", i, beat.Class, 1000*width, found[i].T)
		}
	}
}

func TestPacingSpikeIsNeitherPNorQRS(t *testing.T) {
	samples := make([]float64, 5000)
	var beats []int64
	for spike := 300; spike < 4700; spike += 400 {
		samples[spike], samples[spike+1] = 2, 2
		for i := range 80 {
			samples[spike+10+i] = -math.Sin(math.Pi * float64(i) / 80)
			samples[spike+140+i] = 0.4 * math.Sin(math.Pi*float64(i)/80)
		}
		beats = append(beats, int64(spike+50))
	}
	beat := mustDelineate(t, signal.FromSamples(500, nil, samples), beats)[5]
	if late := beat.QRS.Onset - 4.62; beat.P.Found() || math.Abs(late) > 0.015 {
		t.Errorf("got %+v", beat.Complex)
	}
}

func TestLeadThatIsOffHasNoWaves(t *testing.T) {
	for _, value := range []float64{0.3, math.NaN()} {
		leads, marks := synth.Samples(synth.Config{Seconds: 10})
		for i := range leads[1] {
			leads[1][i] = value
		}
		beat := mustDelineate(t, signal.FromSamples(360, nil, leads...), signal.Positions(signal.Beats(marks)))[4]
		if on := beat.Leads[0]; !on.P.Found() || !on.QRS.Found() || !on.T.Found() || beat.Leads[1] != (Complex{}) {
			t.Errorf("with a lead at %v: %+v", value, beat.Leads)
		}
	}
}

func TestPiecesDoNotShow(t *testing.T) {
	record, beats := generated(synth.Config{Seconds: 200, Pattern: "NNNVNNSN", Noise: 0.02, Wander: 0.2})
	cut, err := delineate(t.Context(), record, record.ECGLeads(), beats, 17, nil)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(mustDelineate(t, record, beats), cut); diff != "" {
		t.Error(diff)
	}
}

// Marks may be anywhere, on anything: noise, gaps, each other, or past the end.
func TestWavesAreInOrderWhateverTheMarks(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		leads, _ := synth.Samples(synth.Config{Seed: seed, Seconds: 6, HeartRate: 30 + 200*random.Float64(), Noise: random.Float64() * random.Float64()})
		for i := random.IntN(2000); i < len(leads[0]) && random.IntN(300) > 0; i++ {
			leads[0][i], leads[1][i] = math.NaN(), 0
		}
		beats := make([]int64, random.IntN(60))
		for i := range beats {
			beats[i] = random.Int64N(2400) - 100
		}
		slices.Sort(beats)
		for _, beat := range mustDelineate(t, signal.FromSamples(360, nil, leads...), beats) {
			for _, c := range append(beat.Leads, beat.Complex) {
				times := []float64{0}
				for _, wave := range []Wave{c.P, c.QRS, c.T} {
					if wave != (Wave{}) {
						times = append(times, wave.Onset, wave.Peak, wave.End)
					}
				}
				if !slices.IsSorted(append(times, 6)) {
					t.Fatalf("seed %d: %+v", seed, c)
				}
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	record, _ := generated(synth.Config{Seconds: 5})
	if _, err := Delineate(t.Context(), record, []int{0}, []int64{500, 100}, nil); err == nil {
		t.Error("beats out of order were accepted")
	}
	for _, leads := range [][]int{nil, {7}} {
		if _, err := Delineate(t.Context(), record, leads, []int64{100}, nil); err == nil {
			t.Errorf("leads %v were accepted", leads)
		}
	}
}

func BenchmarkDelineateHour(b *testing.B) {
	record, beats := generated(synth.Config{Seconds: 3600, Pattern: "NNNNV", Noise: 0.02})
	for b.Loop() {
		mustDelineate(b, record, beats)
	}
}
