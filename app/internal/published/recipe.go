// Package published holds the beat methods of three papers, and our variants of
// them. Each is a [Recipe]: features and a learner. The window runs a recipe as
// a [method.Method], and the studies take it apart, so both use the same code.
//
// Every method reads one lead at 360 Hz. The part of a beat's window that is
// invalid or outside the record counts as baseline. A beat whose own sample is
// invalid is not learned from, and is labelled Q with no confidence.
package published

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/app/internal/method"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

const (
	// fewestBeats of a class are needed for it to count as a second class to learn.
	fewestBeats = 2
	// trainingSeed makes training repeat exactly.
	trainingSeed = 1
	// describingShare is the features' part of a training's progress. Their part of
	// its time depends much on the learner.
	describingShare = 0.4
)

// Recipe is features and a learner.
type Recipe struct {
	Name, Summary string
	// Ours marks a variant that is in no paper.
	Ours bool
	// Parameters are the learner's settings, for people to read.
	Parameters map[string]string
	Features   Features
	Learner    Learner
	// Classes are those that the method tells apart. Nil means all five.
	Classes []signal.Class
	// MostBeats, unless zero, is the size of the subsample that is learned from.
	MostBeats int
	// MostOfPatient, unless zero, bounds the beats of one class that are learned
	// from one record. Thousands of like beats would drown the rare kinds.
	MostOfPatient int
}

// Learner is a [models.Learner] whose classifier can be read back.
type Learner struct {
	models.Learner
	blank func() models.Classifier
	// columns, unless zero, is the number of a row's first columns that it reads.
	columns int
}

// storedAs pairs a learner with the type of the classifier that it fits.
func storedAs[Model any, Pointer interface {
	*Model
	models.Classifier
}](learner models.Learner) Learner {
	return Learner{Learner: learner, blank: func() models.Classifier { return Pointer(new(Model)) }}
}

// Methods returns every recipe as a method.
func Methods() []method.Method {
	var methods []method.Method
	for _, recipe := range slices.Concat(DWTRecipes(trainingSeed), HermiteRecipes(HermiteWidth, trainingSeed), ShapeRecipes(trainingSeed)) {
		methods = append(methods, recipe.Method())
	}
	return methods
}

// Method returns the recipe in the form that analysis runs.
func (r Recipe) Method() method.Method {
	parameters := map[string]string{"features": r.Features.Summary}
	maps.Copy(parameters, r.Parameters)
	if r.MostBeats > 0 {
		parameters["most training beats"] = strconv.Itoa(r.MostBeats)
	}
	if r.MostOfPatient > 0 {
		parameters["most beats of a class from a record"] = strconv.Itoa(r.MostOfPatient)
	}
	return method.Method{
		Name: r.Name, Summary: r.Summary, Parameters: parameters, Detector: method.PanTompkins,
		Train: r.train, Decode: r.decode,
	}
}

func (r Recipe) classes() []signal.Class {
	if r.Classes == nil {
		all := signal.Classes()
		return all[:]
	}
	return r.Classes
}

func (r Recipe) train(ctx context.Context, examples []method.Example, progress chunk.Progress) (method.Labeller, error) {
	data, patients, err := r.dataset(ctx, examples, progress.Part(0, describingShare))
	if err != nil {
		return nil, err
	}
	classifier, err := r.Fit(models.WithProgress(ctx, progress.Part(describingShare, 1)), data, patients)
	if err != nil {
		return nil, err
	}
	progress.Report(1)
	return labeller{r, classifier}, nil
}

// Fit trains the learner. patients holds a number for each row's record.
func (r Recipe) Fit(ctx context.Context, data models.Dataset, patients []int) (models.Classifier, error) {
	if r.MostOfPatient > 0 {
		data = thinned(data, patients, r.MostOfPatient)
	}
	if columns := r.Learner.columns; columns > 0 {
		data = columnsOf(data, 0, columns)
	}
	return r.Learner.Fit(ctx, data)
}

// dataset describes the examples' beats of the recipe's classes, and says which
// example each row is from.
func (r Recipe) dataset(ctx context.Context, examples []method.Example, progress chunk.Progress) (data models.Dataset, patients []int, err error) {
	inputs := make([]method.Input, len(examples))
	for i, example := range examples {
		inputs[i] = example.Input
	}
	rows, err := r.Features.Rows(ctx, inputs, progress)
	if err != nil {
		return data, nil, err
	}
	classes := r.classes()
	data.Classes = len(classes)
	for i, example := range examples {
		for beat, row := range rows[i] {
			if label := slices.Index(classes, example.Classes[beat]); label >= 0 && row != nil {
				data.Rows, data.Labels, patients = append(data.Rows, row), append(data.Labels, label), append(patients, i)
			}
		}
	}
	var found []string
	learnable := 0
	for label, count := range classCounts(data) {
		found = append(found, fmt.Sprintf("%d %s", count, classes[label]))
		if count >= fewestBeats {
			learnable++
		}
	}
	if learnable < 2 {
		return data, nil, fmt.Errorf("%s needs at least %d beats each of two classes, and these records have %s; add records with other kinds of beat",
			r.Name, fewestBeats, strings.Join(found, ", "))
	}
	return data, patients, nil
}

func (r Recipe) decode(learned json.RawMessage) (method.Labeller, error) {
	classifier := r.Learner.blank()
	if err := models.Decode(learned, classifier, cmp.Or(r.Learner.columns, r.Features.Columns), len(r.classes())); err != nil {
		return nil, err
	}
	return labeller{r, classifier}, nil
}
