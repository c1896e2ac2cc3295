package formats_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/signaltest"
)

func create(path string, fill func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(fill(file), file.Close())
}

// roundTrip writes an export under a name, and opens it and its labels.
func roundTrip(t *testing.T, export formats.Export, name string) (*signal.Record, []signal.Annotation) {
	t.Helper()
	export.Path, export.Annotator = filepath.Join(t.TempDir(), name), "atr"
	if _, err := export.Write(t.Context(), create, nil); err != nil {
		t.Fatal(err)
	}
	record := open(t, export.Path, formats.Options{})
	filetest.WantWarning(t, record.Warnings)
	var set signal.AnnotationSet
	for _, annotator := range formats.Annotators(record) {
		var err error
		if set, err = formats.ReadAnnotations(record, annotator); err != nil {
			t.Fatal(err)
		}
	}
	return record, set.Marks
}

func randomRecord(random *rand.Rand) *signal.Record {
	rate := []float64{360, 128, 512.508, 249.89, 1000, 20000}[random.IntN(6)]
	step, length := []float64{0.005, 1 / 2963.77, 0, 1e-6}[random.IntN(4)], 2000+random.IntN(3000)
	leads := make([][]float64, 1+random.IntN(3))
	for i := range leads {
		offset := float64(random.IntN(3) * 200)
		for range length {
			value := offset + random.NormFloat64()
			if step > 0 {
				value = math.Round(value/step) * step
			}
			if random.IntN(300) == 0 {
				value = math.NaN()
			}
			leads[i] = append(leads[i], value)
		}
	}
	record := signal.FromSamples(rate, []string{"ECG lead II", "=V5, left", "V"}, leads...)
	for i := range record.Leads {
		record.Leads[i].Step = step
	}
	record.Start, record.HasClock, record.HasDate = time.Date(2020, 2, 29, 23, 59, 58, random.IntN(2)*25e7, time.UTC), true, true
	return record
}

func randomMarks(random *rand.Rand, length int64) []signal.Annotation {
	codes, notes := append(signal.Codes(), 45), []string{"", "", "", "(AFIB", "N", "Müller, 2\nlines", "V [1 2 3]", "Recording ends"}
	marks := make([]signal.Annotation, random.IntN(60))
	for i := range marks {
		marks[i] = signal.Annotation{Sample: random.Int64N(length), Code: codes[random.IntN(len(codes))], Note: notes[random.IntN(len(notes))]}
		if random.IntN(4) == 0 {
			marks[i].Subtype, marks[i].Channel, marks[i].Number = -1, 255, 7
		}
	}
	signal.SortMarks(marks)
	return marks
}

func TestRandomRecordsRoundTripInEveryFormat(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 7))
		original := randomRecord(random)
		labels := signal.AnnotationSet{Marks: randomMarks(random, original.Length)}
		// EDF spreads about 9 mV over 16 bits, and CSV keeps seven digits of 400.
		for name, tolerance := range map[string]float64{"a b.hea": 1e-6, "r.edf": 1e-4, "r.bdf": 1e-6, "r.csv": 1e-4} {
			t.Run(fmt.Sprint(seed, name), func(t *testing.T) {
				record, marks := roundTrip(t, formats.Export{Record: original, Labels: &labels}, name)
				if math.Abs(record.Rate/original.Rate-1) > 1e-8 || record.Length != original.Length || name != "r.csv" && !record.Start.Equal(original.Start) {
					t.Fatalf("%d samples at %v Hz from %v, want %d at %v Hz", record.Length, record.Rate, record.Start, original.Length, original.Rate)
				}
				if !slices.Equal(marks, labels.Marks) {
					t.Errorf("marks %+v, want %+v", marks, labels.Marks)
				}
				wantSameLeads(t, record, original, tolerance)
			})
		}
	}
}

func wantSameLeads(t *testing.T, record, original *signal.Record, tolerance float64) {
	t.Helper()
	for i, want := range original.Leads {
		got, values := filetest.Lead(t, record, i), filetest.Lead(t, original, i)
		if at := filetest.Differ(got, values, tolerance); at >= 0 {
			t.Errorf("%s differs at sample %d of %d and %d", want.Name, at, len(got), len(values))
		}
		if lead := record.Leads[i]; lead.Name != want.Name || lead.Units != want.Units || math.Abs(lead.Rate/want.Rate-1) > 1e-8 {
			t.Errorf("lead %+v, want %+v", lead, want)
		}
	}
}

func TestRealRecordsAreWrittenWithoutLoss(t *testing.T) {
	for name, tolerances := range map[string][2]float64{
		"mitdb/207": {0, 1e-9}, "formats/wfdb/mixedsignals": {1e-9, 1e-3}, "formats/wfdb/041s/041s": {1e-9, 1e-3}, "formats/edf/bdfPlusC": {1e-8, 2e-5},
	} {
		original := open(t, signaltest.Data(t, name), formats.Options{})
		for i, written := range []string{"r.hea", "r.edf"} {
			record, _ := roundTrip(t, formats.Export{Record: original}, written)
			wantSameLeads(t, record, original, tolerances[i])
		}
	}
}

func TestBiosigReadsTheSameValuesFromOurEDF(t *testing.T) {
	tool, err := exec.LookPath("save2gdf")
	if err != nil {
		t.Skip("save2gdf, from biosig-tools, is not installed")
	}
	whole := open(t, signaltest.Data(t, "mitdb/200"), formats.Options{})
	original := formats.Excerpt(whole, signal.Span{Start: 1000, End: 1000 + 3600})
	written, _ := roundTrip(t, formats.Export{Record: original}, "r.edf")
	if out, err := exec.CommandContext(t.Context(), tool, "-CSV", written.Path, written.Path+".txt").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	wantSameLeads(t, open(t, written.Path+".txt", formats.Options{Rate: 360}), original, 1e-9)
}

func TestARangeKeepsItsClockAndTheRhythmInForce(t *testing.T) {
	original := signal.FromSamples(100, []string{"I", "II"}, make([]float64, 6), []float64{0, 1, 2, 3, 4, 5})
	original.HasClock, original.Comments = true, []string{"Ann\nr.dat 16"}
	labels := signal.AnnotationSet{Marks: []signal.Annotation{
		{Code: signal.CodeRhythm, Note: "(N"}, {Sample: 1, Code: signal.CodeRhythm, Note: "(AFIB"}, {Sample: 1, Code: signal.CodeNormal},
		{Sample: 3, Code: signal.CodeNote, Note: "Ann coughs"}, {Sample: 4, Code: signal.CodeVentricular}, {Sample: 5, Code: signal.CodeNormal},
	}}
	export := formats.Export{Record: original, Span: signal.Span{Start: 2, End: 5}, Leads: []int{1}, Labels: &labels}
	record, marks := roundTrip(t, export, "r")
	filetest.WantLead(t, record, 0, 2, 3, 4)
	if record.Start.Nanosecond() != 2e7 || len(marks) != 3 || !slices.Equal(record.Comments, []string{"Ann r.dat 16"}) {
		t.Errorf("%+v, %+v", record, marks)
	}
	export.Anonymous = true
	record, marks = roundTrip(t, export, "r")
	if want := []signal.Annotation{{Code: signal.CodeRhythm, Note: "(AFIB"}, {Sample: 2, Code: signal.CodeVentricular}}; !slices.Equal(marks, want) || len(record.Comments) > 0 {
		t.Errorf("%+v, %q", marks, record.Comments)
	}
}

func TestLabelsKeepTheirTimesWhereFramesAreCoarse(t *testing.T) {
	folder := filetest.Files{"r.hea": "r 2 1\nr.dat 16x100 1\nr.dat 16 1/%\n", "r.dat": string(make([]byte, 404)), "r.atr": "\x01\x04\x00\x00"}.Write(t)
	original := open(t, filepath.Join(folder, "r"), formats.Options{})
	labels, err := formats.ReadAnnotations(original, "atr")
	if err != nil || labels.Marks[0].Sample != 100 {
		t.Fatal(labels, err)
	}
	labels.Marks[0].Sample = 137
	if _, marks := roundTrip(t, formats.Export{Record: original, Labels: &labels}, "r.hea"); !slices.Equal(marks, labels.Marks) {
		t.Error(marks)
	}
}

func TestAPartThatIsNotTheRecordsIsRefused(t *testing.T) {
	record := signal.FromSamples(250, nil, []float64{1, 2, 3})
	for cause, export := range map[string]formats.Export{
		"no lead 1": {Leads: []int{1}}, "samples 2 to 1": {Span: signal.Span{Start: 2, End: 1}}, "samples 0 to 4": {Span: signal.Span{End: 4}},
	} {
		export.Record, export.Path = record, "r.edf"
		_, err := export.Write(t.Context(), nil, nil)
		filetest.WantError(t, err, "r.edf", cause)
	}
}

func BenchmarkWrite(b *testing.B) {
	record := open(b, signaltest.Data(b, "mitdb/100"), formats.Options{})
	for _, name := range []string{"r.hea", "r.edf", "r.csv"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				discard := func(_ string, fill func(io.Writer) error) error { return fill(io.Discard) }
				if _, err := (formats.Export{Record: record, Path: name}).Write(b.Context(), discard, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
