//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestNewFilesObeyTheUmaskAndOldOnesKeepTheirMode(t *testing.T) {
	folder := t.TempDir()
	defer syscall.Umask(syscall.Umask(0))
	for _, step := range []struct {
		name  string
		umask int
		want  fs.FileMode
	}{{"private", 0o077, 0o600}, {"shared", 0o002, 0o664}, {"private", 0o002, 0o600}} {
		path := filepath.Join(folder, step.name)
		syscall.Umask(step.umask)
		wantError(t, Write(path, text("report")), "")
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != step.want {
			t.Errorf("%s under umask %03o: %v, %v; want %v", step.name, step.umask, info.Mode(), err, step.want)
		}
	}
}
