// Package shelf loads a model by its built-in name, or from a user's file.
package shelf

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"sync"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/assets"
	"ecgdesk/models"
)

// Shelf holds the models of one kind. It is safe for concurrent use.
type Shelf[Model any] struct {
	kind, remedy string
	decode       func(name string, file models.File) (Model, error)
	builtIn      map[string]func() (Model, error)
}

// New returns a shelf with these built-in models, each decoded at its first use.
// kind, such as "twelve-lead model", and the command that makes one go into errors.
func New[Model any](kind, command string, builtIn []string, decode func(name string, file models.File) (Model, error)) *Shelf[Model] {
	s := &Shelf[Model]{
		kind: kind, remedy: fmt.Sprintf("choose %s, or a file made by %s", strings.Join(builtIn, ", "), command),
		decode: decode, builtIn: map[string]func() (Model, error){},
	}
	for _, name := range builtIn {
		s.builtIn[name] = sync.OnceValues(func() (Model, error) { return s.read(name, assets.Model) })
	}
	return s
}

// Load returns the built-in model of that name in any letter case, or reads a file.
func (s *Shelf[Model]) Load(nameOrPath string) (Model, error) {
	if load, ok := s.builtIn[strings.ToLower(nameOrPath)]; ok {
		return load()
	}
	return s.read(nameOrPath, func(path string) (fs.File, error) { return os.Open(path) })
}

func (s *Shelf[Model]) read(name string, open func(string) (fs.File, error)) (model Model, err error) {
	stored, err := open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return model, fmt.Errorf("there is no %s %s; %s", s.kind, name, s.remedy)
	}
	if err != nil {
		return model, fmt.Errorf("cannot read %s: %w", name, safefile.Cause(err))
	}
	defer func() { _ = stored.Close() }()
	file, err := models.ReadFile(stored)
	if err != nil {
		return model, fmt.Errorf("%s: %w; %s", name, err, s.remedy)
	}
	return s.decode(name, file)
}
