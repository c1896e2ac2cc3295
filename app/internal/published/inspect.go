package published

import (
	"errors"

	"ecgdesk/app/internal/method"
	"ecgdesk/features/dwt"
	"ecgdesk/features/hermite"
	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
)

// BeatView is one beat as the published methods see it.
type BeatView struct {
	// Window holds 203 denoised samples at [Rate], in mV.
	Window []float64
	// Peak is the index of the beat's own sample in Window.
	Peak int
	// Fit is the curve of the 25 Hermite Coefficients, sample for sample with Window.
	Fit, Coefficients []float64
	// D3 and D4 are the wavelet coefficients.
	D3, D4 []float64
}

// Inspect describes the beat at a sample of the record's time base.
func Inspect(record *signal.Record, lead int, sample int64) (BeatView, error) {
	if err := record.Read(lead, 0, nil); err != nil {
		return BeatView{}, err
	}
	input := method.Input{Record: record, Lead: lead, Detection: qrs.Detection{Beats: []int64{sample}}}
	windows, err := section{input, 0, 1}.windows(hermite.Before, hermite.Samples)
	if err != nil {
		return BeatView{}, err
	}
	if windows[0] == nil {
		return BeatView{}, errors.New(record.LeadName(lead) + " has no signal at this beat")
	}
	return ViewOf(windows[0], HermiteWidth)
}

// ViewOf describes a window of 203 samples, with Hermite functions of the given width.
func ViewOf(window []float64, width float64) (BeatView, error) {
	basis, err := hermite.NewBasis(hermite.Functions, width)
	if err != nil {
		return BeatView{}, err
	}
	coefficients, bands := basis.Append(nil, window), dwt.Split(window[hermite.Before-dwt.Before:][:dwt.Samples])
	return BeatView{window, hermite.Before, basis.Curve(coefficients), coefficients, bands.D3, bands.D4}, nil
}
