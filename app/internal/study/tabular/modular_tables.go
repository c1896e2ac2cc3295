package tabular

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"ecgdesk/app/internal/study"
	"ecgdesk/models/modular"
)

// all is the view of all the features.
func (s *modularStudy) all() *view { return s.compared[allFeatures][0].view }

func (s *modularStudy) sweepTable() study.Table {
	table := study.Table{Name: "sweep", Title: "The class-modular MLP by features a class and hidden units", Header: []string{"Feature set", "Features", "Hidden"}}
	for _, class := range s.all().Classes {
		table.Header = append(table.Header, "Right in "+class)
	}
	table.Header = append(table.Header, "Accuracy %", "Published %")
	for _, point := range s.sweep {
		cells := []string{point.view.title, strconv.Itoa(point.features), strconv.Itoa(point.hidden)}
		for class := range point.Classes {
			cells = append(cells, strconv.Itoa(point.Matrix[class][class]))
		}
		table.Cells = append(table.Cells, append(cells, study.Percent(point.Matrix.Accuracy()), study.PublishedPercent(point.published.accuracy)))
	}
	return table
}

func (s *modularStudy) winTable() study.Table {
	table := study.Table{Name: "wins", Title: "Feature sets, of four, on which a method beats another by the paired t-test", Header: []string{"Method"}}
	for i, method := range thesisMethods {
		table.Header = append(table.Header, "Beats "+method, "Published against "+method)
		cells := []string{method}
		for j := range thesisMethods {
			wins := 0
			for _, group := range s.compared {
				if beats(group[i], group[j]) {
					wins++
				}
			}
			switch {
			case i == j:
				cells = append(cells, "", "")
			case isUCI(s.all().Table):
				cells = append(cells, strconv.Itoa(wins), strconv.Itoa(thesisWins[i][j]))
			default:
				cells = append(cells, strconv.Itoa(wins), "")
			}
		}
		table.Cells = append(table.Cells, cells)
	}
	return table
}

// selection is the columns that one way of choosing took in the folds.
type selection struct {
	title   string
	choices []choice
	// size is the most that one fold took.
	size      int
	published []int
}

func (s *modularStudy) selections() []selection {
	var selections []selection
	add := func(title string, chosenIn func(fold int) []int) {
		next := selection{title: title}
		var lists [][]int
		for fold := range folds {
			lists, next.size = append(lists, chosenIn(fold)), max(next.size, len(chosenIn(fold)))
		}
		if next.choices = tally(lists); isUCI(s.all().Table) {
			next.published = thesisChoices[title]
		}
		selections = append(selections, next)
	}
	for class, name := range s.all().Classes {
		add("RELIEF, class "+name, func(fold int) []int {
			return s.compared[allFeatures][0].fitted[fold].(*modular.Model).Kept(class)
		})
	}
	for _, group := range s.compared[firstSelection:] {
		add(group[0].view.title, func(fold int) []int { return group[0].view.splits[fold].reduction.Kept() })
	}
	return selections
}

// favouriteTable is the short form of choiceTable.
func (s *modularStudy) favouriteTable() study.Table {
	table := study.Table{Name: "favourites", Title: "The columns that the folds chose most often", Header: []string{"Chosen by", "Columns", "Published"}}
	join := func(numbers []int) string {
		var texts []string
		for _, number := range numbers {
			texts = append(texts, strconv.Itoa(number))
		}
		return strings.Join(texts, " ")
	}
	for _, each := range s.selections() {
		var numbers []int
		for _, c := range each.choices[:each.size] {
			numbers = append(numbers, s.numbers[c.column])
		}
		table.Cells = append(table.Cells, []string{each.title, join(numbers), join(each.published[:min(each.size, len(each.published))])})
	}
	return table
}

func (s *modularStudy) choiceTable() study.Table {
	table := study.Table{Name: "features", Title: "The features chosen for each class, and by each selection", Header: []string{
		"Chosen by", "Column", "Measurement", "Folds of 10", "Mean rank", "Published rank",
	}}
	for _, each := range s.selections() {
		for _, c := range each.choices {
			rank := ""
			if place := slices.Index(each.published, s.numbers[c.column]); place >= 0 {
				rank = strconv.Itoa(place + 1)
			}
			table.Cells = append(table.Cells, []string{
				each.title, strconv.Itoa(s.numbers[c.column]), s.all().Columns[c.column].Name, strconv.Itoa(c.folds), study.Decimal(c.meanRank, 1), rank,
			})
		}
	}
	return table
}

// eigenvalues returns the variance of each component in the folds that kept it.
func (s *modularStudy) eigenvalues() [][]float64 {
	var eigenvalues [][]float64
	for _, split := range s.compared[components][0].view.splits {
		values := make([]float64, len(split.train.Rows))
		for component := range split.train.Columns() {
			for i, row := range split.train.Rows {
				values[i] = row[component]
			}
			if component == len(eigenvalues) {
				eigenvalues = append(eigenvalues, nil)
			}
			eigenvalues[component] = append(eigenvalues[component], stat.PopVariance(values, nil))
		}
	}
	return eigenvalues
}

func (s *modularStudy) publishedEigenvalues() []float64 {
	if isUCI(s.all().Table) {
		return thesisEigenvalues
	}
	return nil
}

func (s *modularStudy) eigenvalueTable() study.Table {
	table := study.Table{Name: "eigenvalues", Title: "The principal components that hold 95% of the variance", Header: []string{
		"Component", "Folds of 10", "Mean eigenvalue", "Published",
	}}
	for i, values := range s.eigenvalues() {
		table.Cells = append(table.Cells, []string{
			strconv.Itoa(i + 1), strconv.Itoa(len(values)), share(stat.Mean(values, nil)), share(at(s.publishedEigenvalues(), i)),
		})
	}
	return table
}
