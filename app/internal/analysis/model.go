package analysis

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/assets"
	"ecgdesk/models"
	"ecgdesk/signal"
)

// Model is a trained method, ready to run. It is safe for concurrent use.
type Model struct {
	// Name is what [Load] takes: a built-in model's name, or a file's path.
	Name     string
	Method   method.Method
	File     models.File
	Labeller method.Labeller
}

var builtInLoaders = sync.OnceValue(func() map[string]func() (*Model, error) {
	loaders := map[string]func() (*Model, error){}
	for _, name := range BuiltIn() {
		loaders[name] = sync.OnceValues(func() (*Model, error) {
			file, err := assets.Model(name)
			if err != nil {
				return nil, err
			}
			defer func() { _ = file.Close() }()
			return decode(name, file)
		})
	}
	return loaders
})

// Load returns the built-in model of that name, or reads a model file. An empty
// name gives the default model.
func Load(nameOrPath string) (*Model, error) {
	if nameOrPath == "" {
		nameOrPath = DefaultModel
	}
	if load, ok := builtInLoaders()[strings.ToLower(nameOrPath)]; ok {
		return load()
	}
	file, err := os.Open(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no model %s; choose %s, or a file made by train", nameOrPath, strings.Join(BuiltIn(), ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", nameOrPath, safefile.Cause(err))
	}
	defer func() { _ = file.Close() }()
	return decode(nameOrPath, file)
}

func decode(name string, stored io.Reader) (*Model, error) {
	file, err := models.ReadFile(stored)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	found, err := FindMethod(file.Method)
	if err != nil || !slices.Equal(file.Classes, classLetters()) {
		return nil, fmt.Errorf("%s is a model of the method %q, which does not label beats", name, file.Method)
	}
	labeller, err := found.Decode(file.Learned)
	if err != nil {
		return nil, fmt.Errorf("%s: the model file is damaged: %w", name, err)
	}
	return &Model{Name: name, Method: found, File: file, Labeller: labeller}, nil
}

func classLetters() []string {
	var letters []string
	for _, class := range signal.Classes() {
		letters = append(letters, class.String())
	}
	return letters
}
