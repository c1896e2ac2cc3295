package holter

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"

	"ecgdesk/signal"
)

// HRV is heart rate variability as the Task Force of the ESC and NASPE defines
// it (Circulation 93(5), 1996). Times are in ms and powers in ms². What cannot
// be measured is NaN.
type HRV struct {
	// Intervals is the number of NN intervals.
	Intervals                  int
	MeanNN, SDNN, SDANN, RMSSD float64
	// PNN50 is a share of the NN intervals.
	PNN50  float64
	LF, HF float64
}

const (
	// The limits of an NN interval, in seconds.
	shortestNN, longestNN = 0.25, 2
	segmentSeconds        = 300
	// A spectrum takes two minutes, with NN intervals over most of them.
	shortestSpectrum, spectrumCover = 120, 0.8
	spectrumPoints                  = 1024
	// The bands' edges, in Hz.
	lowestLF, lowestHF, highestHF = 0.04, 0.15, 0.4
)

// isNN reports whether the interval that ends at a beat lies between two sinus beats, outside AF.
func (f *Findings) isNN(i int) bool {
	sinus := func(beat int) bool {
		symbol := f.Beats[beat].Code.String()
		return f.Beats[beat].Class == signal.N && symbol != "e" && symbol != "j"
	}
	return f.RR[i] >= shortestNN && f.RR[i] < longestNN && sinus(i) && sinus(i-1) && !f.between(i-1, i).Overlaps(f.fibrillation)
}

func (f *Findings) measureHRV() HRV {
	var times, lengths []float64
	var squares, pairs, over50 float64
	previous := -1
	for i, beat := range f.Beats {
		if !f.isNN(i) {
			continue
		}
		if previous == i-1 {
			change := 1000 * (f.RR[i] - f.RR[i-1])
			// Exactly 50 ms is not over 50, whatever the rounding.
			if squares, pairs = squares+change*change, pairs+1; math.Abs(change) > 50+1e-6 {
				over50++
			}
		}
		times, lengths, previous = append(times, f.Record.SecondsAt(beat.Sample)), append(lengths, 1000*f.RR[i]), i
	}
	unknown := math.NaN()
	hrv := HRV{len(lengths), unknown, unknown, unknown, math.Sqrt(squares / pairs), unknown, unknown, unknown}
	if pairs > 0 {
		hrv.PNN50 = over50 / float64(len(lengths))
	}
	if len(lengths) > 1 {
		hrv.MeanNN, hrv.SDNN = stat.MeanStdDev(lengths, nil)
		hrv.measureSegments(times, lengths)
	}
	return hrv
}

// measureSegments averages over the five-minute segments that hold enough NN intervals.
func (h *HRV) measureSegments(times, lengths []float64) {
	var means, lows, highs []float64
	transform := fourier.NewFFT(spectrumPoints)
	least := spectrumCover * min(segmentSeconds, max(shortestSpectrum, times[len(times)-1]-times[0]))
	for first, end := 0, 0; first < len(times); first = end {
		for end < len(times) && int(times[end]/segmentSeconds) == int(times[first]/segmentSeconds) {
			end++
		}
		covered := floats.Sum(lengths[first:end]) / 1000
		if covered >= segmentSeconds/2 {
			means = append(means, stat.Mean(lengths[first:end], nil))
		}
		if covered >= least {
			low, high := bandPowers(transform, times[first:end], lengths[first:end])
			lows, highs = append(lows, low), append(highs, high)
		}
	}
	if len(means) > 1 {
		h.SDANN = stat.StdDev(means, nil)
	}
	if len(lows) > 0 {
		h.LF, h.HF = stat.Mean(lows, nil), stat.Mean(highs, nil)
	}
}

// bandPowers resamples the intervals evenly, removes their trend, and sums a
// Hann-windowed periodogram over each band.
func bandPowers(transform *fourier.FFT, times, lengths []float64) (low, high float64) {
	var spline interp.NaturalCubic
	if spline.Fit(bridged(times, lengths)) != nil {
		return math.NaN(), math.NaN()
	}
	even := floats.Span(make([]float64, spectrumPoints), times[0], times[len(times)-1])
	values := make([]float64, spectrumPoints)
	for i, time := range even {
		values[i] = spline.Predict(time)
	}
	offset, slope := stat.LinearRegression(even, values, nil, false)
	for i, time := range even {
		values[i] -= offset + slope*time
	}
	const hannPower = 3.0 / 8
	for bin, coefficient := range transform.Coefficients(nil, window.Hann(values)) {
		power := 2 * (real(coefficient)*real(coefficient) + imag(coefficient)*imag(coefficient)) / (hannPower * spectrumPoints * spectrumPoints)
		switch hertz := transform.Freq(bin) / (even[1] - even[0]); {
		case hertz >= lowestLF && hertz < lowestHF:
			low += power
		case hertz >= lowestHF && hertz < highestHF:
			high += power
		}
	}
	return low, high
}

// bridged adds points on a straight line across each gap, where a spline would overshoot.
func bridged(times, lengths []float64) (xs, ys []float64) {
	xs, ys = []float64{times[0]}, []float64{lengths[0]}
	for i := 1; i < len(times); i++ {
		pieces := max(1, math.Round(1000*(times[i]-times[i-1])/lengths[i]))
		for piece := 1.0; piece <= pieces; piece++ {
			xs = append(xs, times[i-1]+(times[i]-times[i-1])*piece/pieces)
			ys = append(ys, lengths[i-1]+(lengths[i]-lengths[i-1])*piece/pieces)
		}
	}
	return xs, ys
}
