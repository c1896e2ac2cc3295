package chooser_test

import (
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/uitest"
)

func TestClicksAndKeysLeadToAPath(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"z/B.csv", "z/a.csv", "z/.hidden.csv", "z/0.pdf", "a.csv"} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil || os.WriteFile(path, nil, 0o600) != nil {
			t.Fatal("cannot write ", path)
		}
	}
	t.Chdir(root)
	w, got := uitest.New(t), ""
	chosen := func(path string) { got = path }
	want := func(name string) {
		t.Helper()
		if got != filepath.Join(root, name) {
			t.Fatalf("chose %q, want %s; the window shows %q", got, name, w.Texts())
		}
	}

	// The folder is listed first, and the suggested name goes along into it.
	w.ChooseSave(host.Save{Name: "new", Extensions: []string{".csv"}}, chosen)
	uitest.Find[*kit.List](w).Select(0)
	if w.Expect("a.csv", "B.csv"); w.Shows("0.pdf") || w.Shows("hidden") {
		t.Errorf("the list is %q", w.Texts())
	}
	w.Keys("Enter")
	want("z/new.csv")

	w.ChooseFile("", chosen)
	for _, key := range []fyne.KeyName{fyne.KeyDown, fyne.KeyReturn} {
		uitest.Find[*kit.Entry](w).TypedKey(&fyne.KeyEvent{Name: key})
	}
	rows := uitest.Find[*kit.List](w)
	rows.Select(2)
	want("z/new.csv")
	rows.Select(2)
	want("z/B.csv")
}
