package journal

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/userdir"
)

const (
	extension = ".journal"
	// pointerFile, in the record's data folder, names a journal saved elsewhere.
	pointerFile    = "location"
	pointerVersion = "ecgdesk-location 1\n"
)

// places are where a record's journal can be. Any of them may be empty.
type places struct {
	beside string
	// inData serves a record whose folder cannot take the journal.
	inData string
}

func placesFor(identity header) places {
	var found places
	if identity.Path != "" {
		found.beside = filepath.Join(filepath.Dir(identity.Path), identity.Record+extension)
	}
	if data, err := userdir.Data(); err == nil {
		folder := identity.Record + "-" + shortHash(identity.Path)
		found.inData = filepath.Join(data, "reviews", folder, shortHash(identity.Checksum), identity.Record+extension)
	}
	return found
}

func shortHash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:5])
}

// gone reports whether a journal's folder has been moved or removed. It is not
// made anew, since the record would never be found there again.
func (p places) gone(path string) bool { return path != p.inData && !exists(filepath.Dir(path)) }

func (p places) pointer() string { return filepath.Join(filepath.Dir(p.inData), pointerFile) }

// pointed returns the journal that was last saved elsewhere, or "".
func (p places) pointed() string {
	if p.inData == "" {
		return ""
	}
	text, _ := os.ReadFile(p.pointer())
	if path, isPointer := strings.CutPrefix(string(text), pointerVersion); isPointer {
		return path
	}
	return ""
}

// point may fail with the disk that forced the move. The user then opens the
// journal by hand.
func (p places) point(path string) {
	if p.inData != "" && path != p.inData && path != p.beside {
		_ = safefile.Write(p.pointer(), func(w io.Writer) error {
			_, err := io.WriteString(w, pointerVersion+path)
			return err
		})
	}
}

// relatives returns the data folder's journals for records of this name: at
// other paths, or with other samples.
func (p places) relatives() []string {
	if p.inData == "" {
		return nil
	}
	own := filepath.Dir(filepath.Dir(p.inData))
	name := filepath.Base(p.inData)
	var found []string
	folders, _ := os.ReadDir(filepath.Dir(own))
	for _, folder := range folders {
		if !strings.HasPrefix(folder.Name(), strings.TrimSuffix(name, extension)+"-") {
			continue
		}
		parent := filepath.Join(filepath.Dir(own), folder.Name())
		contents, _ := os.ReadDir(parent)
		for _, content := range contents {
			if path := filepath.Join(parent, content.Name(), name); path != p.inData && exists(path) {
				found = append(found, path)
			}
		}
	}
	return found
}

func labelsPath(journalPath, annotator string) string {
	return strings.TrimSuffix(journalPath, filepath.Ext(journalPath)) + "." + annotator
}

// freeAnnotator returns a name under which no file lies beside the journal yet.
func freeAnnotator(journalPath string) string {
	name := Annotator
	for n := 2; exists(labelsPath(journalPath, name)); n++ {
		name = Annotator + strconv.Itoa(n)
	}
	return name
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// markedReadOnly holds even for root, who could write there regardless. Windows
// sets the flag on ordinary folders, so there the attempt decides.
func markedReadOnly(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().Perm()&0o222 == 0 && (runtime.GOOS != "windows" || !info.IsDir())
}

// refusesFiles reports whether a folder is another user's, or on a read-only
// disk. Only trying tells: its mode may allow writing, and a lock in it can be taken.
func refusesFiles(folder string) bool {
	file, err := os.CreateTemp(folder, ".ecgdesk-*.tmp")
	if err == nil {
		_, _ = file.Close(), os.Remove(file.Name())
	}
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
}

// keepCopy saves a file under a free name before it is written over, unless such a copy is there.
func keepCopy(path string) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, safefile.Cause(err))
	}
	kept := path + "-kept"
	for n := 2; exists(kept); n++ {
		if copied, err := os.ReadFile(kept); err == nil && bytes.Equal(copied, text) {
			return nil
		}
		kept = path + "-kept" + strconv.Itoa(n)
	}
	return writeBytes(kept, text)
}

func writeBytes(path string, text []byte) error {
	return safefile.Write(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
