package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal"
)

// candidate is a journal of this record that lies on disk.
type candidate struct {
	parsed
	path     string
	damaged  bool
	modified time.Time
}

// Load finds a record's journal and returns its entries. It writes nothing.
// chosen, unless empty, is the one journal to read.
func Load(record *signal.Record, chosen string, onStatus func()) (*Journal, [][]byte, error) {
	identity, err := identify(record)
	if err != nil {
		return nil, nil, err
	}
	j := &Journal{record: record, header: identity, places: placesFor(identity), onStatus: onStatus, sizes: map[string]int64{}}
	candidates := j.survey()
	if chosen != "" {
		if chosen, err = filepath.Abs(chosen); err != nil {
			return nil, nil, err
		}
		found, err := j.read(chosen)
		if err != nil {
			return nil, nil, err
		}
		candidates = []candidate{found}
	}
	if len(candidates) == 0 {
		return j, nil, nil
	}
	best := slices.MaxFunc(candidates, compareCandidates)
	for _, other := range candidates {
		if other.damaged {
			j.notice("%s is cut short or damaged after %d whole entries. Before it is written again, it and its labels file are copied under names that end in -kept.",
				other.path, len(other.entries))
		} else if !bytes.HasPrefix(best.sound, other.sound) {
			j.notice("%s holds other edits of this record. The newer ones in %s are shown.", other.path, best.path)
		}
	}
	if len(best.entries) == 0 {
		return j, nil, nil
	}
	// A journal from elsewhere must not have its labels written over one of the record's files.
	if !strings.HasPrefix(best.header.Annotator, Annotator) || strings.ContainsAny(best.header.Annotator, `/\`) {
		best.header.Annotator = Annotator
	}
	j.header, j.path, j.text, j.saved = best.header, best.path, slices.Clip(best.sound), len(best.sound)
	return j, best.entries, nil
}

func identify(record *signal.Record) (header, error) {
	checksum, err := recording.Checksum(record)
	identity := header{Record: record.Name, Checksum: checksum, Rate: record.Rate, Length: record.Length}
	if err == nil && record.Path != "" {
		identity.Path, err = filepath.Abs(record.Path)
	}
	if resolved, err := filepath.EvalSymlinks(filepath.Dir(identity.Path)); err == nil && identity.Path != "" {
		identity.Path = filepath.Join(resolved, filepath.Base(identity.Path))
	}
	return identity, err
}

// compareCandidates prefers a journal that continues the other, then the newer.
func compareCandidates(a, b candidate) int {
	if bytes.HasPrefix(a.sound, b.sound) || bytes.HasPrefix(b.sound, a.sound) {
		return len(a.sound) - len(b.sound)
	}
	return a.modified.Compare(b.modified)
}

// survey reads every place where the record's journal can be.
func (j *Journal) survey() (candidates []candidate) {
	pointed := j.places.pointed()
	for _, path := range []string{pointed, j.places.beside, j.places.inData} {
		if path == "" {
			continue
		}
		found, err := j.read(path)
		switch {
		case err == nil:
			candidates = append(candidates, found)
		case !errors.Is(err, fs.ErrNotExist):
			j.notice("%v. It is left as it is.", err)
			j.foreign = append(j.foreign, path)
		case path == pointed:
			j.notice("Edits of this record were last saved to %s, which is not there now.", path)
		}
	}
	if len(candidates) > 0 {
		return candidates
	}
	for _, path := range j.places.relatives() {
		text, _ := os.ReadFile(path)
		relative, _ := parse(text)
		samePath := relative.header.Path == j.header.Path
		if len(relative.entries) == 0 || !samePath && exists(relative.header.Path) {
			continue
		}
		// The record has moved, as a disk does when it is mounted anew, or has changed.
		if found, err := j.read(path); err == nil {
			candidates = append(candidates, found)
		} else if samePath {
			j.notice("%v. It is left as it is.", err)
		}
	}
	return candidates
}

func (j *Journal) read(path string) (candidate, error) {
	j.sizes[path] = sizeOf(path)
	text, err := os.ReadFile(path)
	if err != nil {
		return candidate{}, fmt.Errorf("cannot read %s: %w", path, safefile.Cause(err))
	}
	found := candidate{path: path}
	var isJournal bool
	switch found.parsed, isJournal = parse(text); {
	case !isJournal:
		return candidate{}, fmt.Errorf("%s is not an ECG Desk journal", path)
	case found.version > formatVersion:
		j.refusal = fmt.Errorf("%s has format version %d, which needs a newer ECG Desk", path, found.version)
		return candidate{}, j.refusal
	case found.sound != nil && !found.header.fits(j.header):
		return candidate{}, fmt.Errorf("%s belongs to different signal data, so its edits are not used", path)
	}
	found.damaged = len(found.sound) < len(text) || len(found.entries) == 0
	if info, err := os.Stat(path); err == nil {
		found.modified = info.ModTime()
	}
	return found, nil
}

// sizeOf is -1 for a file that is not there.
func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return -1
	}
	return info.Size()
}

func (j *Journal) notice(format string, args ...any) {
	j.notices = append(j.notices, fmt.Sprintf(format, args...))
}

// Notices are sentences about what Load and Resume found.
func (j *Journal) Notices() []string { return j.notices }
