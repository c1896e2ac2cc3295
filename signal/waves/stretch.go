package waves

import (
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

const (
	// rate is the one at which all work is done, in Hz.
	rate = 250
	// ms is a millisecond in samples.
	ms = rate / 1000.0
	// padding is read to either side of the beats, so that no window needs clipping.
	padding = 1200 * rate / 1000
	// fineReach makes a moving average of 20 ms, one period of 50 Hz hum.
	fineReach = 2
)

// The kinds of wave.
const (
	pWave = iota
	qrsWave
	tWave
	kinds
)

// extent is a wave in samples from its beat's mark.
type extent struct {
	onset, peak, end float64
}

func (e extent) found() bool { return e.end > e.onset }

// beat is what is known of one beat.
type beat struct {
	mark  int
	all   [kinds]extent
	leads []beatLead
	// spike is where a pacing spike starts just before the QRS, or 0.
	spike float64
	// alike lists the neighbours with the same QRS shape, this beat among them.
	alike []int
	// atrial is the likeliest P wave of this beat taken alone.
	atrial bump
}

// beatLead is one beat in one lead.
type beatLead struct {
	waves [kinds]extent
	// steepest is the QRS's largest slope, or 0 where the lead is flat or
	// invalid. noise is the slope of the quieter stretches nearby.
	steepest, noise float64
}

func (l beatLead) usable() bool { return l.steepest > 0 }

// trace is one lead of a stretch.
type trace struct {
	// raw has NaN where the lead is invalid.
	raw []float64
	// fine is smoothed just enough to lose mains hum, and slope is its slope.
	fine, slope []float64
	// slow is smoothed further, and has no QRS complexes.
	slow []float64
}

// stretch is a piece of a record with its beats. Its memory is reused.
type stretch struct {
	start     int64
	recordEnd float64
	traces    []trace
	beats     []beat
	work      workspace
}

// workspace holds what lives no longer than the work on one beat.
type workspace struct {
	spare, weights, curve, sorted, line []float64
	windows                             [][]float64
	extents                             []extent
}

func resize[T any](values []T, size int) []T { return slices.Grow(values[:0], size)[:size] }

func zeroed(values []float64, size int) []float64 {
	values = resize(values, size)
	clear(values)
	return values
}

func (s *stretch) read(record *signal.Record, leads []int, marks []int64) error {
	s.start, s.recordEnd = marks[0]-padding, record.Seconds()*rate
	size := int(marks[len(marks)-1] + padding - s.start)
	s.traces, s.work.windows = resize(s.traces, len(leads)), resize(s.work.windows, len(leads))
	s.work.spare = resize(s.work.spare, size)
	for l, lead := range leads {
		t := &s.traces[l]
		t.raw, t.fine, t.slope, t.slow = resize(t.raw, size), resize(t.fine, size), zeroed(t.slope, size), resize(t.slow, size)
		if err := filter.ReadAt(record, lead, rate, s.start, t.raw); err != nil {
			return err
		}
		copy(t.slow, t.raw)
		filter.FillGaps(t.slow)
		average(t.fine, t.slow, fineReach)
		for i := 1; i < size-1; i++ {
			t.slope[i] = t.fine[i+1] - t.fine[i-1]
		}
	}
	s.beats = resize(s.beats, len(marks))
	for i, mark := range marks {
		b := &s.beats[i]
		*b = beat{mark: int(mark - s.start), leads: resize(b.leads, len(leads)), alike: b.alike[:0]}
		clear(b.leads)
	}
	return nil
}

// average fills dst with the mean of src from reach samples before to reach after.
func average(dst, src []float64, reach int) {
	copy(dst, src[:reach])
	copy(dst[len(src)-reach:], src[len(src)-reach:])
	share := 1 / float64(2*reach+1)
	for i := reach; i < len(src)-reach; i++ {
		sum := 0.0
		for _, value := range src[i-reach : i+reach+1] {
			sum += value
		}
		dst[i] = sum * share
	}
}

// eraseQRS makes the slow traces, in which no QRS leaks into a P or T wave.
func (s *stretch) eraseQRS() {
	for _, t := range s.traces {
		copy(s.work.spare, t.fine)
		for i := range s.beats {
			b := &s.beats[i]
			if qrs := b.all[qrsWave]; qrs.found() {
				from, to := b.mark+round(min(qrs.onset, b.spike))-1, b.mark+round(qrs.end)+1
				for at := from; at < to; at++ {
					s.work.spare[at] = t.fine[from]
					if 2*at > from+to {
						s.work.spare[at] = t.fine[to]
					}
				}
			}
		}
		average(t.slow, s.work.spare, fineReach)
	}
}

// rising returns a threshold that has grown by a third at the given distance, so
// that a wave does not run on into the next.
func rising(level, distance float64) func(float64) float64 {
	return func(at float64) float64 { return level * (1 + 0.3*at*at/(distance*distance)) }
}

func steady(level float64) func(float64) float64 { return func(float64) float64 { return level } }

func round(value float64) int { return int(math.Floor(value + 0.5)) }

// median reorders values, which are not empty.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// trust weighs a lead so that clean leads count alike whatever their size, and
// a noisy one by the square of its signal-to-noise ratio. A lead counts as
// clean when its noise is under the given share of its size.
func trust(size, noise, share float64) float64 {
	if size <= 0 {
		return 0
	}
	return size / (noise*noise + share*share*size*size)
}

// toward moves a boundary that all leads share part of the way to a lead's own.
func toward(shared, own, share, limit float64) float64 {
	return shared + share*min(max(own-shared, -limit), limit)
}

// farthest returns where values lies farthest from the line that joins from and to.
func farthest(values []float64, from, to int) (at int, distance float64) {
	at = (from + to) / 2
	step := (values[to] - values[from]) / float64(max(1, to-from))
	for i := from + 1; i < to; i++ {
		if d := values[i] - values[from] - step*float64(i-from); math.Abs(d) > math.Abs(distance) {
			at, distance = i, d
		}
	}
	return at, distance
}

// edge walks from start to limit, and returns how far the activity in curve
// reaches: where the running sum of its excess over a threshold is greatest.
// A short lull inside a wave is thus bridged, and a far ripple is left out.
func edge(curve []float64, start, limit int, threshold func(distance float64) float64) float64 {
	const hopeless = 5
	step := 1
	if limit < start {
		step = -1
	}
	best, bestSum, sum := start, 0.0, 0.0
	for at := start + step; at != limit+step && sum > bestSum-hopeless; at += step {
		level := threshold(float64((at - start) * step))
		if sum += min((curve[at]-level)/level, 1); sum > bestSum {
			best, bestSum = at, sum
		}
	}
	if best == limit {
		return float64(best)
	}
	level, inside, outside := threshold(float64((best-start)*step)), curve[best], curve[best+step]
	if inside <= level || outside >= level {
		return float64(best)
	}
	return float64(best) + float64(step)*(inside-level)/(inside-outside)
}
