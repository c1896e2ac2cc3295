package accuracy

import (
	"io"
	"slices"
	"strings"
	"testing"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/signal"
	"ecgdesk/signal/signaltest"
)

func newBench(t *testing.T) *bench {
	t.Helper()
	model, err := analysis.Load(analysis.DefaultModel)
	if err != nil {
		t.Fatal(err)
	}
	return &bench{ctx: t.Context(), out: io.Discard, data: signaltest.Data(t, ""), model: model}
}

func atLeast(t *testing.T, name string, tally agreement.Tally, c signal.Class, sensitivity, predictivity float64) {
	t.Helper()
	if !(100*tally.Sensitivity(c) >= sensitivity && 100*tally.Predictivity(c) >= predictivity) {
		t.Errorf("%s: %v is %s, below %v / %v", name, c, class(tally, c), sensitivity, predictivity)
	}
}

// The floors lie a little under the figures of docs/accuracy.md. They catch a
// break; nothing may be chosen by them.
func TestFloorsOnNewPatients(t *testing.T) {
	b := newBench(t)
	for _, item := range b.model.File.Training {
		if slices.Contains(slices.Concat(mitdb.DS2(), mitdb.PacedTest()), item.Name) {
			t.Fatalf("the model was trained on %s", item.Name)
		}
	}
	kinds, err := b.measure(b.mitdb(mitdb.DS2()), func(_ int, record labelled) ([]agreement.Tally, error) {
		return b.rehearse(record, b.model, []int{0, 10})
	})
	if err != nil {
		t.Fatal(err)
	}
	alone, helped := kinds[0].total(), kinds[1].total()
	atLeast(t, "DS2", alone, signal.V, 98, 95)
	atLeast(t, "DS2", alone, signal.S, 82, 80)
	atLeast(t, "DS2 without "+mitdb.MostS, kinds[0].total(mitdb.MostS), signal.S, 35, 38)
	atLeast(t, "ten answers", helped, signal.V, 97, 98)
	atLeast(t, "ten answers", helped, signal.S, 88, 93)
	if alone.Kappa() < 0.89 || min(alone.QRSSensitivity(), alone.QRSPredictivity()) < 0.9985 {
		t.Errorf("kappa is %s and QRS %s", kappa(alone), found(alone))
	}
	paced, err := b.analyse(b.mitdb(mitdb.PacedTest()), b.model)
	if err != nil {
		t.Fatal(err)
	}
	atLeast(t, "paced records", paced.total(), signal.Q, 80, 99)
}

func TestFloorsOnTwelveLeadStrips(t *testing.T) {
	counts, err := newBench(t).countStrips()
	if err != nil {
		t.Fatal(err)
	}
	for kind, class := range []signal.Class{signal.Q, signal.V, signal.S} {
		if c := counts[kind]; c.strips == 0 || c.with[class] < c.strips*85/100 {
			t.Errorf("%s: %d of %d strips have a %v label", stripKinds[kind].name, c.with[class], c.strips, class)
		}
	}
	block, other := counts[kindOf("'CRBBB'")], counts[kindOf("")]
	if block.with[signal.Q] > 0 || other.with[signal.V]*50 > other.strips || other.with[signal.S]*25 > other.strips {
		t.Errorf("too many false labels: %+v with bundle branch block, %+v among the rest", block, other)
	}
}

func TestUnknownPartIsRefused(t *testing.T) {
	if err := Print(t.Context(), io.Discard, "", []string{"ds3"}); err == nil || !strings.Contains(err.Error(), "cross-validation") {
		t.Errorf("got %v", err)
	}
}
