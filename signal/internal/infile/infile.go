// Package infile finds and opens the files of a recording, and turns what goes
// wrong into sentences that name the file.
package infile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// File is a regular file that is read by range, from any goroutine.
type File struct {
	Path string
	// Size is the length in bytes when the file was opened.
	Size int64

	handle *os.File
}

// Open opens a regular file. A pipe or a device is refused, since reading one
// may never end.
func Open(path string) (*File, error) {
	file, err := Stat(path)
	if err != nil {
		return nil, err
	}
	if file.handle, err = os.Open(path); err != nil {
		return nil, Explain(path, err)
	}
	return file, nil
}

// Stat returns a file that holds no handle and is opened anew for each read.
// A record of thousands of segments would otherwise run out of handles.
func Stat(path string) (*File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, Explain(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder; name a file in it", path)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is a pipe or a device; save its content to a file and open that", path)
	}
	return &File{Path: path, Size: info.Size()}, nil
}

// ReadAt implements [io.ReaderAt].
func (f *File) ReadAt(dst []byte, offset int64) (int, error) {
	if f.handle != nil {
		return f.handle.ReadAt(dst, offset)
	}
	handle, err := os.Open(f.Path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = handle.Close() }()
	return handle.ReadAt(dst, offset)
}

// Fill reads exactly len(dst) bytes, which the file held when it was opened.
func (f *File) Fill(dst []byte, offset int64) error {
	switch _, err := f.ReadAt(dst, offset); {
	case err == nil:
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%s has become shorter since it was opened; open the record again", f.Path)
	default:
		return Explain(f.Path, err)
	}
}

// Head returns the file's first bytes, at most size of them.
func (f *File) Head(size int64) ([]byte, error) {
	head := make([]byte, min(size, f.Size))
	return head, f.Fill(head, 0)
}

// Reader returns the file's content from an offset on.
func (f *File) Reader(offset int64) *io.SectionReader {
	return io.NewSectionReader(f, offset, max(0, f.Size-offset))
}

// Close releases the handle. Closing twice is harmless.
func (f *File) Close() error {
	if f.handle == nil {
		return nil
	}
	if err := f.handle.Close(); err != nil && !errors.Is(err, fs.ErrClosed) {
		return Explain(f.Path, err)
	}
	return nil
}

// Release closes a file that was only read, where a failure loses nothing.
func (f *File) Release() { _ = f.Close() }

// Head returns the first bytes of the file at path, at most size of them.
func Head(path string, size int64) ([]byte, error) {
	file, err := Stat(path)
	if err != nil {
		return nil, err
	}
	return file.Head(size)
}

// sentence is an error whose text stands alone, with a cause for [errors.Is].
type sentence struct {
	text  string
	cause error
}

func (s sentence) Error() string { return s.text }
func (s sentence) Unwrap() error { return s.cause }

// Missing returns an error with the given text that counts as [fs.ErrNotExist].
func Missing(text string) error { return sentence{text, fs.ErrNotExist} }

// Empty returns the refusal of a file with nothing in it.
func Empty(path string) error {
	return fmt.Errorf("%s is empty; copy or export it again", path)
}

// Explain turns a file system error into a sentence.
func Explain(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Missing(path + " does not exist; check the name and the folder")
	case errors.Is(err, fs.ErrPermission):
		return sentence{path + " may not be read by this user; change its permissions or open a copy", err}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
