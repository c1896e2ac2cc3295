// Package analysis takes a record to labelled beats: it holds the table of
// methods, loads and trains their models, and runs them.
package analysis

import (
	"fmt"
	"strings"

	"ecgdesk/app/internal/adaptive"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/published"
	"ecgdesk/assets"
)

// DefaultModel labels a record unless the user chooses another.
const DefaultModel = "adaptive"

// Methods returns every way of labelling beats. An entry here appears in the
// window, in train and in models.
func Methods() []method.Method {
	return append([]method.Method{adaptive.Method()}, published.Methods()...)
}

// FindMethod returns the method of that name, in any letter case.
func FindMethod(name string) (method.Method, error) {
	var names []string
	for _, candidate := range Methods() {
		if strings.EqualFold(candidate.Name, name) {
			return candidate, nil
		}
		names = append(names, candidate.Name)
	}
	return method.Method{}, fmt.Errorf("%q is not a method for beats; choose %s", name, strings.Join(names, ", "))
}

// BuiltIn returns the names of the methods that ship with a trained model.
func BuiltIn() []string {
	var names []string
	for _, candidate := range Methods() {
		if file, err := assets.Model(candidate.Name); err == nil {
			_ = file.Close()
			names = append(names, candidate.Name)
		}
	}
	return names
}

// Featured returns the built-in models that the window always has at hand. The
// others are for comparison and research.
func Featured() []string { return []string{DefaultModel, "dwt-svm", "hermite-1nn"} }
