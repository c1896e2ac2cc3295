// Package recording turns what a user names into open records, for the window
// and the commands alike, and identifies a record by its content.
package recording

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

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

// Expand replaces each folder among the paths by the records in it. It also
// returns an error for each folder that cannot be read or holds no record.
func Expand(paths []string) (records []string, faults []error) {
	for _, path := range paths {
		if !IsFolder(path) {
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
	return records, faults
}

// Title names a record in a message: by its path where it has one.
func Title(record *signal.Record) string {
	if record.Path != "" {
		return record.Path
	}
	return record.Name
}
