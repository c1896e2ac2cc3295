package main

import (
	"fmt"

	"ecgdesk/app/internal/holter/af"
	"ecgdesk/app/internal/holter/af/trial"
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
	return nil
}

func scoreDS2(data string) error {
	model, err := af.BuiltIn()
	if err != nil {
		return err
	}
	mitdb, err := load(data, "mitdb", ds2, "atr")
	if err == nil {
		mitdb.name = "DS2"
		mitdb.printScores([]af.Model{model})
	}
	return err
}

func (d database) printScores(byFold []af.Model) {
	report := func(title string, view func(trial.Case) trial.Case) {
		var total trial.Score
		for place, one := range d.cases {
			score := view(one).Score(byFold[place%len(byFold)])
			if total.Add(score); score.Found+score.Missed+score.False > 0 {
				fmt.Printf("  %-26s%v\n", one.Name, score)
			}
		}
		fmt.Printf("%-28s%v\n\n", d.name+", "+title, total)
	}
	if d.classed {
		report("reference classes", func(one trial.Case) trial.Case { return one })
	}
	report("every beat N", trial.Case.Unlabelled)
}
