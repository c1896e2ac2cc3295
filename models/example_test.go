package models_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"

	"ecgdesk/models"
	"ecgdesk/models/bayes"
	"ecgdesk/models/forest"
	"ecgdesk/models/reduce"
	"ecgdesk/models/score"
	"ecgdesk/models/tree"
	"ecgdesk/models/vfi5"
)

var classes = []string{"slow", "usual", "fast"}

// pulses has the columns age, sex and heart rate. Some ages are missing.
func pulses() models.Dataset {
	data := models.Dataset{Classes: len(classes), Nominal: []bool{false, true, false}}
	for i := range 60 {
		class, age := i%3, float64(30+i*7%41)
		if i%10 == 0 {
			age = math.NaN()
		}
		data.Rows = append(data.Rows, []float64{age, float64(i % 2), float64(40 + 32*class + i/3)})
		data.Labels = append(data.Labels, class)
	}
	return data
}

// Every learner is used in this way.
func Example() {
	classifier, err := forest.Learner{Trees: 50}.Fit(context.Background(), pulses())
	if err != nil {
		log.Fatal(err)
	}
	predicted, err := models.Predict(classifier, len(classes), [][]float64{{50, 1, 48}, {math.NaN(), 0, 115}})
	if err != nil {
		log.Fatal(err)
	}
	for _, class := range predicted {
		fmt.Println(classes[class])
	}
	// Output:
	// slow
	// fast
}

// The column is chosen inside Fit, so each fold chooses without its test rows.
func Example_crossValidation() {
	data := pulses()
	learner := reduce.Learner{First: reduce.Relief{Keep: 1}, Then: bayes.Learner{}}
	matrix := score.NewConfusion(data.Classes)
	for _, fold := range score.StratifiedFolds(data.Labels, 5, 1) {
		classifier, err := learner.Fit(context.Background(), data.Subset(fold.Train))
		if err != nil {
			log.Fatal(err)
		}
		test := data.Subset(fold.Test)
		predicted, err := models.Predict(classifier, data.Classes, test.Rows)
		if err != nil {
			log.Fatal(err)
		}
		if err := matrix.Count(test.Labels, predicted); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("accuracy %.2f and kappa %.2f on %d rows\n", matrix.Accuracy(), matrix.Kappa(), matrix.Total())
	// Output: accuracy 1.00 and kappa 1.00 on 60 rows
}

// VFI5 can say what each column thinks of a value.
func Example_explanation() {
	classifier, err := vfi5.Learner{}.Fit(context.Background(), pulses())
	if err != nil {
		log.Fatal(err)
	}
	interval, votes := classifier.(*vfi5.Model).Vote(2, 48)
	fmt.Printf("a rate between %g and %g votes %v\n", interval.Low, interval.High, votes)
	// Output: a rate between 40 and 59 votes [1 0 0]
}

// A classifier is stored as JSON. Decode refuses one that is damaged.
func ExampleFile() {
	must := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	classifier, err := tree.Learner{}.Fit(context.Background(), pulses())
	must(err)
	learned, err := json.Marshal(classifier)
	must(err)
	var disk bytes.Buffer
	must(models.File{Method: "pulse-tree", Classes: classes, Learned: learned}.Write(&disk))

	file, err := models.ReadFile(&disk)
	must(err)
	var model tree.Model
	must(models.Decode(file.Learned, &model, 3, len(file.Classes)))
	scores := make([]float64, len(file.Classes))
	model.Scores([]float64{50, 1, 80}, scores)
	fmt.Println(file.Classes, scores)
	// Output: [slow usual fast] [0 1 0]
}
