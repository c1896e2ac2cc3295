package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/signal/internal/edf"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/ishne"
	"ecgdesk/signal/internal/wfdb"
	"ecgdesk/signal/text"
)

const (
	headerExt  = ".hea"
	sniffBytes = 4 << 10
)

var (
	binaryExts = []string{".edf", ".bdf", ".rec", ".ecg", ".ish", ".ishne"}
	textExts   = []string{".csv", ".tsv", ".txt"}
)

// Extensions returns those that a recording's main file has, in lower case with
// their dots, in the order in which a path without one is looked up.
func Extensions() []string { return slices.Concat([]string{headerExt}, binaryExts, textExts) }

// Locate returns the main file of the record that a path names: with or without
// its extension, in another letter case, or by one of its other files.
func Locate(path string) (string, error) {
	folder, name := infile.Beside(filepath.Clean(path)), filepath.Base(path)
	for _, find := range []func(string) (string, bool){folder.FindUsual, folder.Find} {
		if found, ok := find(name); ok {
			return mainFile(folder, found), nil
		}
		for _, ext := range Extensions() {
			if found, ok := find(name + ext); ok {
				return found, nil
			}
		}
	}
	if header, ok := folder.Find(infile.Stem(name) + headerExt); ok && isSignalFile(name) {
		return header, nil
	}
	if _, err := os.Stat(path); os.IsNotExist(err) && filepath.Ext(name) == "" {
		if signals, ok := folder.Find(name + ".dat"); ok {
			return mainFile(folder, signals), nil
		}
		return "", infile.Missing(fmt.Sprintf("%s does not exist, nor does %s with .hea, .edf or .csv; check the name and the folder", path, name))
	}
	_, err := infile.Stat(path)
	return path, err
}

func isSignalFile(name string) bool { return infile.Ext(name) == ".dat" || infile.Ext(name) == ".mat" }

// mainFile returns the header that a signal or annotation file belongs to, and
// any other file itself.
func mainFile(folder *infile.Folder, path string) string {
	head, err := infile.Head(path, sniffBytes)
	ext := infile.Ext(path)
	if err != nil || ext != ".ecg" && slices.Contains(Extensions(), ext) || ishne.IsHeader(head) || edf.IsHeader(head) && ext != ".dat" {
		return path
	}
	if !isSignalFile(path) && (foreignFormat(head) != "" || text.IsRecording(path)) {
		return path
	}
	for _, stem := range []string{infile.Stem(path), filepath.Base(path)} {
		if header, ok := folder.Find(stem + headerExt); ok {
			return header
		}
	}
	if !isSignalFile(path) {
		return path
	}
	// A renamed header still names its signal files.
	for _, name := range folder.Names() {
		if infile.Ext(name) != headerExt {
			continue
		}
		header := filepath.Join(folder.Path, name)
		outline, _ := wfdb.ReadOutline(header)
		if slices.ContainsFunc(outline.SignalFiles, func(file string) bool { return strings.EqualFold(filepath.Base(file), filepath.Base(path)) }) {
			return header
		}
	}
	return path
}
