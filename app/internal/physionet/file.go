package physionet

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal/chunk"
)

const (
	folderMode = 0o755
	fileMode   = 0o644
	// partExt marks a file that is not yet whole and verified.
	partExt = ".part"
	// maxFileBytes stops a server that never stops sending.
	maxFileBytes = 64 << 30
)

var errChecksum = errors.New("its checksum is not the one that the database lists")

// fetchFile makes one file match its checksum. It appears only once it does.
func (j *job) fetchFile(ctx context.Context, name string, progress chunk.Progress) error {
	local := filepath.Join(j.folder, filepath.FromSlash(name))
	sum, err := j.checksum(name, maxFileBytes)
	differs := !errors.Is(err, fs.ErrNotExist)
	switch {
	case sum == j.index.sums[name]:
		return nil
	case j.index.base == nil:
		return errNotCached
	}
	if err := j.root.MkdirAll(path.Dir(name), folderMode); err != nil {
		return cannotWrite(local, err)
	}
	if err := j.download(ctx, name, progress); err != nil {
		return j.explain(j.name.Database+"/"+name, err)
	}
	switch {
	case !differs, j.Force, j.startsPart(name, sum):
	case j.ours:
		if err := j.setAside(name, local); err != nil {
			return err
		}
	default:
		return fmt.Errorf("%s exists and is not the database's file; move it away, choose another folder, or add --force", local)
	}
	if err := j.root.Rename(name+partExt, name); err != nil {
		return cannotWrite(local, err)
	}
	return nil
}

// startsPart reports whether a file with the given checksum is just the start
// of its finished part, as a broken download by another program leaves it.
func (j *job) startsPart(name, sum string) bool {
	info, err := j.root.Lstat(name)
	if err != nil || sum == "" {
		return false
	}
	start, _ := j.checksum(name+partExt, info.Size())
	return start == sum
}

// setAside keeps a file that has changed since it was fetched: it may hold someone's work.
func (j *job) setAside(name, local string) error {
	for copies := 1; ; copies++ {
		suffix := fmt.Sprintf(".%d.bak", copies)
		if _, err := j.root.Lstat(name + suffix); err == nil {
			continue
		}
		if err := j.root.Rename(name, name+suffix); err != nil {
			return cannotWrite(local, err)
		}
		j.warn(fmt.Sprintf("%s had changed, so it was fetched again; the old one is kept as %s", local, path.Base(name)+suffix))
		return nil
	}
}

func cannotWrite(path string, err error) error {
	return refusal{fmt.Errorf("cannot write %s: %w", path, safefile.Cause(err))}
}

// checksum covers the first size bytes of a file.
func (j *job) checksum(name string, size int64) (string, error) {
	if info, err := j.root.Lstat(name); err != nil || !info.Mode().IsRegular() {
		return "", errors.Join(err, fs.ErrInvalid)
	}
	file, err := j.root.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, io.LimitReader(file, size))
	return hex.EncodeToString(hash.Sum(nil)), err
}

// download completes the part file, going on from whatever it holds.
func (j *job) download(ctx context.Context, name string, progress chunk.Progress) error {
	part, local := name+partExt, filepath.Join(j.folder, filepath.FromSlash(name))
	if info, err := j.root.Lstat(part); err == nil && !info.Mode().IsRegular() {
		return cannotWrite(local+partExt, fs.ErrExist)
	}
	file, err := j.root.OpenFile(part, os.O_RDWR|os.O_CREATE, fileMode)
	if err != nil {
		return cannotWrite(local, err)
	}
	t := &transfer{file: file, local: local, progress: progress}
	t.size, _ = file.Seek(0, io.SeekEnd)
	address := j.index.base.JoinPath((&url.URL{Path: name}).EscapedPath())
	farthest := t.size
	err = j.retry(ctx, func() (bool, error) {
		err := j.get(ctx, address, t.size, t.receive)
		advanced := t.size > farthest
		if farthest = max(farthest, t.size); err != nil {
			return advanced, err
		}
		if sum, _ := j.checksum(part, maxFileBytes); sum != j.index.sums[name] {
			return false, cmp.Or(t.restart(), errChecksum)
		}
		return false, nil
	})
	if closeErr := errors.Join(file.Sync(), file.Close()); err == nil && closeErr != nil {
		err = cannotWrite(local, closeErr)
	}
	if err != nil && t.size == 0 {
		_ = j.root.Remove(part)
	}
	return err
}

// transfer appends to a part file.
type transfer struct {
	file     *os.File
	local    string
	progress chunk.Progress
	// size is what the file holds, and total what it will, or 0 if that is unknown.
	size, total int64
}

func (t *transfer) restart() error {
	t.size = 0
	if err := t.file.Truncate(0); err != nil {
		return cannotWrite(t.local, err)
	}
	return nil
}

func (t *transfer) receive(response *http.Response, body io.Reader) error {
	switch response.StatusCode {
	case http.StatusRequestedRangeNotSatisfiable:
		return nil // The part is whole or too long, and its checksum will tell which.
	case http.StatusPartialContent:
		if !strings.HasPrefix(response.Header.Get("Content-Range"), fmt.Sprintf("bytes %d-", t.size)) {
			return cmp.Or(t.restart(), errors.New("the server sends another range than was asked for"))
		}
	default:
		if err := t.restart(); err != nil {
			return err
		}
	}
	if t.total = 0; response.ContentLength > 0 {
		t.total = t.size + response.ContentLength
	}
	_, err := io.Copy(t, body)
	return err
}

func (t *transfer) Write(data []byte) (int, error) {
	if max(t.size, t.total) > maxFileBytes {
		return 0, refusal{fmt.Errorf("it is larger than the limit of %d GB", maxFileBytes>>30)}
	}
	written, err := t.file.WriteAt(data, t.size)
	if t.size += int64(written); err != nil {
		return written, cannotWrite(t.local, err)
	}
	if t.total > 0 {
		t.progress.Report(float64(t.size) / float64(t.total))
	}
	return written, nil
}
