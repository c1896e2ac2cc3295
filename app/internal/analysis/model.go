package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/shelf"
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

var beatModels = sync.OnceValue(func() *shelf.Shelf[*Model] { return shelf.New("model", "train", BuiltIn(), decode) })

// Load returns the built-in model of that name, or reads a model file. An empty
// name gives the default model.
func Load(nameOrPath string) (*Model, error) {
	return beatModels().Load(cmp.Or(nameOrPath, DefaultModel))
}

func decode(name string, file models.File) (*Model, error) {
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
