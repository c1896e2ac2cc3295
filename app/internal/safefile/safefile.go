// Package safefile writes files so that a failure or a crash leaves either the
// old content or the new, and never a part of either.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// New files and folders get these modes, less the user's umask.
const (
	folderMode = 0o777
	fileMode   = 0o666
)

// Write fills a temporary file beside path, syncs it and renames it to path.
// It creates the folder if need be. An error of fill is returned as it is,
// unless it came from the disk.
func Write(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is a folder or a device; name a file", path)
	}
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, folderMode); err != nil {
		return cannotWrite(path, err)
	}
	// os.CreateTemp would ignore the umask.
	file, err := os.OpenFile(filepath.Join(folder, ".ecgdesk-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // Memory cards and network drives may have no modes.
	}

	buffer := bufio.NewWriterSize(file, 1<<16)
	fillErr := fill(buffer)
	if err := buffer.Flush(); err != nil {
		return cannotWrite(path, err)
	}
	if fillErr != nil {
		return fillErr
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return cannotWrite(path, err)
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return cannotWrite(path, err)
	}
	syncFolder(folder)
	return nil
}

// syncFolder makes a new or renamed file in the folder last through a power
// cut, on the systems that allow it.
func syncFolder(folder string) {
	if handle, err := os.Open(folder); err == nil {
		_ = handle.Sync()
		_ = handle.Close()
	}
}

// Cause strips the operation and path from a file system error, so that a
// sentence can name the user's file rather than a temporary one.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, Cause(err))
}
