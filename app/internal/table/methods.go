package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ecgdesk/features/pca"
	"ecgdesk/models"
	"ecgdesk/models/bayes"
	"ecgdesk/models/forest"
	"ecgdesk/models/knn"
	"ecgdesk/models/mlp"
	"ecgdesk/models/modular"
	"ecgdesk/models/reduce"
	"ecgdesk/models/svm"
	"ecgdesk/models/tree"
	"ecgdesk/models/vfi5"
)

// Method is a way of classifying rows.
type Method struct {
	Name, Summary string
	// Parameters are its settings, for people to read.
	Parameters map[string]string
	// Learner may be swapped for other settings of the same learner.
	Learner models.Learner
	// Reducer, if set, chooses or combines the columns first.
	Reducer *Reducer
	// blank returns a model of the type that Learner fits, to read a stored one into.
	blank func() models.Classifier
}

// Methods returns every method, with the seed that train uses.
func Methods() []Method { return Seeded(1) }

// Seeded returns every method. An entry here appears in train and models, and
// the studies can name it.
func Seeded(seed uint64) []Method {
	network := map[string]string{"hidden units": "2", "rate": "0.3", "momentum": "0.2", "epochs": "500"}
	return []Method{{
		Name: "forest", Summary: "Our random forest, which attends to rare classes. The most accurate on tables.",
		Parameters: map[string]string{"trees": "500", "class tilt": "chosen out of bag"},
		Learner:    forest.Learner{Seed: seed},
		blank:      func() models.Classifier { return new(forest.Model) },
	}, {
		Name: "vfi5", Summary: "Voting feature intervals (Güvenir et al. 1997): each measurement votes on its own.",
		Learner: vfi5.Learner{},
		blank:   func() models.Classifier { return new(vfi5.Model) },
	}, {
		Name: "vfi5-ga", Summary: "VFI5 with feature weights learned by a genetic algorithm.",
		Parameters: map[string]string{"population": "50", "generations": "100"},
		Learner:    vfi5.Learner{Generations: 100, Seed: seed},
		blank:      func() models.Classifier { return new(vfi5.Model) },
	}, {
		Name: "naive-bayes", Summary: "Naive Bayes, with a normal distribution for each measurement in each class.",
		Learner: bayes.Learner{},
		blank:   func() models.Classifier { return new(bayes.Model) },
	}, {
		Name: "table-1nn", Summary: "The nearest training row, with columns scaled from 0 to 1. Its model file holds those rows.",
		Learner: knn.Learner{Scaling: models.ScaleRange},
		blank:   func() models.Classifier { return new(knn.Model) },
	}, {
		Name: "c45", Summary: "The C4.5 decision tree, with gain ratio and pruning.",
		Parameters: map[string]string{"confidence": "0.25", "least rows": "2"},
		Learner:    tree.Learner{},
		blank:      func() models.Classifier { return new(tree.Model) },
	}, {
		Name: "table-svm", Summary: "An RBF support vector machine, whose C and gamma are chosen by cross-validation.",
		Parameters: map[string]string{"C": "1, 4, 16 or 64", "gamma": "0.003, 0.03, 0.3 or 3"},
		Learner:    svmGrid(seed),
		blank:      func() models.Classifier { return new(svm.Model) },
	}, {
		Name: "table-mlp", Summary: "One small network on all the columns.",
		Parameters: network, Learner: modular.Learner{Seed: seed}.Network(),
		blank: func() models.Classifier { return new(mlp.Model) },
	}, {
		Name: "modular-mlp", Summary: "The class-modular MLP (Vural 2010): one small network a class, each on its own RELIEF features.",
		Parameters: with(network, "features a class", "10"), Learner: modular.Learner{Seed: seed},
		blank: func() models.Classifier { return new(modular.Model) },
	}}
}

func with(parameters map[string]string, key, value string) map[string]string {
	more := map[string]string{key: value}
	maps.Copy(more, parameters)
	return more
}

// FindMethod returns the method of that name, in any letter case.
func FindMethod(name string) (Method, error) {
	return find(Methods(), name, "a method for tables", func(m Method) string { return m.Name })
}

func find[T any](list []T, name, what string, nameOf func(T) string) (found T, err error) {
	var names []string
	for _, each := range list {
		names = append(names, nameOf(each))
	}
	if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
		return list[i], nil
	}
	return found, fmt.Errorf("%s is not %s; choose %s", quote(name), what, strings.Join(names, ", "))
}

// Reducer is a way of shortening rows before a method sees them.
type Reducer struct {
	Name, Title string
	reduce.Reducer
}

// Reducers returns those of the class-modular MLP's thesis, with its settings.
func Reducers() []Reducer {
	const keep = 9
	return []Reducer{
		{"pca", "PCA", reduce.Projection{Axes: func(rows [][]float64) ([][]float64, error) {
			components, err := pca.Fit(rows)
			return components.Explaining(0.95).Axes, err
		}}},
		{"tree", "tree selection", reduce.TreeSelection{Keep: keep}},
		{"svm-rfe", "SVM-RFE", reduce.RFE{Keep: keep}},
	}
}

// FindReducer returns the reducer of that name, in any letter case.
func FindReducer(name string) (Reducer, error) {
	return find(Reducers(), name, "a way to reduce the columns", func(r Reducer) string { return r.Name })
}
