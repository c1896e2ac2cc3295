package main

import (
	"context"
	"fmt"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/holter/af"
	"ecgdesk/app/internal/holter/af/trial"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// crossValidate judges each record by a model that has not seen it.
func crossValidate(data string, folds int) error {
	databases, err := loadTraining(data)
	if err != nil {
		return err
	}
	all, byFold := collect(databases), make([]af.Model, folds)
	for fold := range byFold {
		var rows []int
		for row, place := range all.places {
			if place%folds != fold {
				rows = append(rows, row)
			}
		}
		if byFold[fold], err = fit(all.Subset(rows)); err != nil {
			return err
		}
	}
	for _, each := range databases {
		each.printScores(byFold)
	}
	databases[len(databases)-1].printView("doubtful time too", byFold, func(one trial.Case) trial.Case {
		one.Unscored = nil
		return one
	})
	return nil
}

func scoreDS2(data string) error {
	model, err := af.BuiltIn()
	if err != nil {
		return err
	}
	ds2, err := load(data, "mitdb", mitdb.DS2(), "atr")
	if err != nil {
		return err
	}
	ds2.name = "DS2"
	ds2.printScores([]af.Model{model})
	for i := range ds2.cases {
		if ds2.cases[i].Beats, err = analyse(ds2.cases[i].Path); err != nil {
			return err
		}
	}
	ds2.printView("by "+analysis.DefaultModel, []af.Model{model}, asItIs)
	return nil
}

// analyse returns the beats that the default model finds.
func analyse(path string) ([]signal.Beat, error) {
	model, err := analysis.Load("")
	if err != nil {
		return nil, err
	}
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return nil, err
	}
	defer record.Close()
	result, err := analysis.Run(context.Background(), record, model, analysis.Options{}, nil)
	if err != nil {
		return nil, err
	}
	return signal.Beats(result.Marks()), nil
}

func asItIs(one trial.Case) trial.Case { return one }

func (d database) printScores(byFold []af.Model) {
	if d.classed {
		d.printView("reference classes", byFold, asItIs)
	}
	d.printView("every beat N", byFold, trial.Case.Unlabelled)
}

// printView lists the records in which AF was present or found, and then the total.
func (d database) printView(title string, byFold []af.Model, view func(trial.Case) trial.Case) {
	var total trial.Score
	for place, one := range d.cases {
		score := view(one).Score(byFold[place%len(byFold)])
		if total.Add(score); score.Found+score.Missed+score.False > 0 {
			fmt.Printf("  %-26s%v\n", one.Name, score)
		}
	}
	fmt.Printf("%-28s%v\n\n", d.name+", "+title, total)
}
