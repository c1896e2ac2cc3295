package safefile

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"ecgdesk/app/internal/userdir"
)

// Output writes a command's results without harming other files. It replaces a
// file only if this program wrote it and nobody has changed it since. It knows
// such files by their checksums, which it keeps in the user's cache folder.
type Output struct {
	// Force allows any file to be replaced.
	Force bool
	// Inputs are the files that the command reads.
	Inputs []string
}

// Check returns the error with which Write would refuse the path, so that a
// command can fail before long work.
func (o Output) Check(path string) error {
	if err := o.checkInputs(path); err != nil {
		return err
	}
	if o.foreignChecksum(path) != nil {
		return foreignError(path)
	}
	return nil
}

// Write is the package's [Write], within the limits of o.
func (o Output) Write(path string, fill func(io.Writer) error) error {
	if err := o.checkInputs(path); err != nil {
		return err
	}
	foreign := o.foreignChecksum(path)
	hash := sha256.New()
	err := Write(path, func(w io.Writer) error {
		if err := fill(io.MultiWriter(w, hash)); err != nil {
			return err
		}
		// The same bytes again lose nothing, whoever wrote them first.
		if foreign != nil && !bytes.Equal(foreign, hash.Sum(nil)) {
			return foreignError(path)
		}
		return nil
	})
	if err == nil && foreign == nil {
		remember(path, hash.Sum(nil))
	}
	return err
}

func (o Output) checkInputs(path string) error {
	target, err := os.Stat(path)
	if o.Force || err != nil {
		return nil //nolint:nilerr // A file that is not there is no input.
	}
	for _, input := range o.Inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return fmt.Errorf("%s is an input of this command; choose another name, or add --force to replace it", path)
		}
	}
	return nil
}

// foreignChecksum returns the checksum of a file that must not be replaced, or nil.
func (o Output) foreignChecksum(path string) []byte {
	if info, err := os.Stat(path); o.Force || err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	hash := sha256.New()
	if file, err := os.Open(path); err == nil {
		_, _ = io.Copy(hash, file) // What cannot be read matches no receipt.
		_ = file.Close()
	}
	checksum := hash.Sum(nil)
	for _, receipt := range receiptPaths(path) {
		if stored, err := os.ReadFile(receipt); err == nil && string(stored) == receiptText(checksum) {
			return nil
		}
	}
	return checksum
}

func foreignError(path string) error {
	return fmt.Errorf("%s exists and is not as ECG Desk wrote it; choose another name, or add --force to replace it", path)
}

// remember may fail quietly: the only cost is that --force is asked for later.
func remember(path string, checksum []byte) {
	for _, receipt := range receiptPaths(path) {
		if os.MkdirAll(filepath.Dir(receipt), 0o700) == nil && os.WriteFile(receipt, []byte(receiptText(checksum)), 0o600) == nil {
			return
		}
	}
}

func receiptText(checksum []byte) string { return "v1 " + hex.EncodeToString(checksum) + "\n" }

// receiptPaths ends with a temporary folder, for batch jobs that have no home.
func receiptPaths(path string) []string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	key := sha256.Sum256([]byte(path))
	name := hex.EncodeToString(key[:16])
	var paths []string
	if cache, err := userdir.Cache(); err == nil {
		paths = append(paths, filepath.Join(cache, "written", name))
	}
	return append(paths, filepath.Join(os.TempDir(), "ecgdesk-written-"+strconv.Itoa(os.Getuid()), name))
}
