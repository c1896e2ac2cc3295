package infile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Folder looks up names in any letter case, since recorders' memory cards and
// CDs store them in upper case. It lists the folder at most once.
type Folder struct {
	Path string

	byKey map[string]string
}

// Beside returns the folder that holds path.
func Beside(path string) *Folder { return &Folder{Path: filepath.Dir(path)} }

// Find returns the path of the file with the given name, and whether it exists.
func (f *Folder) Find(name string) (string, bool) {
	path := filepath.Join(f.Path, name)
	if Exists(path) {
		return path, true
	}
	if f.byKey == nil {
		f.byKey = map[string]string{}
		for _, name := range f.Names() {
			f.byKey[Key(name)] = name
		}
	}
	if actual, ok := f.byKey[Key(name)]; ok && Exists(filepath.Join(f.Path, actual)) {
		return filepath.Join(f.Path, actual), true
	}
	return path, false
}

// FindUsual is [Folder.Find] for the usual cases alone, and never lists the
// folder. It is for files that most records lack, in folders of thousands.
func (f *Folder) FindUsual(name string) (string, bool) {
	stem, ext := Stem(name), filepath.Ext(name)
	for _, spelling := range []string{name, stem + strings.ToUpper(ext), stem + strings.ToLower(ext), strings.ToUpper(name), strings.ToLower(name)} {
		if path := filepath.Join(f.Path, spelling); Exists(path) {
			return path, true
		}
	}
	return filepath.Join(f.Path, name), false
}

// FindNamed is [Folder.Find] for a name that came from inside a file. It may
// lead into a folder below, but never above: otherwise only its last part counts.
func (f *Folder) FindNamed(name string) (string, bool) {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if path := filepath.Join(f.Path, name); filepath.IsLocal(name) && Exists(path) {
		return path, true
	}
	base := filepath.Base(name)
	if !filepath.IsLocal(base) {
		return filepath.Join(f.Path, "_"), false
	}
	return f.Find(base)
}

// Names returns the sorted names in the folder, or none if it cannot be listed.
func (f *Folder) Names() []string {
	handle, err := os.Open(f.Path + string(filepath.Separator))
	if err != nil {
		return nil
	}
	defer func() { _ = handle.Close() }()
	names, _ := handle.Readdirnames(0)
	slices.Sort(names)
	return names
}

// Key is the same for names that differ only in case or in how accents are stored.
func Key(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// Exists reports whether something other than a folder is at path.
func Exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// Stem returns a file's name without folder or extension.
func Stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// Ext returns a file's extension in lower case, with its dot.
func Ext(path string) string { return strings.ToLower(filepath.Ext(path)) }
