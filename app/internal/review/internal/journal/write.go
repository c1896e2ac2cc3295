package journal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// writeText puts every entry on disk. Its caller holds disk, as do those of
// the other functions that write.
func (j *Journal) writeText() error {
	j.mu.Lock()
	if j.saved == len(j.text) {
		j.mu.Unlock()
		return nil
	}
	if refusal := j.claim(); j.lock == nil {
		defer j.mu.Unlock()
		j.failure = cmp.Or(refusal, j.failure)
		return j.failure
	}
	path, text, saved := j.path, j.text, j.saved
	j.mu.Unlock()

	var err error
	if j.stillInPlace(path, saved) {
		err = j.appendText(path, text[saved:])
	} else {
		err = j.writeWhole(path, text)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.failure = err; err == nil {
		j.saved = len(text)
	}
	return err
}

// stillInPlace notices a journal that was deleted or replaced while open, to
// which appending would succeed and save nothing.
func (j *Journal) stillInPlace(path string, size int) bool {
	if j.file == nil {
		return false
	}
	open, openErr := j.file.Stat()
	named, namedErr := os.Stat(path)
	j.owned = openErr == nil && namedErr == nil && os.SameFile(open, named) && named.Size() == int64(size)
	return j.owned
}

func (j *Journal) appendText(path string, added []byte) error {
	_, err := j.file.Write(added)
	if err == nil {
		err = j.file.Sync()
	}
	if err != nil {
		// What reached the disk is now unknown, so the next try writes it all.
		j.closeFile()
		return fmt.Errorf("cannot write %s: %w", path, safefile.Cause(err))
	}
	return nil
}

func (j *Journal) writeWhole(path string, text []byte) error {
	j.closeFile()
	if err := j.own(path, text); err != nil {
		return err
	}
	if err := writeBytes(path, text); err != nil {
		return err
	}
	j.places.point(path)
	// Without the handle, the next entry writes the whole journal again.
	j.file, _ = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return nil
}

// own copies aside a file at path that holds anything that text does not, and
// its labels file, which may be the only record of the later edits.
func (j *Journal) own(path string, text []byte) error {
	if j.owned {
		return nil
	}
	if old, err := os.ReadFile(path); exists(path) && (err != nil || !bytes.HasPrefix(text, old)) {
		if err := errors.Join(keepCopy(path), keepCopy(labelsPath(path, j.header.Annotator))); err != nil {
			return err
		}
	}
	j.owned = true
	return nil
}

// writeAll also writes the labels file. That failing loses nothing, so it only
// shows in Status.
func (j *Journal) writeAll() error {
	j.mu.Lock()
	labels := j.labels
	j.mu.Unlock()
	if err := j.writeText(); err != nil || labels == nil {
		return err
	}
	j.mu.Lock()
	path, text := j.path, j.text[:j.saved]
	j.mu.Unlock()

	var err error
	if !j.owned && sizeOf(path) != int64(len(text)) {
		err = j.writeWhole(path, text)
	}
	if err == nil {
		err = writeLabels(labelsPath(path, j.header.Annotator), j.record, *labels)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.labelsErr, j.written = err, labels
	if err == nil && j.labels == labels {
		j.labels = nil
	}
	return nil
}

func writeLabels(path string, record *signal.Record, labels signal.AnnotationSet) error {
	var encoded bytes.Buffer
	if err := formats.WriteAnnotations(&encoded, record, labels); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, encoded.Bytes()) {
		return nil
	}
	return writeBytes(path, encoded.Bytes())
}

func (j *Journal) closeFile() {
	if j.file != nil {
		_ = j.file.Close()
		j.file = nil
	}
}

// MoveTo writes the whole journal and the labels into another folder, and goes
// on saving there. It replaces nothing but an earlier state of this journal.
func (j *Journal) MoveTo(folder string) error {
	j.disk.Lock()
	defer j.disk.Unlock()
	path, err := filepath.Abs(filepath.Join(folder, j.header.Record+extension))
	if err == nil {
		err = j.switchTo(path)
	}
	if err != nil {
		return err
	}
	return j.writeAll()
}

func (j *Journal) switchTo(path string) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	switch {
	case len(j.text) == 0:
		return errors.New("there are no edits to save yet")
	case errors.Is(j.refusal, errClosed):
		return errClosed
	case path == j.path:
		return nil
	}
	old, err := os.ReadFile(path)
	if exists(path) && (err != nil || !bytes.HasPrefix(j.text, old)) || !exists(path) && exists(labelsPath(path, j.header.Annotator)) {
		return fmt.Errorf("%s already holds other edits of %s; choose another folder", filepath.Dir(path), j.header.Record)
	}
	lock, err := tryLock(path)
	if lock == nil {
		return cmp.Or(err, busyError(path))
	}
	j.closeFile()
	j.unlock()
	j.lock, j.path, j.saved, j.owned = lock, path, 0, false
	j.refusal, j.busy, j.labels = nil, nil, cmp.Or(j.labels, j.written)
	return nil
}
