package settings

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func fileWith(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "settings.json")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestVersionOneOpensAndTwoWindowsKeepEachOthersChoices(t *testing.T) {
	path := fileWith(t, `{"version":1,"values":{"recent":["a.hea"],"speed":"fast"}}`)
	first, second := Open(path), Open(path)
	first.SetFloat("gain", 20)
	second.SetString("model", "dwt-svm")
	if err := errors.Join(first.Save(), second.Save()); err != nil {
		t.Fatal(err)
	}
	got := Open(path)
	if got.FloatWithFallback("gain", 10) != 20 || got.String("model") != "dwt-svm" ||
		!slices.Equal(got.StringList("recent"), []string{"a.hea"}) || got.FloatWithFallback("speed", 25) != 25 {
		t.Errorf("got %s", got.all)
	}
}

func TestDamagedFileIsReplacedAndNewerOneIsNot(t *testing.T) {
	for text, want := range map[string]bool{"": true, `{"version":1,"val`: true, `{"version":2,"values":[]}`: false} {
		path := fileWith(t, text)
		store := Open(path)
		store.SetBool("mono", true)
		if err := store.Save(); err != nil || Open(path).Bool("mono") != want {
			t.Errorf("%q: %v", text, err)
		}
	}
}
