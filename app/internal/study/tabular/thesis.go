package tabular

// This file holds the figures that Vural's thesis prints, for classes 1, 2, 6 and 10.

const thesisRows = 358

// counted turns a number of rows that were right, in all and by class, into shares.
func counted(right int, byClass ...int) published {
	sizes := []float64{239, 44, 25, 50}
	p := published{accuracy: float64(right) / thesisRows}
	for class, found := range byClass {
		p.sensitivity = append(p.sensitivity, float64(found)/sizes[class])
	}
	return p
}

func (p published) withF(scores ...float64) published {
	p.fScore = scores
	return p
}

// thesisResults goes by a trial's method and setting (Tables 6.5 to 6.35).
var thesisResults = map[[2]string]published{
	{"c45", "all features"}:                         counted(280),
	{"table-svm", "all features, C 4, gamma 0.003"}: counted(287),
	{"table-mlp", "all features"}:                   counted(275),
	{"table-mlp", "all features, 3 hidden"}:         counted(270),
	{"table-mlp", "all features, 4 hidden"}:         counted(270),
	{"modular-mlp", "all features"}:                 counted(289, 204, 30, 15, 40).withF(0.82, 0.68, 0.63, 0.80),

	{"modular-mlp", "all features, 5 a class, 2 hidden"}:  counted(312, 227, 30, 14, 41).withF(0.87, 0.70, 0.63, 0.80),
	{"modular-mlp", "all features, 5 a class, 3 hidden"}:  counted(305, 224, 30, 13, 38),
	{"modular-mlp", "all features, 5 a class, 4 hidden"}:  counted(310, 227, 32, 13, 38),
	{"modular-mlp", "all features, 10 a class, 3 hidden"}: counted(287, 210, 28, 15, 34),
	{"modular-mlp", "all features, 10 a class, 4 hidden"}: counted(283, 205, 28, 14, 36),
	{"modular-mlp", "all features, 15 a class, 2 hidden"}: counted(288, 209, 33, 16, 30).withF(0.84, 0.70, 0.62, 0.66),
	{"modular-mlp", "all features, 15 a class, 3 hidden"}: counted(283, 202, 34, 15, 32),
	{"modular-mlp", "all features, 15 a class, 4 hidden"}: counted(280, 203, 32, 14, 31),
	{"modular-mlp", "all features, 20 a class, 2 hidden"}: counted(284, 208, 29, 14, 33).withF(0.85, 0.68, 0.57, 0.70),
	{"modular-mlp", "all features, 20 a class, 3 hidden"}: counted(274, 206, 26, 13, 29),
	{"modular-mlp", "all features, 20 a class, 4 hidden"}: counted(272, 203, 23, 14, 32),

	{"c45", "PCA"}:                               counted(219, 183, 13, 4, 19).withF(0.74, 0.36, 0.13, 0.41),
	{"table-svm", "PCA"}:                         counted(289),
	{"table-mlp", "PCA"}:                         counted(251),
	{"modular-mlp", "PCA"}:                       counted(260, 205, 27, 3, 25).withF(0.79, 0.58, 0.16, 0.57),
	{"modular-mlp", "PCA, 5 a class, 2 hidden"}:  counted(252, 212, 15, 3, 22),
	{"modular-mlp", "PCA, 15 a class, 2 hidden"}: counted(261, 207, 25, 4, 25),
	{"modular-mlp", "PCA, 20 a class, 2 hidden"}: counted(256, 206, 24, 3, 26),

	{"c45", "tree selection"}:         counted(301),
	{"table-svm", "tree selection"}:   counted(295),
	{"table-mlp", "tree selection"}:   counted(271, 223, 27, 3, 18).withF(0.86, 0.60, 0.17, 0.48),
	{"modular-mlp", "tree selection"}: counted(295, 222, 27, 20, 26).withF(0.88, 0.62, 0.78, 0.62),

	{"c45", "SVM-RFE"}:         counted(298, 213, 26, 22, 37).withF(0.88, 0.60, 0.83, 0.76),
	{"table-svm", "SVM-RFE"}:   counted(297, 211, 28, 19, 39).withF(0.88, 0.67, 0.76, 0.81),
	{"table-mlp", "SVM-RFE"}:   counted(286, 217, 29, 6, 34).withF(0.88, 0.67, 0.36, 0.64),
	{"modular-mlp", "SVM-RFE"}: counted(297, 214, 30, 14, 39).withF(0.86, 0.71, 0.59, 0.78),

	{"c45", printedTitle}:       onPrivateTable(24, 11),
	{"table-svm", printedTitle}: onPrivateTable(14, 10),
	{"table-mlp", printedTitle}: onPrivateTable(25, 16),
}

// onPrivateTable takes the rows that were right of 29 normal and 23 abnormal.
func onPrivateTable(normal, abnormal float64) published {
	return published{accuracy: (normal + abnormal) / 52, sensitivity: []float64{normal / 29, abnormal / 23}}
}

// thesisChoices holds the numbers of the chosen columns, best first (Tables 6.4,
// 6.23 and 6.28).
var thesisChoices = map[string][]int{
	"RELIEF, class 1":  {91, 93, 15, 2, 103, 40, 197, 90, 53, 52, 167, 47, 191, 260, 277, 54, 7, 30, 18, 267},
	"RELIEF, class 2":  {197, 267, 277, 167, 11, 2, 177, 257, 40, 47, 57, 260, 279, 269, 247, 123, 66, 42, 41, 199},
	"RELIEF, class 6":  {15, 2, 40, 57, 41, 42, 136, 47, 184, 43, 35, 150, 53, 30, 148, 66, 78, 88, 90, 65},
	"RELIEF, class 10": {91, 93, 90, 57, 103, 30, 53, 18, 78, 42, 69, 65, 2, 64, 150, 88, 224, 40, 66, 41},
	"tree selection":   {15, 25, 76, 114, 207, 224, 234, 267, 270},
	"SVM-RFE":          {91, 197, 15, 103, 267, 194, 95, 93, 260},
}

// thesisEigenvalues are the first ten (Table 6.16).
var thesisEigenvalues = []float64{23.048, 16.421, 13.306, 11.789, 9.732, 7.348, 6.992, 6.619, 5.814, 5.316}

// thesisWins counts the feature sets on which one of thesisMethods, by row, beat
// another (Table 6.36).
var (
	thesisMethods = []string{"modular-mlp", "table-mlp", "table-svm", "c45"}
	thesisWins    = [][]int{{0, 4, 1, 2}, {0, 0, 0, 1}, {1, 4, 0, 2}, {2, 3, 2, 0}}
)
