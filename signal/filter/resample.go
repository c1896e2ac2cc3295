package filter

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal"
)

const (
	sincLobes = 8
	// sincPhases is how finely the time between two samples is divided.
	sincPhases = 1024
	// maxDecimation bounds the kernel's length.
	maxDecimation = 10_000
	// blockSamples bounds how much of the lead is held at once.
	blockSamples = 1 << 15
)

var (
	kernels sync.Map // from a stretch to its *sincKernel
	buffers = sync.Pool{New: func() any { return new([]float64) }}
)

// LengthAt returns how many samples a lead has when it is read at rate.
func LengthAt(record *signal.Record, lead int, rate float64) int64 {
	own := record.Leads[lead]
	if own.Rate == rate {
		return own.Samples
	}
	return max(0, int64(math.Ceil((float64(own.Samples)-0.5)*rate/own.Rate)))
}

// ReadAt fills dst with a lead resampled to rate, from start at that rate. The
// values are the same however a range is cut. A value is NaN when the lead's
// nearest sample is invalid or outside the lead, so gaps do not grow.
func ReadAt(record *signal.Record, lead int, rate float64, start int64, dst []float64) error {
	if lead < 0 || lead >= len(record.Leads) || record.Leads[lead].Rate == rate {
		return record.Read(lead, start, dst)
	}
	step := record.Leads[lead].Rate / rate
	if !(rate > 0 && step > 0 && step <= maxDecimation) {
		return fmt.Errorf("%s is sampled at %g Hz and cannot be resampled to %g Hz; check the recording's rate",
			record.LeadName(lead), record.Leads[lead].Rate, rate)
	}
	kernel := kernelFor(max(1, step))
	buffer := buffers.Get().(*[]float64)
	defer buffers.Put(buffer)
	for block := range slices.Chunk(dst, int(blockSamples/max(1, step))) {
		first := int64(math.Floor(float64(start)*step)) - int64(kernel.half)
		last := int64(math.Floor(float64(start+int64(len(block)))*step)) + int64(kernel.half)
		source := resize(buffer, int(last-first)+2)
		if err := record.Read(lead, first, source); err != nil {
			return err
		}
		for i := range block {
			position := float64(start+int64(i)) * step
			whole := math.Floor(position)
			block[i] = kernel.interpolate(source, int(int64(whole)-first), position-whole)
		}
		start += int64(len(block))
	}
	return nil
}

func resize(buffer *[]float64, size int) []float64 {
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	return *buffer
}

// sincKernel holds one row of 2·half weights for each phase from 0 to 1.
type sincKernel struct {
	half, phases int
	weights      []float64
}

// kernelFor returns the kernel whose lobes are stretch samples wide.
func kernelFor(stretch float64) *sincKernel {
	if known, ok := kernels.Load(stretch); ok {
		return known.(*sincKernel)
	}
	reach := sincLobes * stretch
	kernel := &sincKernel{half: int(math.Ceil(reach)), phases: int(math.Ceil(sincPhases / stretch))}
	kernel.weights = make([]float64, (kernel.phases+1)*2*kernel.half)
	for phase := range kernel.phases + 1 {
		row := kernel.row(phase)
		for i := range row {
			distance := float64(i-kernel.half+1) - float64(phase)/float64(kernel.phases)
			row[i] = sinc(distance/stretch) * blackman(distance/reach)
		}
		floats.Scale(1/floats.Sum(row), row)
	}
	kernels.Store(stretch, kernel)
	return kernel
}

func (k *sincKernel) row(phase int) []float64 {
	return k.weights[phase*2*k.half:][:2*k.half]
}

// interpolate returns the value a fraction of a sample after source[index].
func (k *sincKernel) interpolate(source []float64, index int, fraction float64) float64 {
	row := k.row(int(fraction*float64(k.phases) + 0.5))
	window := source[index-k.half+1:][:len(row)]
	if value := dot(row, window); valid(value) {
		return value
	}
	return dotAcrossGaps(row, window, k.half-1+int(fraction+0.5))
}

// dot adds in a fixed order. The order of [floats.Dot] may depend on where the
// slices lie in memory, and so on how a range was cut.
func dot(weights, samples []float64) float64 {
	var even, odd float64
	samples = samples[:len(weights)]
	for i := 1; i < len(weights); i += 2 {
		even += weights[i-1] * samples[i-1]
		odd += weights[i] * samples[i]
	}
	return even + odd
}

// dotAcrossGaps stands the last valid sample, going out from the nearest one,
// in for each invalid sample.
func dotAcrossGaps(weights, samples []float64, nearest int) float64 {
	if !valid(samples[nearest]) {
		return math.NaN()
	}
	sum := weights[nearest] * samples[nearest]
	for _, direction := range [...]int{-1, 1} {
		held := samples[nearest]
		for i := nearest + direction; i >= 0 && i < len(samples); i += direction {
			if valid(samples[i]) {
				held = samples[i]
			}
			sum += weights[i] * held
		}
	}
	return sum
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

func blackman(x float64) float64 {
	if math.Abs(x) >= 1 {
		return 0
	}
	return 0.42 + 0.5*math.Cos(math.Pi*x) + 0.08*math.Cos(2*math.Pi*x)
}
