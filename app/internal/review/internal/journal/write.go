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
	if j.places.gone(path) {
		return fmt.Errorf("cannot write %s: its folder has been moved or removed", path)
	}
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

// writeAll also writes the labels file, and the journal anew if it is damaged
// or gone. Neither holds an edit that was never saved, so their failure only
// shows in Status.
func (j *Journal) writeAll() error {
	j.mu.Lock()
	labels := j.labels
	j.mu.Unlock()
	if err := j.writeText(); err != nil {
		return err
	}
	j.mu.Lock()
	path, text, held := j.path, j.text[:j.saved], j.lock != nil
	j.mu.Unlock()
	if !held {
		return nil
	}

	var err error
	if sizeOf(path) != int64(len(text)) {
		j.owned = false
		err = j.writeWhole(path, text)
	}
	if err == nil && labels != nil {
		err = j.writeLabels(labelsPath(path, j.header.Annotator), *labels)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.labelsErr, j.written = err, cmp.Or(labels, j.written)
	if err == nil && j.labels == labels {
		j.labels = nil
	}
	return nil
}

// writeLabels first copies aside a file that this journal does not account for,
// which may be all that is left of someone's edits.
func (j *Journal) writeLabels(path string, labels signal.AnnotationSet) error {
	encoded, err := j.encode(labels)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	if old, _ := os.ReadFile(path); !bytes.Equal(old, encoded) {
		if !bytes.Equal(old, j.knownLabels) {
			err = keepCopy(path)
		}
		if err == nil {
			err = writeBytes(path, encoded)
		}
	}
	if err == nil {
		j.knownLabels = encoded
	}
	return err
}

func (j *Journal) encode(labels signal.AnnotationSet) ([]byte, error) {
	var encoded bytes.Buffer
	err := formats.WriteAnnotations(&encoded, j.record, labels)
	return encoded.Bytes(), err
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
	if j.holdsLockOf(path) {
		j.unlock()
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
