// Package diagnosis ranks the diagnoses of a measured resting ECG, and says why.
//
// A model, any that package table trains, gives the ranking and the votes. Plain
// rules on the measurements raise flags whatever the model says, and a flagged
// ECG is never called just "Normal". The window, the commands and the PDF all
// show one [Result], in the words that this package gives it.
package diagnosis

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"ecgdesk/app/internal/shelf"
	"ecgdesk/app/internal/table"
	"ecgdesk/features/twelvelead"
	"ecgdesk/models"
)

// The built-in models.
const (
	Default = "resting-forest"
	VFI5    = "vfi5"
	Modular = "modular-mlp"
)

// BuiltIn returns the names of the built-in models, the default first.
func BuiltIn() []string { return []string{Default, VFI5, Modular} }

// Model is a trained table model, with what its classes and columns mean.
type Model struct {
	// Name is a built-in model's name, or the path of a file.
	Name, Summary string
	*table.Model

	// classes holds each class's UCI number, or 0 if it has none.
	classes []twelvelead.Class
	// sources holds each column's place in a measured row, or -1 if it has none.
	sources []int
}

var summaries = map[string]string{
	Default: "Our random forest on the 279 measurements of a resting ECG and on its rhythm.",
	VFI5:    "Voting feature intervals (Güvenir et al. 1997) on a resting ECG: each measurement votes on its own.",
	Modular: "The class-modular MLP (Vural 2010) on a resting ECG. It knows only four classes.",
}

var restingModels = shelf.New("twelve-lead model", "train --table", BuiltIn(), decode)

// Load returns the built-in model of that name, or reads a file made by
// train --table. An empty name gives the default.
func Load(nameOrPath string) (*Model, error) {
	return restingModels.Load(cmp.Or(nameOrPath, Default))
}

func decode(name string, file models.File) (*Model, error) {
	trained, err := table.Load(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	model := NewModel(name, trained)
	model.Summary = summaries[name]
	return model, nil
}

// NewModel makes a trained table model ready to diagnose.
func NewModel(name string, trained *table.Model) *Model {
	m := &Model{Name: name, Model: trained}
	for _, column := range trained.Columns {
		place, measured := placeOf()[strings.ToLower(column.Name)]
		if !measured {
			place = -1
		}
		m.sources = append(m.sources, place)
	}
	// Classes such as 0 and 1 are a user's own, and 1 must not then read as normal.
	numbered := table.Standard(trained.Columns) && !slices.ContainsFunc(trained.File.Classes, func(class string) bool {
		number, err := strconv.Atoi(class)
		return err != nil || twelvelead.Class(number).String() == ""
	})
	for _, name := range trained.File.Classes {
		var found twelvelead.Class
		for class := twelvelead.Normal; class <= twelvelead.Other; class++ {
			if strings.EqualFold(name, class.String()) || numbered && name == strconv.Itoa(int(class)) {
				found = class
			}
		}
		m.classes = append(m.classes, found)
	}
	return m
}

var (
	measuredColumns = sync.OnceValue(twelvelead.Columns)
	// placeOf gives a column's place in a measured row, by name.
	placeOf = sync.OnceValue(func() map[string]int {
		places := map[string]int{}
		for place, column := range measuredColumns() {
			places[column.Name] = place
		}
		return places
	})
)

// CheckMeasured returns an error unless all of the model's columns are measured
// from a record.
func (m *Model) CheckMeasured() error {
	if i := slices.Index(m.sources, -1); i >= 0 {
		return fmt.Errorf("%s takes the column %q, which is not measured from a record; use it with diagnose --table, or train on the columns of measure --csv", m.Name, m.Columns[i].Name)
	}
	return nil
}

func (m *Model) className(class int) string {
	name := m.File.Classes[class]
	if m.classes[class] != 0 {
		return m.classes[class].String()
	}
	if _, err := strconv.Atoi(name); err == nil {
		return "Class " + name
	}
	return name
}

// Knows reports whether the model has a class of that number, or of that name in any letter case.
func (m *Model) Knows(numberOrName string) bool { return m.find(numberOrName) >= 0 }

func (m *Model) find(numberOrName string) int {
	for class, stored := range m.File.Classes {
		if stored == numberOrName || strings.EqualFold(m.className(class), numberOrName) {
			return class
		}
	}
	return -1
}

// CannotDetect lists what the model has no class for, the gravest first.
func (m *Model) CannotDetect() []string {
	lacking := []string{"acute infarction", "ventricular tachycardia"}
	for _, class := range []twelvelead.Class{
		twelvelead.ThirdDegreeBlock, twelvelead.SecondDegreeBlock, twelvelead.AtrialFibrillation, twelvelead.Ischaemia,
		twelvelead.OldAnteriorInfarction, twelvelead.OldInferiorInfarction, twelvelead.LeftBundleBranchBlock,
		twelvelead.RightBundleBranchBlock, twelvelead.FirstDegreeBlock, twelvelead.LeftVentricularHypertrophy,
		twelvelead.SinusTachycardia, twelvelead.SinusBradycardia, twelvelead.VentricularPrematureBeat, twelvelead.SupraventricularPrematureBeat,
	} {
		if name := class.String(); !slices.Contains(m.classes, class) {
			lacking = append(lacking, strings.ToLower(name[:1])+name[1:])
		}
	}
	lacking = append(lacking, "pre-excitation", "Brugada pattern", "long QT syndrome", "electrolyte and drug effects", "pacemaker faults")
	// A user's own class may be any of these.
	return slices.DeleteFunc(lacking, func(name string) bool {
		return slices.ContainsFunc(m.File.Classes, func(class string) bool { return strings.EqualFold(class, name) })
	})
}

// Limits is the sentence that stands beside every answer of the model.
func (m *Model) Limits() string {
	return "This model cannot detect " + strings.Join(m.CannotDetect(), ", ") + ", or anything else that it has no class for."
}
