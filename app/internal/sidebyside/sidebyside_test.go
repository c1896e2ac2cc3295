package sidebyside

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecgdesk/signal"
)

// marks puts one beat a letter a second apart at 100 Hz; a space is no beat.
func marks(letters string, shift int64) []signal.Annotation {
	var set []signal.Annotation
	for i, letter := range letters {
		if code, ok := signal.ParseCode(string(letter)); ok {
			set = append(set, signal.Annotation{Sample: 100*int64(i+1) + shift, Code: code})
		}
	}
	return set
}

func TestCompare(t *testing.T) {
	entries := []Entry{{Model: "a", Marks: marks("NVNN N", 0)}, {Model: "b", Marks: marks("NN N NV", 9)}}
	outcome := Compare(entries, marks("NVNSNN", 3), 100)
	want := [][]string{{"200", "2.000000", "V", "V", "N"}, {"300", "3.000000", "N", "N", ""}, {"709", "7.090000", "", "", "V"}}
	if diff := cmp.Diff(want, outcome.DifferenceTable("atr", 100).Cells); diff != "" {
		t.Error(diff)
	}
	if got := outcome.Standings[0].Disagreements; !slices.Equal(got, []int64{400, 503}) {
		t.Errorf("a disagrees with the reference at %v", got)
	}
	if got := outcome.Table().Cells[0][4]; got != "80.00" {
		t.Errorf("a's accuracy is %s%%", got)
	}

	alone := Compare(entries, nil, 100)
	if len(alone.Differences) != 3 || alone.Table().Cells[0][3] != "" || alone.Standings[0].Disagreements != nil {
		t.Errorf("without a baseline: %+v", alone)
	}
}
