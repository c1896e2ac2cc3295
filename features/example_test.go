package features_test

import (
	"context"
	"fmt"
	"log"

	"ecgdesk/features/dwt"
	"ecgdesk/features/hermite"
	"ecgdesk/features/pca"
	"ecgdesk/features/twelvelead"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
	"ecgdesk/signal/synth"
)

// window returns samples of the first lead around a beat, at the given rate.
func window(record *signal.Record, beat int64, rate float64, before, samples int) []float64 {
	values := make([]float64, samples)
	start := int64(float64(beat)*rate/record.Rate) - int64(before)
	if err := filter.ReadAt(record, 0, rate, start, values); err != nil {
		log.Fatal(err)
	}
	filter.FillGaps(values)
	return values
}

// Each beat becomes one row: six principal components of its wavelet band D4.
func Example_wavelets() {
	record := synth.Generate(synth.Config{Seconds: 60, Rate: 250, Pattern: "NNNV"})
	var bands [][]float64
	for _, beat := range signal.Beats(record.Marks) {
		bands = append(bands, dwt.Split(window(record, beat.Sample, dwt.Rate, dwt.Before, dwt.Samples)).D4)
	}
	components, err := pca.Fit(bands)
	if err != nil {
		log.Fatal(err)
	}
	row := components.First(6).Append(nil, bands[0])
	fmt.Println(len(bands[0]), "coefficients become", len(row))
	fmt.Println("the first holds most of the variance:", components.Shares[0] > 0.5)
	// Output:
	// 19 coefficients become 6
	// the first holds most of the variance: true
}

func Example_hermite() {
	record := synth.Generate(synth.Config{Seconds: 10})
	basis, err := hermite.NewBasis(hermite.Functions, 8)
	if err != nil {
		log.Fatal(err)
	}
	beat := window(record, signal.Beats(record.Marks)[3].Sample, hermite.Rate, hermite.Before, hermite.Samples)
	coefficients := basis.Append(nil, beat)
	fitted := basis.Curve(coefficients)
	fmt.Println(len(beat), "samples become", len(coefficients))
	fmt.Printf("the fit keeps %.1f of the R wave\n", fitted[hermite.Before]/beat[hermite.Before])
	// Output:
	// 203 samples become 25
	// the fit keeps 1.0 of the R wave
}

// A resting ECG becomes one row, with a name and a unit for each column.
func Example_twelveLead() {
	record := synth.Generate(synth.Config{Seconds: 10, Rate: 500, Leads: synth.TwelveLeads(), HeartRate: 50})
	ecg, err := twelvelead.Measure(context.Background(), record, 0, twelvelead.Patient{Age: 63})
	if err != nil {
		log.Fatal(err)
	}
	row := ecg.Row()
	for i, column := range twelvelead.Columns()[:3] {
		fmt.Printf("%s: %g\n", column.Name, row[i])
	}
	fmt.Println("slower than 60 a minute:", ecg.Rhythm.HeartRate < 60)
	// Output:
	// age: 63
	// sex: NaN
	// height: NaN
	// slower than 60 a minute: true
}
