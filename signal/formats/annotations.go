package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/edf"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/ishne"
	"ecgdesk/signal/internal/wfdb"
	"ecgdesk/signal/text"
)

// notAnnotators are the extensions of other files that lie beside records.
var notAnnotators = strings.Fields(`hea hea- dat mat xyz xws md html json
	bak tmp part lock journal model`)

// Annotators returns the sorted names of the annotation files beside a record.
// The annotations inside an EDF+ file go by the file's extension, as a rule "edf".
func Annotators(record *signal.Record) []string {
	names := []string{}
	if record.Path == "" {
		return names
	}
	if own := strings.TrimPrefix(infile.Ext(record.Path), "."); own != "" && record.Format != wfdb.Format && edf.HasAnnotations(record.Path) {
		names = append(names, own)
	}
	folder := infile.Beside(record.Path)
	for _, file := range folder.Names() {
		name, ok := annotatorOf(record, file)
		if path := filepath.Join(folder.Path, file); ok && !isPartOf(record, path) && holdsLabels(path) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// annotatorOf reads a file name of the form NAME.atr, or NAME.edf.atr as
// PhysioNet names the labels of an EDF file.
func annotatorOf(record *signal.Record, file string) (string, bool) {
	stem, name := infile.Stem(file), strings.TrimPrefix(filepath.Ext(file), ".")
	if !strings.EqualFold(stem, record.Name) && (record.Format == wfdb.Format || !strings.EqualFold(stem, filepath.Base(record.Path))) {
		return "", false
	}
	if name == strings.ToUpper(name) {
		name = strings.ToLower(name)
	}
	return name, name != "" && !strings.HasSuffix(name, "~") && !slices.Contains(notAnnotators, strings.ToLower(name))
}

// holdsLabels judges an annotation file or a table by its start.
func holdsLabels(path string) bool {
	file, err := infile.Stat(path)
	if err != nil {
		return false
	}
	head, err := file.Head(sniffBytes)
	switch {
	case err != nil, foreignFormat(head) != "", edf.IsHeader(head):
		return false
	case isTable(file, head):
		return text.IsLabels(path)
	case file.Size > sniffBytes && infile.IsText(head):
		return true
	}
	_, err = wfdb.ReadAnnotations(bytes.NewReader(head), path, 1, 1)
	return err == nil
}

// isTable is true of text that does not end as an annotation file does: a
// steady run of some beats happens to spell text.
func isTable(file *infile.File, head []byte) bool {
	var end [2]byte
	return infile.IsText(head) && (file.Fill(end[:], file.Size-2) != nil || end != [2]byte{})
}

// AnnotationPath returns the file of an annotator, whether it exists or not.
// The annotator is a path, or a name such as "atr", which is looked up in
// folder, or beside the record if folder is "".
func AnnotationPath(record *signal.Record, annotator, folder string) string {
	dotted := strings.Contains(annotator, ".")
	if strings.ContainsAny(annotator, "/"+string(filepath.Separator)) || dotted && folder == "" && infile.Exists(annotator) {
		return annotator
	}
	place := &infile.Folder{Path: folder}
	if folder == "" {
		place = infile.Beside(record.Path)
	}
	names := []string{record.Name + "." + annotator}
	if record.Format != wfdb.Format && record.Path != "" {
		names = append([]string{filepath.Base(record.Path) + "." + annotator}, names...)
	}
	if dotted {
		names = append(names, annotator)
	}
	for _, name := range names {
		if path, ok := place.FindUsual(name); ok {
			return path
		}
	}
	if dotted {
		return annotator
	}
	return filepath.Join(place.Path, record.Name+"."+annotator)
}

// ReadAnnotations reads the labels of an annotator, a name or a path, with
// their times in the record's time base. The file is WFDB, CSV or EDF+. If
// there is no such file, the error is [io/fs.ErrNotExist].
func ReadAnnotations(record *signal.Record, annotator string) (signal.AnnotationSet, error) {
	path := AnnotationPath(record, annotator, "")
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return signal.AnnotationSet{}, missingAnnotator{record, path}
	}
	set, err := readLabelFile(record, path)
	if err != nil {
		return signal.AnnotationSet{}, err
	}
	set.Warnings = append(set.Warnings, strayMarks(record, path, set.Marks)...)
	return set, nil
}

// missingAnnotator lists the folder only if its text is asked for: most callers
// just want to know whether there is a reference.
type missingAnnotator struct {
	record *signal.Record
	path   string
}

func (m missingAnnotator) Unwrap() error { return os.ErrNotExist }

func (m missingAnnotator) Error() string {
	remedy := "check the annotator's name, or give the label file's path"
	if names := Annotators(m.record); len(names) > 0 {
		remedy = "the record's annotators are " + strings.Join(names, ", ")
	}
	return fmt.Sprintf("the label file %s does not exist; %s", m.path, remedy)
}

func readLabelFile(record *signal.Record, path string) (signal.AnnotationSet, error) {
	file, err := infile.Open(path)
	if err != nil {
		return signal.AnnotationSet{}, err
	}
	defer file.Release()
	head, err := file.Head(sniffBytes)
	switch {
	case err != nil:
		return signal.AnnotationSet{}, err
	case edf.IsHeader(head):
		return edf.ReadAnnotations(path, record)
	case isPartOf(record, path), ishne.IsHeader(head):
		return signal.AnnotationSet{}, fmt.Errorf("%s is %w: it is a record's header or signal file; name an annotator such as atr", path, wfdb.ErrNotAnnotations)
	case foreignFormat(head) != "":
		name, _, _ := strings.Cut(foreignFormat(head), ",")
		return signal.AnnotationSet{}, fmt.Errorf("%s is %w but %s; give labels as a WFDB annotation file, CSV or EDF+", path, wfdb.ErrNotAnnotations, name)
	case isTable(file, head):
		return text.ReadLabels(path, record.Rate)
	default:
		return wfdb.ReadAnnotations(file.Reader(0), path, frameRate(record), record.Rate)
	}
}

func isPartOf(record *signal.Record, path string) bool {
	if slices.Contains([]string{".hea", ".dat", ".mat"}, infile.Ext(path)) {
		return true
	}
	return slices.ContainsFunc(record.Files, func(file string) bool { return filepath.Clean(file) == filepath.Clean(path) })
}

// frameRate returns the time base of annotation files that state none.
func frameRate(record *signal.Record) float64 {
	if record.Format == wfdb.Format {
		if outline, err := wfdb.ReadOutline(record.Path); err == nil && outline.FrameRate > 0 {
			return outline.FrameRate
		}
	}
	return record.Rate
}

// strayMarks warns of marks outside the record, which often mean that the
// labels belong to another.
func strayMarks(record *signal.Record, path string, marks []signal.Annotation) []string {
	outside := 0
	for _, mark := range marks {
		if mark.Sample < 0 || mark.Sample > record.Length {
			outside++
		}
	}
	if outside == 0 || record.Length == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s has %d of its %d labels outside the recording", path, outside, len(marks))}
}

// WriteAnnotations writes a set as a WFDB annotation file for the record. It
// states the time resolution wherever a header does not imply it.
func WriteAnnotations(w io.Writer, record *signal.Record, set signal.AnnotationSet) error {
	if record.Path == "" || record.Format == wfdb.Format && frameRate(record) == record.Rate {
		return wfdb.WriteAnnotations(w, set, 0)
	}
	return wfdb.WriteAnnotations(w, set, record.Rate)
}

// WriteLabelsCSV writes a set as CSV with the columns sample, seconds, symbol,
// class, subtype, channel, number and note.
func WriteLabelsCSV(w io.Writer, record *signal.Record, set signal.AnnotationSet) error {
	return text.WriteLabels(w, set, record.Rate)
}
