// Package wavelet is the discrete wavelet transform with Daubechies' eight-tap
// wavelet (db4), and the ECG denoising that is built on it.
//
// One level splits x into an approximation and a detail of half the rate:
//
//	a[k] = Σ low[j]·x[2k+1−j]    d[k] = Σ high[j]·x[2k+1−j]
//
// and the next level splits a. [Decompose] mirrors each level's ends, so its
// coefficients equal those of PyWavelets' and MATLAB's wavedec.
//
// Denoising follows Nayak, Seshikala, Desai and Nayak, "Identification of
// Arrhythmia Classes Using Machine-Learning Techniques": at 360 Hz, nine levels
// with A9 (below 0.35 Hz), D1 and D2 (above 45 Hz) set to zero. Where they are
// silent:
//   - At other rates the levels are those nearest to the same bands, and the
//     upper edge is never below 40 Hz.
//   - Invalid samples, and the time before and after a record, are filled with
//     the nearby baseline for the transform, and stay invalid in the result.
package wavelet

const taps = 8

var (
	low = [taps]float64{
		-0.010597401785069032, 0.0328830116668852, 0.030841381835560764, -0.18703481171909309,
		-0.027983769416859854, 0.6308807679298589, 0.7148465705529157, 0.2303778133088965,
	}
	high = [taps]float64{-low[7], low[6], -low[5], low[4], -low[3], low[2], -low[1], low[0]}
)

// Decomposition is a signal split into bands.
type Decomposition struct {
	// Approximation is what lies below the last detail.
	Approximation []float64
	// Details holds D1, the finest, first.
	Details [][]float64
}

// Decompose splits samples into the given number of levels.
func Decompose(samples []float64, levels int) Decomposition {
	result := Decomposition{Approximation: samples}
	for range levels {
		extended := mirrored(result.Approximation)
		result.Approximation = analyse(nil, extended, &low)
		result.Details = append(result.Details, analyse(nil, extended, &high))
	}
	return result
}

// mirrored returns x[-6] to x[len(x)+6], with the ends reflected as often as need be.
func mirrored(x []float64) []float64 {
	if len(x) == 0 {
		return nil
	}
	const before = taps - 2
	extended := make([]float64, before+len(x)+taps-1)
	copy(extended[before:], x)
	for i := range taps - 1 {
		extended[before+len(x)+i] = x[reflect(len(x)+i, len(x))]
		if i < before {
			extended[before-1-i] = x[reflect(i, len(x))]
		}
	}
	return extended
}

func reflect(index, length int) int {
	index %= 2 * length
	return min(index, 2*length-1-index)
}

// analyse appends every second output of the filter that lies wholly within x.
func analyse(dst, x []float64, f *[taps]float64) []float64 {
	if len(x) < taps {
		return dst
	}
	if dst == nil {
		dst = make([]float64, 0, (len(x)-taps)/2+1)
	}
	for ; len(x) >= taps; x = x[2:] {
		dst = append(dst, (f[7]*x[0]+f[6]*x[1]+(f[5]*x[2]+f[4]*x[3]))+(f[3]*x[4]+f[2]*x[5]+(f[1]*x[6]+f[0]*x[7])))
	}
	return dst
}

// synthesise appends the samples that an approximation stands for when its
// detail is zero: two for every run of four coefficients.
func synthesise(dst, a []float64) []float64 {
	for ; len(a) >= taps/2; a = a[1:] {
		dst = append(dst,
			low[1]*a[0]+low[3]*a[1]+(low[5]*a[2]+low[7]*a[3]),
			low[0]*a[0]+low[2]*a[1]+(low[4]*a[2]+low[6]*a[3]))
	}
	return dst
}
