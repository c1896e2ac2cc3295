// Package dwt describes a beat by its wavelet coefficients, after Nayak,
// Seshikala, Desai and Nayak, "Identification of Arrhythmia Classes Using
// Machine-Learning Techniques": 200 samples at 360 Hz are split into four db4
// levels, of which D3 and D4 hold the QRS complex.
//
// The paper does not say how the window's ends are extended. They are mirrored,
// which is the default of the MATLAB toolbox that it used.
package dwt

import "ecgdesk/signal/wavelet"

// The window around a beat.
const (
	Rate = 360
	// Before is the number of samples that precede the R peak.
	Before  = 99
	Samples = 200
)

// The number of coefficients in a band. A4 has as many as D4.
const (
	D3Length = 31
	D4Length = 19
)

// Bands holds the coefficients of one beat.
type Bands struct {
	// D3 covers 22.5 to 45 Hz, D4 11.25 to 22.5 Hz, and A4 all below that.
	D3, D4, A4 []float64
}

// Split returns the bands of a window. They have the lengths above if it has
// [Samples] samples. An invalid sample (NaN) spreads to the coefficients near it.
func Split(window []float64) Bands {
	levels := wavelet.Decompose(window, 4)
	return Bands{D3: levels.Details[2], D4: levels.Details[3], A4: levels.Approximation}
}
