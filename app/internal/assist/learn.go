package assist

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
)

// classSet has one bit a class.
type classSet uint8

func setOf(classes ...signal.Class) (set classSet) {
	for _, class := range classes {
		set |= 1 << class
	}
	return set
}

func (s classSet) has(class signal.Class) bool { return s>>class&1 == 1 }

func (s classSet) share(belief *[signal.ClassCount]float32) (sum float32) {
	for class, share := range belief {
		if s.has(signal.Class(class)) {
			sum += share
		}
	}
	return sum
}

// choice is a step from all five classes towards one. Each has a Gaussian process
// of its own, since shape settles one and timing another.
type choice struct {
	yes, no classSet
	*habits
}

// habits say how the model's errors behave. They were chosen by cross-validation
// over the training records.
type habits struct {
	// trust turns the model's log odds into the prior mean, which sureness bounds.
	trust, sureness float64
	// noise is the variance of an answer about its cell's value.
	noise float64
	// The rest weigh the squared distance between cells along each kind of axis.
	shape, timing, rhythm, belief float32
	// shared is the part of the variance that reaches five times as far.
	shared float32
}

var (
	byShape  = habits{trust: 0.28, sureness: 2.2, noise: 0.1, shape: 3.5, timing: 0.7, rhythm: 0.5, belief: 2, shared: 0.3}
	byTiming = habits{trust: 0.3, sureness: 2.2, noise: 0.15, shape: 1, timing: 6, rhythm: 4, belief: 4, shared: 0.5}
)

var choices = [...]choice{
	{setOf(signal.Q), setOf(signal.N, signal.S, signal.V, signal.F), &byShape},
	{setOf(signal.V, signal.F), setOf(signal.N, signal.S), &byShape},
	{setOf(signal.F), setOf(signal.V), &byShape},
	{setOf(signal.S), setOf(signal.N), &byTiming},
}

func (c *choice) concerns(class signal.Class) bool { return (c.yes | c.no).has(class) }

func (c *choice) sign(class signal.Class) float64 {
	if c.yes.has(class) {
		return 1
	}
	return -1
}

func (c *choice) priorMean(belief *[signal.ClassCount]float32) float64 {
	const least = 1e-6
	odds := float64(c.yes.share(belief)+least) / float64(c.no.share(belief)+least)
	return max(-c.sureness, min(c.sureness, c.trust*math.Log(odds)))
}

func (h *habits) covariance(a, b *point) float32 {
	offset := *a
	offset.add(b, -1)
	sum := func(values ...float32) (squares float32) {
		for _, value := range values {
			squares += value * value
		}
		return squares
	}
	distance := h.shape*(sum(offset[:timingAxis]...)+sum(offset[fromNormalAxis])) + h.timing*sum(offset[timingAxis], offset[pauseAxis], offset[pAxis]) +
		h.rhythm*sum(offset[intervalAxis], offset[irregularityAxis]) + h.belief*sum(offset[atrialAxis], offset[ventricularAxis])
	far := float32(math.Exp(float64(-distance / 5)))
	return h.shared*far + (1-h.shared)*far*far*far*far*far
}

func (x *Index) relateCells() {
	count := len(x.cells)
	for c := range choices {
		if c > 0 && choices[c].habits == choices[c-1].habits {
			x.covariances[c] = x.covariances[c-1]
			continue
		}
		matrix := make([]float32, count*count)
		for a := range count {
			for b := range a + 1 {
				covariance := choices[c].covariance(&x.cells[a].centre, &x.cells[b].centre)
				matrix[a*count+b], matrix[b*count+a] = covariance, covariance
			}
		}
		x.covariances[c] = matrix
	}
}

// alike reports whether two cells are so near that a person would take their
// beats for the same kind.
func (x *Index) alike(a, b int) bool { return x.covariances[0][a*len(x.cells)+b] > 0.5 }

// process is one choice's belief about the cells.
type process struct {
	*choice
	// prior is each cell's mean before any answer, and offset what answers have added.
	prior, offset []float64
	covariance    []float32
}

func (p *process) row(cell int) []float32 { return p.covariance[cell*len(p.prior):][:len(p.prior)] }

// scale is the standard deviation of an answer about a cell.
func (p *process) scale(cell int) float64 {
	return math.Sqrt(max(0, float64(p.row(cell)[cell])) + p.noise)
}

