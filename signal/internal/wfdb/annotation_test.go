package wfdb_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/internal/wfdb"
)

func encode(tb testing.TB, set signal.AnnotationSet, rate float64) string {
	tb.Helper()
	var out strings.Builder
	if err := wfdb.WriteAnnotations(&out, set, rate); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func decode(data string) (signal.AnnotationSet, error) {
	return wfdb.ReadAnnotations(strings.NewReader(data), "r.atr", 360, 360)
}

func wantSet(tb testing.TB, data string, want signal.AnnotationSet) {
	tb.Helper()
	got, err := decode(data)
	if err != nil {
		tb.Fatal(err)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		tb.Fatal(diff)
	}
}

var oddSet = signal.AnnotationSet{
	Definitions: []signal.CodeDefinition{{Code: 42, Symbol: "k", Meaning: "a kick"}, {Code: 55, Symbol: "z"}},
	Marks: []signal.Annotation{
		{Sample: 0, Code: signal.CodeNote, Note: "## time resolution: 1"},
		{Sample: 18, Code: signal.CodeRhythm, Note: "(AFIB\x00"},
		{Sample: 18, Code: signal.CodeNoise, Subtype: -1, Channel: 255, Number: -128},
		{Sample: 2000, Code: 42, Note: "\xFF\xFEodd"},
		{Sample: 1<<33 + 5, Code: 55},
	},
}

func TestOddFieldsSurvive(t *testing.T) { wantSet(t, encode(t, oddSet, 0), oddSet) }

func TestKnownBytes(t *testing.T) {
	const data = "\x12\x04" + "\x00\xEC\x01\x00\x00\x00" + "\x00\x14\x01\xF8\x03\xFCabc\x00" + "\x05\x04\x00\x00"
	want := signal.AnnotationSet{Marks: []signal.Annotation{
		{Sample: 18, Code: signal.CodeNormal},
		{Sample: 65554, Code: signal.CodeVentricular, Channel: 1, Note: "abc"},
		{Sample: 65559, Code: signal.CodeNormal, Channel: 1},
	}}
	if wantSet(t, data, want); encode(t, want, 0) != data {
		t.Errorf("wrote %q", encode(t, want, 0))
	}
}

func TestRandomSetsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		var set signal.AnnotationSet
		sample := -random.Int64N(2) * 50
		for range random.IntN(12) {
			sample += random.Int64N(1 << random.IntN(35))
			mark := signal.Annotation{Sample: sample, Code: signal.Code(1 + random.IntN(49))}
			if random.IntN(2) == 0 {
				note := make([]byte, random.IntN(signal.MaxNoteBytes+1))
				for i := range note {
					note[i] = byte(random.Uint32())
				}
				mark.Subtype, mark.Channel, mark.Number, mark.Note = int8(random.Uint32()), uint8(random.Uint32()), int8(random.Uint32()), string(note)
			}
			set.Marks = append(set.Marks, mark)
		}
		wantSet(t, encode(t, set, float64(360*random.IntN(2))), set)
	}
}

func TestTimeResolutionRescalesAndIsNoMark(t *testing.T) {
	data := encode(t, signal.AnnotationSet{Marks: []signal.Annotation{{Sample: 250, Code: 1}, {Sample: 501, Code: 5}}}, 250)
	wantSet(t, data, signal.AnnotationSet{Marks: []signal.Annotation{{Sample: 360, Code: 1}, {Sample: 721, Code: 5}}})
}

func TestEmptyAndUnfinishedFiles(t *testing.T) {
	wantSet(t, "", signal.AnnotationSet{})
	wantSet(t, "\x00\x00\x00\x00", signal.AnnotationSet{})
	for _, data := range []string{"\x12\x04\x20\x05", "\x12\x04\x20\x05\x01", "\x12\x04\x20\x05\x09\xFCab", "\x12\x04\x20\x05\x00\xEC\x00"} {
		set, err := decode(data)
		if err != nil || len(set.Marks) != 2 {
			t.Errorf("%q: %+v, %v", data, set, err)
		}
		filetest.WantWarning(t, set.Warnings, "r.atr", "no end marker")
	}
}

func TestHeadersAndSignalsAreRefused(t *testing.T) {
	noise := make([]byte, 5000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	files := []string{cleanHeader, "\xFF\xFEr\x00 \x001\x00 \x00", string(noise)}
	for _, baseline := range []float64{0, 300, 1024, -500} {
		wave := make([]int16, 3000)
		for i := range wave {
			wave[i] = int16(baseline + 100*math.Sin(float64(i)/20))
		}
		files = append(files, filetest.Int16s(wave...))
	}
	for i, data := range files {
		if _, err := decode(data); !errors.Is(err, wfdb.ErrNotAnnotations) {
			t.Errorf("file %d: %v", i, err)
		}
	}
}

func TestSteadyBeatsThatSpellTextAreStillLabels(t *testing.T) {
	var set signal.AnnotationSet
	for i := range int64(1000) {
		set.Marks = append(set.Marks, signal.Annotation{Sample: 305 * (i + 1), Code: signal.CodePaced})
	}
	wantSet(t, encode(t, set, 0), set)
}

func TestWhatCannotBeStoredIsRefused(t *testing.T) {
	for cause, mark := range map[string]signal.Annotation{
		"code 60": {Code: 60}, "256 bytes": {Code: 1, Note: strings.Repeat("x", 256)}, "outside": {Code: 1, Sample: math.MaxInt64},
	} {
		filetest.WantError(t, wfdb.WriteAnnotations(&strings.Builder{}, signal.AnnotationSet{Marks: []signal.Annotation{mark}}, 0), cause)
	}
}

// Whatever is read must survive being saved and read again.
func FuzzAnnotations(f *testing.F) {
	f.Add(encode(f, oddSet, 0))
	f.Add(encode(f, oddSet, 250))
	f.Add("\x12\x04\x20\x05")
	f.Fuzz(func(t *testing.T, data string) {
		set, err := decode(data)
		var saved strings.Builder
		if err != nil || wfdb.WriteAnnotations(&saved, set, 0) != nil {
			return
		}
		set.Warnings = nil
		wantSet(t, saved.String(), set)
	})
}
