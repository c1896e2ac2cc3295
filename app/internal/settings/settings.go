// Package settings remembers the user's choices from one run to the next. Fyne's
// preferences are not used: they are rewritten in place, and closing the window
// can leave their file empty.
package settings

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"os"
	"sync"
	"time"

	"ecgdesk/app/internal/safefile"
)

const (
	formatVersion = 1
	// saveDelay gathers a burst of changes, such as a zoom, into one writing.
	saveDelay = 500 * time.Millisecond
)

type values map[string]json.RawMessage

type stored struct {
	Version int    `json:"version"`
	Values  values `json:"values"`
}

// Store holds the settings. It is safe for concurrent use.
type Store struct {
	path string
	// disk is held while saving, and taken before mu.
	disk         sync.Mutex
	mu           sync.Mutex
	all, unsaved values
}

// Open reads the file at path, if there is one. With an empty path nothing is saved.
func Open(path string) *Store {
	return &Store{path: path, all: read(path).Values, unsaved: values{}}
}

// read gives no settings for a file that is absent or damaged.
func read(path string) stored {
	var file stored
	if text, err := os.ReadFile(path); err != nil || json.Unmarshal(text, &file) != nil || file.Values == nil {
		file.Values = values{}
	}
	return file
}

// Save writes the changes over what the file holds now, so that another window's
// choices stay. It leaves a file of a newer version alone.
func (s *Store) Save() error {
	s.disk.Lock()
	defer s.disk.Unlock()
	s.mu.Lock()
	changes := s.unsaved
	s.unsaved = values{}
	s.mu.Unlock()
	file := read(s.path)
	if s.path == "" || len(changes) == 0 || file.Version > formatVersion {
		return nil
	}
	file.Version = formatVersion
	maps.Copy(file.Values, changes)
	return safefile.Write(s.path, func(w io.Writer) error { return json.NewEncoder(w).Encode(file) })
}

func get[T any](s *Store, key string, fallback T) T {
	s.mu.Lock()
	defer s.mu.Unlock()
	var value T
	if json.Unmarshal(s.all[key], &value) != nil {
		return fallback
	}
	return value
}

func set[T any](s *Store, key string, value T) {
	text, err := json.Marshal(value)
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil || bytes.Equal(text, s.all[key]) {
		return
	}
	if len(s.unsaved) == 0 && s.path != "" {
		// A choice that is not remembered is not worth interrupting the user for.
		time.AfterFunc(saveDelay, func() { _ = s.Save() })
	}
	s.all[key], s.unsaved[key] = text, text
}

// Bool returns a setting, or false.
func (s *Store) Bool(key string) bool { return get(s, key, false) }

// String returns a setting, or "".
func (s *Store) String(key string) string { return get(s, key, "") }

// StringList returns a setting, or nil.
func (s *Store) StringList(key string) []string { return get[[]string](s, key, nil) }

// FloatWithFallback returns a setting, or the fallback.
func (s *Store) FloatWithFallback(key string, fallback float64) float64 { return get(s, key, fallback) }

// StringWithFallback returns a setting, or the fallback.
func (s *Store) StringWithFallback(key, fallback string) string { return get(s, key, fallback) }

// StringListWithFallback returns a setting, or the fallback.
func (s *Store) StringListWithFallback(key string, fallback []string) []string {
	return get(s, key, fallback)
}

// SetBool changes a setting.
func (s *Store) SetBool(key string, value bool) { set(s, key, value) }

// SetFloat changes a setting.
func (s *Store) SetFloat(key string, value float64) { set(s, key, value) }

// SetString changes a setting.
func (s *Store) SetString(key, value string) { set(s, key, value) }

// SetStringList changes a setting.
func (s *Store) SetStringList(key string, value []string) { set(s, key, value) }