func (p *process) mean(cell int) float64 { return p.prior[cell] + p.offset[cell] }

// effect returns the chance of an answer, and the factors by which a cell's
// covariances would then move the means and shrink the covariance.
func (p *process) effect(cell int, sign float64) (chance, move, shrink float64) {
	scale := p.scale(cell)
	z := max(-6, sign*p.mean(cell)/scale)
	chance = distuv.UnitNormal.CDF(z)
	surprise := distuv.UnitNormal.Prob(z) / chance
	return chance, sign * surprise / scale, surprise * (z + surprise) / (scale * scale)
}

func (p *process) observe(cell int, class signal.Class) {
	if !p.concerns(class) {
		return
	}
	_, move, shrink := p.effect(cell, p.sign(class))
	along := slices.Clone(p.row(cell))
	for a, covariance := range along {
		p.offset[a] += move * float64(covariance)
		if factor := float32(shrink) * covariance; max(factor, -factor) > 1e-4 {
			row := p.row(a)[:len(along)]
			for b, other := range along {
				row[b] -= factor * other
			}
		}
	}
}

type classCounts [signal.ClassCount]int

func (c *classCounts) total() (total int) {
	for _, count := range c {
		total += count
	}
	return total
}

// knowledge is what follows from the labels that a person has given.
type knowledge struct {
	processes [len(choices)]process
	entries   []int32
	// judged counts each cell's beats that a person has labelled, open the others,
	// and gone those that were deleted.
	judged, open []classCounts
	gone         []int
}

// learn takes in the person's labels, but for those of the beats at the samples
// left out, which are in order.
func (x *Index) learn(beats []review.Beat, leftOut []int64) *knowledge {
	k := &knowledge{entries: x.locate(beats), gone: make([]int, len(x.cells))}
	k.judged, k.open = make([]classCounts, len(x.cells)), make([]classCounts, len(x.cells))
	for c := range x.cells {
		k.gone[c] = len(x.cells[c].members)
	}
	for i, at := range k.entries {
		if at < 0 {
			continue
		}
		beat, cell := beats[i], x.beats[at].cell
		k.gone[cell]--
		if !beat.Origin.ByPerson() {
			k.open[cell][beat.Class]++
		} else if _, out := slices.BinarySearch(leftOut, beat.Sample); !out {
			k.judged[cell][beat.Class]++
		}
	}
	for c := range choices {
		p := process{&choices[c], make([]float64, len(x.cells)), make([]float64, len(x.cells)), slices.Clone(x.covariances[c])}
		for cell := range x.cells {
			p.prior[cell] = p.priorMean(&x.cells[cell].belief)
		}
		k.processes[c] = p
	}
	k.observeAll(k.judged)
	return k
}

// observeAll takes in counts of labels by cell and class. A cell that was
// relabelled whole says no more than a few answers would.
func (k *knowledge) observeAll(judged []classCounts) {
	const most = 3
	for cell, counts := range judged {
		largest := slices.Max(counts[:])
		for class, count := range counts {
			if largest > most {
				count = (count*most + largest/2) / largest
			}
			for range count {
				for c := range k.processes {
					k.processes[c].observe(cell, signal.Class(class))
				}
			}
		}
	}
}

// shares returns the probability of each class for a beat of a cell, given each
// choice's prior mean for it.
func (k *knowledge) shares(cell int, prior func(*process) float64) (shares [signal.ClassCount]float32) {
	for class := range shares {
		shares[class] = 1
	}
	for c := range k.processes {
		p := &k.processes[c]
		yes := float32(distuv.UnitNormal.CDF((prior(p) + p.offset[cell]) / p.scale(cell)))
		for _, class := range signal.Classes() {
			if p.yes.has(class) {
				shares[class] *= yes
			} else if p.no.has(class) {
				shares[class] *= 1 - yes
			}
		}
	}
	return shares
}

func (k *knowledge) cellShares(cell int) [signal.ClassCount]float32 {
	return k.shares(cell, func(p *process) float64 { return p.prior[cell] })
}

func (k *knowledge) beatShares(e *entry) [signal.ClassCount]float32 {
	return k.shares(int(e.cell), func(p *process) float64 { return p.priorMean(&e.Belief) })
}
