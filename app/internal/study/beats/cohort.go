package beats

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/study"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// subject is one record with its reference.
type subject struct {
	name string
	// input has a beat for each of codes.
	input method.Input
	codes []signal.Code
}

// database is the usable records under some paths.
type database struct {
	name     string
	subjects []*subject
}

func (d database) close() {
	for _, s := range d.subjects {
		s.input.Record.Close()
	}
}

// within returns the named folder inside path if there is one, so that a study
// can be pointed at a folder of databases.
func within(path, name string) string {
	if inner := filepath.Join(path, name); recording.IsFolder(inner) {
		return inner
	}
	return path
}

// openDatabase opens the records, and warns of each that it cannot use. Marks
// with the extra symbols count as beats. seen holds the checksums of the records so far.
func openDatabase(ctx context.Context, paths []string, extra string, seen map[string]string, result *study.Result) (database, error) {
	var names []string
	for _, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		names = append(names, filepath.Base(path))
	}
	d := database{name: strings.Join(names, " + ")}
	records, faults := recording.Expand(paths)
	for _, path := range records {
		if ctx.Err() != nil {
			d.close()
			return database{}, ctx.Err()
		}
		record, err := formats.Open(path, formats.Options{})
		if err != nil {
			faults = append(faults, err)
			continue
		}
		s, err := newSubject(record, extra, seen)
		if err != nil {
			faults = append(faults, err)
			record.Close()
			continue
		}
		d.subjects = append(d.subjects, s)
		result.Inputs = slices.Concat(result.Inputs, record.Files, []string{formats.AnnotationPath(record, recording.ReferenceAnnotator, "")})
	}
	if len(d.subjects) == 0 {
		return d, fmt.Errorf("%w; the study needs %s", noRecords(paths, len(records), faults), labelledFolder)
	}
	for _, fault := range faults {
		result.Warn("Left out: %v", fault)
	}
	return d, nil
}

// openMITDB opens the one database of a study whose paper used that one.
func openMITDB(ctx context.Context, options study.Options, extra string, result *study.Result) (database, error) {
	paths := slices.Clone(options.Data)
	for i, path := range paths {
		paths[i] = within(path, "mitdb")
	}
	db, err := openDatabase(ctx, paths, extra, map[string]string{}, result)
	if !slices.Equal(slices.Sorted(slices.Values(db.names())), mitdb.All()) {
		result.Note("The published figures are for the MIT-BIH Arrhythmia Database, and this run is not on its 48 records.")
	}
	return db, err
}

func noRecords(paths []string, tried int, faults []error) error {
	if tried <= 1 {
		return faults[0]
	}
	return fmt.Errorf("none of the %d records in %s can be used (the first: %w)", tried, strings.Join(paths, ", "), faults[0])
}

// newSubject refuses a copy of a record already seen, which would put one
// patient on both sides of a split.
func newSubject(record *signal.Record, extra string, seen map[string]string) (*subject, error) {
	input, err := analysis.NewInput(record, "")
	if err != nil {
		return nil, err
	}
	reference, found, err := recording.Reference(record)
	if err != nil {
		return nil, err
	}
	s := &subject{name: record.Name, input: input}
	s.input.Unreadable = signal.UnreadableSpans(reference.Marks, record.Length)
	for _, mark := range reference.Marks {
		_, isBeat := mark.Code.Class()
		if (isBeat || strings.Contains(extra, mark.Code.String())) && mark.Sample >= 0 && mark.Sample < record.Length {
			s.input.Beats, s.codes = append(s.input.Beats, mark.Sample), append(s.codes, mark.Code)
		}
	}
	if !found || len(s.codes) == 0 {
		return nil, fmt.Errorf("%s has no beats labelled in an atr file", recording.Title(record))
	}
	checksum, err := recording.Checksum(record)
	if err != nil {
		return nil, err
	}
	if first, repeated := seen[checksum]; repeated {
		return nil, fmt.Errorf("%s repeats %s", recording.Title(record), first)
	}
	seen[checksum] = recording.Title(record)
	return s, nil
}

// byPatient divides the records: as DS1 and DS2 if they are that database's, and
// otherwise into random halves. The second is empty if there is one record.
func (d database) byPatient(seed uint64) (train, test database) {
	train.name, test.name = "DS1", "DS2"
	standard, ds1, ds2, all := true, mitdb.DS1(), mitdb.DS2(), mitdb.All()
	for _, s := range d.subjects {
		switch {
		case slices.Contains(ds1, s.name):
			train.subjects = append(train.subjects, s)
		case slices.Contains(ds2, s.name):
			test.subjects = append(test.subjects, s)
		case !slices.Contains(all, s.name):
			standard = false
		}
	}
	if standard && len(train.subjects) > 0 && len(test.subjects) > 0 {
		return train, test
	}
	halves := [2]database{{name: "half A"}, {name: "half B"}}
	for i, place := range newRandom(seed).Perm(len(d.subjects)) {
		halves[place%2].subjects = append(halves[place%2].subjects, d.subjects[i])
	}
	return halves[0], halves[1]
}

func (d database) recordNames() string { return strings.Join(d.names(), " ") }

func (d database) names() []string {
	names := make([]string, len(d.subjects))
	for i, s := range d.subjects {
		names[i] = s.name
	}
	return names
}
