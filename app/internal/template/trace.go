package template

import (
	"math"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

const (
	// runMargin is how many samples are read to either side of a run of beats:
	// room for a wave, and for the baseline filter to settle.
	runMargin = 3 * Rate / 2
	// pieceSamples is how many samples of a lead are held at once, so that they
	// stay in the processor's cache.
	pieceSamples = 8192
	// largest is far above any voltage in any unit, and its square fits a float32.
	largest = 1e12
	// baselineHertz is the corner of the high-pass filter.
	baselineHertz = 0.7
)

// run is a stretch of the record that is read whole, in samples at [Rate].
type run struct {
	start  int64
	length int
}

// layOut divides the record around the beats into runs that leave out long
// gaps. It returns them with each beat's place when they are put end to end.
func layOut(record *signal.Record, samples []int64, places []float64) (runs []run, total int) {
	for i, sample := range samples {
		at := record.SecondsAt(sample) * Rate
		start := int64(at) - runMargin
		if n := len(runs); n == 0 || start > runs[n-1].start+int64(runs[n-1].length) || start < runs[n-1].start {
			runs = append(runs, run{start: start})
		}
		last := &runs[len(runs)-1]
		grown := max(0, int(start-last.start)+2*runMargin-last.length)
		last.length += grown
		total += grown
		places[i] = float64(total-last.length) + at - float64(last.start)
	}
	return runs, total
}

// readTraces reads the runs end to end, at [Rate] and filtered.
func (r *Reader) readTraces(record *signal.Record, leads []int, runs []run, total int) error {
	for i := range leads {
		r.traces[i] = resize(r.traces[i], total)
	}
	first := 0
	for _, run := range runs {
		var parts [MaxLeads][]float32
		for i := range leads {
			parts[i] = r.traces[i][first:][:run.length]
		}
		if err := r.readRun(record, leads, run.start, parts[:len(leads)]); err != nil {
			return err
		}
		r.filter(parts[:len(leads)])
		first += run.length
	}
	return nil
}

// readRun fills a part for each lead from start. The leads take turns, since they
// mostly lie side by side in one file.
func (r *Reader) readRun(record *signal.Record, leads []int, start int64, parts [][]float32) error {
	for turn, more := 0, true; more; turn++ {
		more = false
		for i, lead := range leads {
			size := int(max(1, min(pieceSamples, pieceSamples/(record.Leads[lead].Rate/Rate))))
			if from := turn * size; from < len(parts[i]) {
				more = true
				if err := r.readPiece(record, lead, start+int64(from), parts[i][from:min(from+size, len(parts[i]))]); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// filter cancels 50 Hz mains with five taps that are flat to 25 Hz, and takes out
// the baseline.
func (r *Reader) filter(parts [][]float32) {
	const centre, near, far = 0.638, 0.300, -0.119
	var starts PerLead
	for i, part := range parts {
		starts[i] = part[0]
		r.scratch = append(append(r.scratch[:0], part[0], part[0]), part...)
		fiveTaps(part[:len(part)-2], r.scratch, centre, near, far)
	}
	for i := 0; i < len(parts); i += 2 {
		j := min(i+1, len(parts)-1)
		removeBaselines(parts[i], parts[j], starts[i], starts[j])
	}
}

// readPiece resamples by taking the mean over each 1/60 s, which also cancels
// 60 Hz mains. A windowed sinc would take longer than all the rest of labelling.
func (r *Reader) readPiece(record *signal.Record, lead int, start int64, dst []float32) error {
	step := record.Leads[lead].Rate / Rate
	from := float64(start-1)*step + 0.5
	first := math.Floor(from)
	from -= first
	count := int(from+float64(len(dst)+1)*step) + 3
	r.native = resize(r.native, count+1)
	if err := record.Read(lead, int64(first), r.native[1:]); err != nil {
		return err
	}
	if !accumulate(r.native) {
		if err := record.Read(lead, int64(first), r.native[1:]); err != nil {
			return err
		}
		bridge(r.native[1:])
		accumulate(r.native)
	}
	spanMeans(dst, r.native, from, step, 0.5/step)
	return nil
}

// accumulate turns values[1:] into running sums, and reports whether all were valid.
func accumulate(values []float64) bool {
	sum := 0.0
	values[0] = 0
	for i, value := range values {
		sum += value
		values[i] = sum
	}
	return math.Abs(sum) < largest
}

// bridge makes every sample a number that the arithmetic to come can hold.
func bridge(samples []float64) {
	filter.FillGaps(samples)
	for i, value := range samples {
		if !(math.Abs(value) < largest) {
			samples[i] = 0
		}
	}
}

// removeBaselines runs a high-pass filter of one pole forwards and backwards, for
// zero phase. It takes two leads, which may be the same, since each step waits on
// the one before and two cost no more time than one.
func removeBaselines(x, y []float32, xLevel, yLevel float32) {
	const (
		follow = 2 * math.Pi * baselineHertz / Rate
		// steady keeps a flat lead's filter state clear of slow subnormal numbers.
		steady = 1e-15
	)
	y = y[:len(x)]
	for i := range len(x) - 2 {
		a, b := x[i], y[i]
		x[i], y[i] = a-xLevel, b-yLevel
		xLevel, yLevel = xLevel*(1-follow)+(a*follow+steady), yLevel*(1-follow)+(b*follow+steady)
	}
	clear(x[len(x)-2:])
	clear(y[len(x)-2:])
	xLevel, yLevel = 0, 0
	for i := len(x) - 1; i >= 0; i-- {
		a, b := x[i], y[i]
		x[i], y[i] = a-xLevel, b-yLevel
		xLevel, yLevel = xLevel*(1-follow)+(a*follow+steady), yLevel*(1-follow)+(b*follow+steady)
	}
}

// interpolate fills dst with the trace from a fractional place on, times a
// factor, by Catmull-Rom splines.
func interpolate(dst, trace []float32, from float64, factor float32) {
	whole := int(from)
	t := float32(from - float64(whole))
	factor /= 2
	wa, wb := factor*t*((2-t)*t-1), factor*((3*t-5)*t*t+2)
	wc, wd := factor*t*((4-3*t)*t+1), factor*(t-1)*t*t
	fourTaps(dst, trace[whole-1:], wa, wb, wc, wd)
}

// resize leaves room to spare when it must allocate, as the next size will be alike.
func resize[T any](buffer []T, size int) []T {
	if size > cap(buffer) {
		return make([]T, size, size+size/16)
	}
	return buffer[:size]
}
