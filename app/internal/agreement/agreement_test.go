package agreement

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"ecgdesk/signal"
)

// marks reads text such as "N@100 V@400". The symbol X starts an unreadable stretch.
func marks(text string) []signal.Annotation {
	var list []signal.Annotation
	for _, word := range strings.Fields(text) {
		symbol, at, _ := strings.Cut(word, "@")
		mark := signal.Annotation{Code: signal.CodeNoise, Subtype: -1}
		if code, ok := signal.ParseCode(symbol); ok {
			mark = signal.Annotation{Code: code}
		}
		mark.Sample, _ = strconv.ParseInt(at, 10, 64)
		list = append(list, mark)
	}
	return list
}

func letters(result Result) string {
	var words []string
	for _, pair := range result.Pairs {
		words = append(words, pair.Reference.String()+pair.Test.String())
	}
	return strings.Join(words, " ")
}

func TestCompare(t *testing.T) {
	for _, c := range []struct{ name, reference, test, want string }{
		{"nothing", "", "", ""},
		{"150 ms is inside the window", "N@100 N@500", "N@154 N@555", "NN NO ON"},
		{"the nearer beat wins", "V@100", "N@60 V@110", "ON VV"},
		{"a rival with its own partner does not", "N@100 V@150", "N@60 V@135", "NN VV"},
		{"marks that are not beats", "+@10 L@100 x@300 j@500", "N@100 ~@200 S@500", "NN NS"},
		{"flutter", "N@100 [@200 !@300 V@350 ]@600 N@700", "N@100 V@300 V@500 N@700", "NN NN"},
		{"unreadable stretches", "N@100 X@300 ~@600 N@900", "X@10 ~@200 V@400", "NX XV NO"},
		{"two beats on one sample", "N@100 V@100", "N@100 V@100", "NN VV"},
	} {
		if got := letters(Compare(marks(c.reference), marks(c.test), 360)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestCompareEC57(t *testing.T) {
	for _, c := range []struct{ name, reference, test, want string }{
		{"the first five minutes are skipped", "V@100 j@30100", "N@100 N@30100", "SN"},
		{"a test beat just before the start", "V@30005 N@30100", "V@29995 N@30100", "VV NN"},
		{"a reference beat just before the start", "V@29995 N@30100", "V@30005 N@30100", "NN"},
		{"the test's own flutter", "N@30100 N@30200", "[@30050 N@30100 ]@30150 N@30200", "NO NN"},
		{"a lone unreadable mark", "N@30100 X@30500 N@30900", "N@30100 V@30200 N@30900", "NN XV NN"},
		{"past the record's end", "N@30100 N@50000", "N@30100 N@50000", "NN"},
	} {
		if got := letters(CompareEC57(marks(c.reference), marks(c.test), 100, 40000)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestFiguresFollowEC57(t *testing.T) {
	tally := Tally{
		{80, 1, 2, 0, 0, 3, 0},
		{1, 6, 1, 0, 0, 0, 0},
		{0, 0, 9, 0, 0, 0, 1},
		{0, 1, 5, 0, 0, 0, 0},
		{0, 7, 7, 0, 0, 0, 0},
		{1, 0, 2, 0, 0},
		{0, 0, 1, 0, 0},
	}
	got := []float64{tally.Sensitivity(signal.V), tally.Predictivity(signal.V), tally.Predictivity(signal.S),
		tally.Specificity(signal.V), tally.QRSSensitivity(), tally.QRSPredictivity(), tally.Accuracy()}
	want := []float64{9. / 10, 9. / 15, 6. / 8, 97. / 103, 120. / 124, 120. / 124, 95. / 120}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !math.IsNaN(tally.Predictivity(signal.F)) {
		t.Error("a class that was never given has a predictivity")
	}
}

func TestReportJSON(t *testing.T) {
	text, err := json.Marshal(Compare(marks("N@100 N@400"), marks("N@100"), 360).Tally.Report("r"))
	if err != nil {
		t.Fatal(err)
	}
	const absent, empty = `{"se":null,"ppv":null,"sp":1}`, `[0,0,0,0,0,0,0]`
	want := `{"record":"r","qrs":{"se":0.5,"ppv":1},"classes":{"N":{"se":0.5,"ppv":1,"sp":null},"S":` + absent +
		`,"V":` + absent + `,"F":` + absent + `,"Q":` + absent + `},"accuracy":1,"kappa":null,"matrix":{"N":[1,0,0,0,0,1,0],"S":` +
		empty + `,"V":` + empty + `,"F":` + empty + `,"Q":` + empty + `,"O":[0,0,0,0,0],"X":[0,0,0,0,0]}}`
	if diff := cmp.Diff(want, string(text)); diff != "" {
		t.Error(diff)
	}
}

func TestEveryBeatIsCountedOnce(t *testing.T) {
	beats := rapid.Custom(func(t *rapid.T) []signal.Annotation {
		var list []signal.Annotation
		var at int64
		for _, step := range rapid.SliceOf(rapid.Int64Range(0, 200)).Draw(t, "steps") {
			at += step
			list = append(list, signal.Annotation{Sample: at, Code: signal.Class(step % signal.ClassCount).Code()})
		}
		return list
	})
	rapid.Check(t, func(t *rapid.T) {
		reference, test := beats.Draw(t, "reference"), beats.Draw(t, "test")
		result := Compare(reference, test, 360)
		if tally := result.Tally; tally.Paired()+tally.Missed() != len(reference) || tally.Paired()+tally.Extra() != len(test) {
			t.Fatalf("%d and %d beats gave %v", len(reference), len(test), tally)
		}
		for _, pair := range result.Pairs {
			if distance(pair.ReferenceSample, pair.TestSample) > 54 {
				t.Fatalf("%v is no pair", pair)
			}
		}
		if self := Compare(test, test, 360).Tally; len(test) > 0 && (self.Accuracy() != 1 || self.Paired() != len(test)) {
			t.Fatalf("a set against itself gave %v", self)
		}
	})
}

func BenchmarkCompare100000(b *testing.B) {
	reference, test := make([]signal.Annotation, 100_000), make([]signal.Annotation, 100_000)
	for i := range reference {
		reference[i] = signal.Annotation{Sample: int64(i) * 300, Code: signal.CodeNormal}
		test[i] = signal.Annotation{Sample: int64(i*300 + i%61), Code: signal.Class(i % 3).Code()}
	}
	for b.Loop() {
		Compare(reference, test, 360)
	}
}

func TestAKappaThatRoundsToZeroHasNoSign(t *testing.T) {
	for kappa, want := range map[Share]string{-0.0004: "0.000", -0.0006: "-0.001", 0.9194: "0.919"} {
		if got := kappa.Decimal(3); got != want {
			t.Errorf("%v prints as %s, want %s", float64(kappa), got, want)
		}
	}
}
