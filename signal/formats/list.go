package formats

import (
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

// List returns the paths of the records in a folder, sorted by name. It leaves
// out the segments of longer records, and text files that are not recordings.
// A damaged record is listed, so that opening it can say what is wrong.
func List(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, infile.Explain(folder, err)
	}
	var paths []string
	parts := map[string]bool{}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if strings.HasPrefix(entry.Name(), ".") || entry.IsDir() || !isRecord(path) {
			continue
		}
		if paths = append(paths, path); infile.Ext(path) == headerExt {
			noteSegments(path, parts)
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return parts[infile.Key(filepath.Base(path))] }), nil
}

func isRecord(path string) bool {
	switch ext := infile.Ext(path); {
	case ext == headerExt, ext == ".edf", ext == ".bdf":
		return true
	case slices.Contains(binaryExts, ext):
		head, _ := infile.Head(path, sniffBytes)
		return ishne.IsHeader(head) || edf.IsHeader(head)
	default:
		return slices.Contains(textExts, ext) && text.IsRecording(path)
	}
}

// Parts returns the files that a WFDB header names, as it writes them: its signal
// files, or its segments' headers. It reads no other file, so they need not exist.
func Parts(header string) ([]string, error) {
	outline, err := wfdb.ReadOutline(header)
	parts := outline.SignalFiles
	for _, segment := range outline.Segments {
		parts = append(parts, segment+headerExt)
	}
	return parts, err
}

func noteSegments(header string, parts map[string]bool) {
	// Most headers show in their first bytes that they have no segments.
	const firstLine = 256
	head, _ := infile.Head(header, firstLine)
	if name, _, spaced := strings.Cut(string(head), " "); spaced && name != "" && !strings.ContainsAny(name, "/#\r\n") {
		return
	}
	outline, _ := wfdb.ReadOutline(header)
	for _, segment := range outline.Segments {
		if name := infile.Key(segment + headerExt); name != infile.Key(filepath.Base(header)) {
			parts[name] = true
		}
	}
}
