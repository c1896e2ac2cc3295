package folder

import (
	"os"
	"path/filepath"
	"testing"
)

func folderOf(t *testing.T, names ...string) string {
	t.Helper()
	folder := t.TempDir()
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("r 0 360\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestNeighbours(t *testing.T) {
	folder := folderOf(t, "a.hea", "c.hea", "e.hea", "d.atr")
	step := func(name string, number int) Step { return Step{filepath.Join(folder, name), number, 3} }
	for from, want := range map[string][2]Step{
		"a.hea": {{Count: 3}, step("c.hea", 2)},
		"c.hea": {step("a.hea", 1), step("e.hea", 3)},
		"d.hea": {step("c.hea", 2), step("e.hea", 3)}, // gone since it was opened
		"e.hea": {step("c.hea", 2), {Count: 3}},
	} {
		for i, backwards := range []bool{true, false} {
			if got, err := Neighbour(filepath.Join(folder, from), backwards); err != nil || got != want[i] {
				t.Errorf("from %s, backwards %t: %+v, %v", from, backwards, got, err)
			}
		}
	}
}
