package formats

import (
	"os"
	"path/filepath"

	"ecgdesk/signal/internal/infile"
)

// List returns the paths of the records in a folder, sorted by name.
func List(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, infile.Explain(folder, err)
	}
	var paths []string
	for _, entry := range entries {
		if infile.Ext(entry.Name()) == ".hea" && entry.Name()[0] != '.' {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths, nil
}
