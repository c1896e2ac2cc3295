package journal

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"ecgdesk/app/internal/safefile"
)

// The lock has a file of its own, because a journal is replaced by renaming.
func lockPath(journalPath string) string {
	return filepath.Join(filepath.Dir(journalPath), "."+filepath.Base(journalPath)+".lock")
}

// tryLock returns a nil lock and no error if another window holds it.
func tryLock(journalPath string) (*flock.Flock, error) {
	lock := flock.New(lockPath(journalPath), flock.SetPermissions(0o666))
	held := false
	err := os.MkdirAll(filepath.Dir(journalPath), 0o777)
	if err == nil {
		held, err = lock.TryLock()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", journalPath, safefile.Cause(err))
	}
	if !held {
		return nil, nil
	}
	return lock, nil
}

func busyError(path string) error {
	return fmt.Errorf("another window is editing this record (%s); close that one, then open the record again", path)
}

// probe returns an error if another window holds any place of this journal.
func (j *Journal) probe() error {
	for path := range j.sizes {
		if !exists(lockPath(path)) || slices.Contains(j.foreign, path) {
			continue
		}
		lock, err := tryLock(path)
		if lock != nil {
			_ = lock.Close()
		} else if err == nil {
			return busyError(path)
		}
	}
	return nil
}

func (j *Journal) mayWrite(path string) bool {
	if path == "" || slices.Contains(j.foreign, path) || j.places.gone(path) {
		return false
	}
	folder := filepath.Dir(path)
	return !markedReadOnly(folder) && !markedReadOnly(path) && !refusesFiles(folder)
}

// claim takes the first place that can be written. Its error is a reason to
// refuse edits. When no place can be written it sets failure and returns nil,
// so that the edits are kept in memory. The caller holds mu.
func (j *Journal) claim() error {
	if j.refusal != nil || j.lock != nil {
		return j.refusal
	}
	if j.busy = j.probe(); j.busy != nil {
		return j.busy
	}
	choices := []string{j.places.beside, j.places.inData}
	if j.path != "" {
		choices = []string{j.path, j.places.inData}
	}
	j.failure = fmt.Errorf("there is no folder in which the edits of %s can be saved", j.header.Record)
	for _, path := range choices {
		if !j.mayWrite(path) {
			continue
		}
		lock, err := tryLock(path)
		if err != nil {
			j.failure = err
			continue
		}
		if j.failure = nil; lock == nil {
			j.busy = busyError(path)
			return j.busy
		}
		if j.refusal = j.checkUnchanged(); j.refusal != nil {
			_ = lock.Close()
			return j.refusal
		}
		j.lock, j.path = lock, path
		return nil
	}
	return nil
}

func (j *Journal) checkUnchanged() error {
	for path, size := range j.sizes {
		if sizeOf(path) != size && !slices.Contains(j.foreign, path) {
			return fmt.Errorf("another window has edited this record since it was opened here (%s); open it again", path)
		}
	}
	return nil
}

// holdsLockOf recognises its own lock in a folder that has been renamed.
func (j *Journal) holdsLockOf(path string) bool {
	if j.lock == nil {
		return false
	}
	held, heldErr := j.lock.Stat()
	named, namedErr := os.Stat(lockPath(path))
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

func (j *Journal) unlock() {
	if j.lock != nil {
		_ = j.lock.Close()
		j.lock = nil
	}
}
