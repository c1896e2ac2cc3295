package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"ecgdesk/app/internal/userdir/userdirtest"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if cause == "" && err != nil || cause != "" && (err == nil || !strings.Contains(err.Error(), cause)) {
		t.Errorf("got %v, want %q", err, cause)
	}
}

func TestFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "out")
	wantError(t, Write(path, text("old")), "")
	wantError(t, Write(path, func(w io.Writer) error { return errors.Join(text("half")(w), errors.New("broken")) }), "broken")
	wantContent(t, path, "old")
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
	wantError(t, Write(filepath.Dir(path), text("")), "it is a folder")
	wantError(t, Write(filepath.Join(path, "below"), text("")), "cannot write "+filepath.Join(path, "below"))
}

func TestOutputReplacesOnlyItsOwnUnchangedFiles(t *testing.T) {
	userdirtest.Isolate(t)
	path := filepath.Join(t.TempDir(), "out")
	wantError(t, Output{}.Write(path, text("first")), "")
	wantError(t, Output{}.Write(path, text("second")), "")
	wantError(t, Output{Inputs: []string{path}}.Write(path, text("third")), "is an input")

	wantError(t, Write(path, text("edited by hand")), "")
	wantError(t, Output{}.Check(path), "--force")
	wantError(t, Output{}.Write(path, text("third")), "--force")
	wantError(t, Output{}.Write(path, text("edited by hand")), "")
	wantError(t, Output{}.Write(path, text("third")), "--force")
	wantContent(t, path, "edited by hand")

	wantError(t, Output{Force: true}.Write(path, text("forced")), "")
	wantError(t, Output{}.Write(path, text("ours again")), "")
	wantContent(t, path, "ours again")
}
