package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/recording"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// autoAnnotator is the extension of the labels that analysis writes.
const autoAnnotator = "auto"

// autoFiles writes the NAME.auto files of one command.
type autoFiles struct {
	folder string
	forceFlag
	// owners maps each file to its record, since two records can share a name.
	owners map[string]string
}

// newAutoFiles settles whose file is whose before the records race for them. A
// name goes to the format that it opens without an extension, and then to the first.
func newAutoFiles(args []string, folder string, force forceFlag) autoFiles {
	files := autoFiles{folder, force, map[string]string{}}
	if !several(args) {
		return files
	}
	records, _ := recording.Expand(args) // Running them reports the faults.
	preferred := formats.Extensions()
	slices.Reverse(preferred)
	rank := func(path string) int { return slices.Index(preferred, strings.ToLower(filepath.Ext(path))) }
	for _, record := range records {
		path := files.path(record, strings.TrimSuffix(filepath.Base(record), filepath.Ext(record)))
		if _, err := os.Stat(record); err != nil {
			continue
		}
		if owner, taken := files.owners[path]; !taken || rank(record) > rank(owner) {
			files.owners[path] = record
		}
	}
	return files
}

func (a autoFiles) path(recordPath, name string) string {
	return filepath.Join(cmp.Or(a.folder, filepath.Dir(recordPath)), name+"."+autoAnnotator)
}

// write returns the file's path, or nil if it wrote none.
func (a autoFiles) write(record *signal.Record, marks []signal.Annotation, inputs ...string) (*string, error) {
	if record.Path == "" && a.folder == "" {
		return nil, nil
	}
	path := a.path(record.Path, record.Name)
	if owner, taken := a.owners[path]; taken && filepath.Clean(owner) != filepath.Clean(record.Path) {
		return nil, fmt.Errorf("%s and %s would both be written to %s; analyse the second apart, with another --out", owner, recording.Title(record), path)
	}
	err := a.output(record, inputs...).Write(path, func(w io.Writer) error {
		return formats.WriteAnnotations(w, record, signal.AnnotationSet{Marks: marks})
	})
	if err != nil {
		return nil, fmt.Errorf("%w (--out names another folder)", err)
	}
	return &path, nil
}
