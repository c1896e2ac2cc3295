package waves_test

import (
	"testing"

	"ecgdesk/signal/signaltest"
	"ecgdesk/signal/waves/internal/ludb"
)

func TestBoundariesOnLUDB(t *testing.T) {
	scores, err := ludb.Score(t.Context(), signaltest.Data(t, "ludb"))
	if err != nil {
		t.Fatal(err)
	}
	const p, qrs, tWave, onset, end = 0, 1, 2, 0, 2
	for _, want := range []struct {
		kind, point      int
		found, deviation float64
	}{{qrs, onset, 0.995, 12}, {qrs, end, 0.995, 13}, {p, onset, 0.95, 17}, {p, end, 0.95, 17}, {tWave, end, 0.96, 26}} {
		boundary := scores.All.Boundaries[want.kind][want.point]
		if mean, deviation := boundary.Spread(); !(boundary.Found() >= want.found && deviation <= want.deviation && mean*mean < 64) {
			t.Errorf("%s %s: found %.4f, error %.1f ± %.1f ms", ludb.Kinds[want.kind], ludb.Points[want.point], boundary.Found(), mean, deviation)
		}
	}
	if af := scores.Fibrillating; af.Records == 0 || 3*af.False[p] > af.Reported[qrs] {
		t.Errorf("%d false P waves before %d QRS complexes in AF or flutter", af.False[p], af.Reported[qrs])
	}
}
