// Package recording turns what a user names into open records, for the window
// and the commands alike, and identifies a record by its content.
package recording

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
	"ecgdesk/signal/synth"
)

// Demo names the built-in synthetic recording, unless a file has that name.
const Demo = "demo"

// Open opens the record at path. An empty path opens the demo.
func Open(path string, options formats.Options) (*signal.Record, error) {
	if path == "" {
		return synth.Demo(), nil
	}
	record, err := formats.Open(path, options)
	if path == Demo && errors.Is(err, fs.ErrNotExist) {
		return synth.Demo(), nil
	}
	return record, err
}

// IsFolder reports whether path names a folder of records. A folder that
// shares its name with a header beside it stands for that record.
func IsFolder(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return false
	}
	_, err := os.Stat(path + ".hea")
	return err != nil
}

// Expand returns the main file of each record that the paths name, once, since
// a shell's 100.* names one record three times. A folder stands for the records
// in it, and gives an error if it cannot be read or holds none.
func Expand(paths []string) (records []string, faults []error) {
	for _, path := range paths {
		if !IsFolder(path) {
			// Opening says what is wrong with a path that leads nowhere.
			if file, err := formats.Locate(path); err == nil {
				path = file
			}
			records = append(records, path)
			continue
		}
		listed, err := formats.List(path)
		if err == nil && len(listed) == 0 {
			err = fmt.Errorf("the folder %s holds no records; name one that has them directly in it, since folders inside are not searched", path)
		}
		if err != nil {
			faults = append(faults, err)
		}
		records = append(records, listed...)
	}
	return withoutRepeats(records), faults
}

func withoutRepeats(paths []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) bool {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		repeated := seen[path]
		seen[path] = true
		return repeated
	})
}

// Title names a record in a message: by its path where it has one.
func Title(record *signal.Record) string {
	if record.Path != "" {
		return record.Path
	}
	return record.Name
}
