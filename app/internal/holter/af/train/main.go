// Train rebuilds the AF model from public records, or measures it.
//
//	go run ./app/internal/holter/af/train -data FOLDER -o app/internal/holter/af/model.json
//	go run ./app/internal/holter/af/train -data FOLDER -validate
//	go run ./app/internal/holter/af/train -data FOLDER -test
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/holter/af"
	"ecgdesk/app/internal/holter/af/trial"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/models"
	"ecgdesk/models/logistic"
	"ecgdesk/signal/formats"
)

// database is records with the annotator that holds their beats.
type database struct {
	name  string
	cases []trial.Case
	// classed is set if the beats have classes.
	classed bool
}

func main() {
	data := flag.String("data", os.Getenv("ECGDESK_DATA"), "the `folder` that holds afdb, mitdb and svdb")
	out := flag.String("o", "", "the model `file` to write")
	validate := flag.Bool("validate", false, "cross-validate by record over the training records")
	folds := flag.Int("folds", 13, "the number of folds; 13 leaves out one afdb record at a time")
	test := flag.Bool("test", false, "score the built-in model on DS2, also after the default analysis")
	flag.Parse()
	var err error
	switch {
	case *data == "" || *out == "" && !*validate && !*test || *folds < 2:
		err = errors.New("name the data folder with -data, and add -o FILE, -validate or -test")
	case *test:
		err = scoreDS2(*data)
	case *validate:
		err = crossValidate(*data, *folds)
	default:
		err = write(*data, *out)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// load takes the named records of a folder, or all of them.
func load(data, folder string, names []string, annotator string) (database, error) {
	loaded := database{name: folder, classed: annotator == "atr"}
	paths, err := formats.List(filepath.Join(data, folder))
	for _, path := range paths {
		if names != nil && !slices.Contains(names, strings.TrimSuffix(filepath.Base(path), ".hea")) {
			continue
		}
		one, err := trial.Load(path, annotator)
		if err != nil {
			return loaded, err
		}
		loaded.cases = append(loaded.cases, one)
	}
	return loaded, err
}

func loadTraining(data string) ([]database, error) {
	afdb, afdbErr := load(data, "afdb", nil, "qrs")
	ds1, ds1Err := load(data, "mitdb", mitdb.DS1(), "atr")
	svdb, svdbErr := load(data, "svdb", nil, "atr")
	ds1.name = "DS1"
	for i, one := range svdb.cases {
		svdb.cases[i] = one.WithoutDoubt()
	}
	return []database{afdb, ds1, svdb}, errors.Join(afdbErr, ds1Err, svdbErr)
}

// examples are rows to learn from, each with its record's place in its database.
type examples struct {
	models.Dataset
	places []int
}

func collect(databases []database) examples {
	all := examples{Dataset: models.Dataset{Classes: 2}}
	random := rand.New(rand.NewPCG(1, 2))
	for _, each := range databases {
		for place, one := range each.cases {
			if each.classed {
				all.add(one, place, 5)
				all.add(one.Unlabelled(), place, 9)
				all.add(one.Mislabelled(random), place, 7)
			} else {
				all.add(one, place, 7)
				all.add(one.Mislabelled(random), place, 19)
			}
		}
	}
	return all
}

// add takes one step in every stride, since neighbours are nearly alike.
func (e *examples) add(one trial.Case, place, stride int) {
	for _, series := range af.Split(one.Beats, nil, one.Rate) {
		for step := 0; step < series.Steps(); step += stride {
			span := series.Span(step)
			if span.Overlaps(one.Unscored) {
				continue
			}
			label := 0
			if one.IsAF((span.Start + span.End) / 2) {
				label = 1
			}
			e.Rows = append(e.Rows, series.Describe(step, make([]float64, af.Columns)))
			e.Labels, e.places = append(e.Labels, label), append(e.places, place)
		}
	}
}

func fit(data models.Dataset) (af.Model, error) {
	fitted, err := logistic.Learner{L2: 0.003, Iterations: 100}.Fit(context.Background(), data)
	if err != nil {
		return af.Model{}, err
	}
	return af.Model{Version: af.ModelVersion, Regression: *fitted.(*logistic.Model)}, nil
}

func write(data, out string) error {
	databases, err := loadTraining(data)
	if err != nil {
		return err
	}
	model, err := fit(collect(databases).Dataset)
	if err != nil {
		return err
	}
	text, err := json.Marshal(model)
	if err != nil {
		return err
	}
	return os.WriteFile(out, append(text, '\n'), 0o644)
}
