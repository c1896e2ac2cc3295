// Package physionet fetches public recordings from PhysioNet.
//
// A database's RECORDS file names its records, and its SHA256SUMS.txt names and
// vouches for every file. Nothing else is fetched, no other host is contacted,
// and nothing is written outside the database's own folder.
package physionet

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
)

// Database is one of PhysioNet's well-known open databases.
type Database struct {
	Name, Version string
	Title         string
	// Summary says what a record holds.
	Summary string
	// Example is a record to begin with.
	Example string
}

// Catalogue returns a short list of databases. Any other can be named too.
func Catalogue() []Database {
	return []Database{
		{"mitdb", "1.0.0", "MIT-BIH Arrhythmia", "30 minutes, 2 leads, every beat labelled", "100"},
		{"svdb", "1.0.0", "MIT-BIH Supraventricular Arrhythmia", "30 minutes, 2 leads, every beat labelled", "800"},
		{"afdb", "1.0.0", "MIT-BIH Atrial Fibrillation", "10 hours, 2 leads, rhythms labelled", "04015"},
		{"nsrdb", "1.0.0", "MIT-BIH Normal Sinus Rhythm", "about a day, 2 leads", "16265"},
		{"ltdb", "1.0.0", "MIT-BIH Long-Term", "14 to 22 hours, every beat labelled", "14046"},
		{"edb", "1.0.0", "European ST-T", "2 hours, 2 leads, every beat labelled", "e0103"},
		{"incartdb", "1.0.0", "St Petersburg INCART", "30 minutes, 12 leads, every beat labelled", "I01"},
		{"ludb", "1.0.1", "Lobachevsky University", "10 seconds, 12 leads, wave boundaries", "1"},
		{"ptbdb", "1.0.0", "PTB Diagnostic", "resting ECG, 15 leads, with diagnoses", "patient001/s0010_re"},
	}
}

// Name is a database, or one record of it.
type Name struct {
	Database string
	// Version and Record may be empty.
	Version, Record string
}

var (
	databaseName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)
	versionName  = regexp.MustCompile(`^\d+\.\d+(\.\d+)?$`)
)

// ParseName reads DATABASE[/VERSION][/RECORD].
func ParseName(text string) (Name, error) {
	database, rest, _ := strings.Cut(strings.TrimSuffix(strings.TrimSpace(text), "/"), "/")
	name := Name{Database: strings.ToLower(database), Record: rest}
	if version, record, _ := strings.Cut(rest, "/"); versionName.MatchString(version) {
		name.Version, name.Record = version, record
	}
	if !databaseName.MatchString(name.Database) || name.Record != "" && !isInside(name.Record) {
		return Name{}, fmt.Errorf("%q is not a PhysioNet name; write a database and a record, such as mitdb/100", text)
	}
	return name, nil
}

// String returns the name as [ParseName] reads it.
func (n Name) String() string {
	text := n.Database
	for _, part := range []string{n.Version, n.Record} {
		if part != "" {
			text += "/" + part
		}
	}
	return text
}

// isInside reports whether a path from the server stays within a folder on every system.
func isInside(path string) bool {
	return fs.ValidPath(path) && path != "." && filepath.IsLocal(filepath.FromSlash(path)) &&
		!strings.ContainsFunc(path, func(r rune) bool { return r < ' ' || r == '\\' || r == ':' })
}
