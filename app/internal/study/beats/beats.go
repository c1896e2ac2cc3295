// Package beats holds the experiments of the three papers on heartbeats. All
// of them use the reference's beat positions, as the papers do, and the recipes
// of package published, as the window does.
//
// Everything that is fitted or tuned sees the training side of its split only.
package beats

import (
	"math/rand/v2"

	"ecgdesk/app/internal/study"
)

const labelledFolder = "a folder of records with atr labels, such as mitdb"

// Studies returns the beat studies.
func Studies() []study.Study {
	return []study.Study{
		{
			Name: "dwt-svm", Title: "Wavelet components and four SVM kernels (Nayak and others)",
			Needs: []string{labelledFolder}, Experiment: dwtStudy,
		},
		{
			Name: "hermite", Title: "Hermite coefficients against raw samples, with five learners (Ghomi)",
			Needs: []string{labelledFolder}, Experiment: hermiteStudy,
		},
		{
			Name: "n-vs-v", Title: "Normal against ventricular beats across two databases: GAME and six other classifiers",
			Needs: []string{labelledFolder, "a second such folder, such as svdb"}, Experiment: shapeStudy,
		},
	}
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }
