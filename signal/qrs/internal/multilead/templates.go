package multilead

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/signal/internal/simd"
)

const (
	templateHalf   = 14
	templateLength = 2*templateHalf + 1
	// widestShift is how far a candidate may be moved to fit a template.
	widestShift = 6
	// templateBeats are spread over a stretch to learn its shapes.
	templateBeats = 48
	mostTemplates = 8
	// keptTemplates are the commonest, with which candidates are compared.
	keptTemplates = 4
	// sameShape is the correlation at which a beat joins a template.
	sameShape = 0.8
	// fewestMembers keeps a beat from being matched with itself.
	fewestMembers = 3
)

// slopes is a beat's first derivative on one lead, in which drift has no say.
type slopes [templateLength]float64

// template is the mean of the beats of one shape.
type template struct {
	leads   []leadTemplate
	members int
}

type leadTemplate struct {
	// sum and wave add up the members' slopes and samples, each times its weight.
	sum    slopes
	wave   [2*peakReach + 1]float64
	weight float64
	// norm is the length of sum, and spread the members' own lengths, weighed alike.
	norm, spread float64
}

// match is how well a candidate fits a template.
type match struct {
	// template is nil if there was none to match.
	template *template
	shift    int
	// fit is the correlation, averaged over the leads by their weights.
	fit float64
}

// likeness holds a candidate's match with the commonest shape, and its best.
type likeness struct {
	usual, best match
}

// learnTemplates groups the surest of the stretch's beats by shape, commonest first.
func (s *stretch) learnTemplates() {
	group := (len(s.beats) + templateBeats - 1) / templateBeats
	for from := 0; from < len(s.beats); from += group {
		// Among sure beats the first will do; the surest would all be of one shape.
		beat := s.beat(from)
		for i := from + 1; i < min(from+group, len(s.beats)) && beat.score < sure/2; i++ {
			if s.beat(i).score > beat.score {
				beat = s.beat(i)
			}
		}
		s.addToTemplates(beat.at)
	}
	slices.SortStableFunc(s.templates, func(a, b template) int { return cmp.Compare(b.members, a.members) })
	s.templates = slices.DeleteFunc(s.templates, func(t template) bool { return t.members < fewestMembers })
	s.templates = s.templates[:min(len(s.templates), keptTemplates)]
}

func (s *stretch) addToTemplates(at int) {
	best := s.compare(at, widestShift/2).best
	if best.fit < sameShape {
		fresh := template{leads: make([]leadTemplate, len(s.leads))}
		if len(s.templates) == mostTemplates {
			lone := slices.IndexFunc(s.templates, func(t template) bool { return t.members == 1 })
			if lone < 0 {
				return
			}
			s.templates = slices.Delete(s.templates, lone, lone+1)
		}
		s.templates = append(s.templates, fresh)
		best = match{template: &s.templates[len(s.templates)-1]}
	}
	best.template.members++
	for i := range s.leads {
		if l := &s.leads[i]; l.sees(at) {
			best.template.leads[i].add(l, at+best.shift, l.clarity(at/blockLength))
		}
	}
}

func (t *leadTemplate) add(l *lead, at int, clarity float64) {
	beat, weight := l.slopesAt(at), clarity*clarity
	floats.AddScaled(t.wave[:], weight, l.smooth[at-peakReach:at+peakReach+1])
	for i, slope := range beat {
		t.sum[i] += weight * slope
	}
	t.weight += weight
	t.norm = math.Sqrt(t.sum.dot(&t.sum))
	t.spread += weight * math.Sqrt(beat.dot(&beat))
}

// sharp reports whether the shape has more corners than any flutter wave.
func (t *template) sharp() bool {
	var sum pair
	for i := range t.leads {
		var bands [2*envelopeHalf + 1]pair
		simd.Bands(flatten(bands[:]), t.leads[i].wave[peakReach-envelopeHalf-3:])
		for _, size := range bands {
			sum = sum.plus(size)
		}
	}
	return sum.sharp > 0.9*sum.broad
}

// coherent reports whether the members agree, as beats do and noise does not.
func (t *leadTemplate) coherent() bool { return t.norm > 0.7*t.spread }

func (l *lead) slopesAt(at int) slopes {
	var beat slopes
	l.fillSlopes(beat[:], at-templateHalf)
	return beat
}

func (l *lead) fillSlopes(dst []float64, from int) {
	before, after := l.smooth[from-1:][:len(dst)], l.smooth[from+1:][:len(dst)]
	for i := range dst {
		dst[i] = after[i] - before[i]
	}
}

func (a *slopes) dot(b *slopes) float64 { return simd.Dot(a[:], b[:]) }

func (s *stretch) likenessOf(c *candidate) *likeness {
	if c.likeness == 0 {
		s.likenesses = append(s.likenesses, s.compare(c.at, widestShift))
		c.likeness = int32(len(s.likenesses))
	}
	return &s.likenesses[c.likeness-1]
}

// compare matches a moment with every template, all leads shifting together.
func (s *stretch) compare(at, reach int) likeness {
	var fits [mostTemplates]byShift
	for i := range s.leads {
		if s.leads[i].sees(at) {
			s.addFits(&fits, i, at, reach)
		}
	}
	var like likeness
	for t := range s.templates {
		for shift, fit := range fits[t][:2*reach+1] {
			if fit > like.best.fit {
				like.best = match{&s.templates[t], shift - reach, fit}
			}
		}
		if t == 0 {
			like.usual = like.best
		}
	}
	return like
}

// byShift has a value for each shift, and room to work them out four at a time.
type byShift [2*widestShift + 4]float64

var ones = slices.Repeat([]float64{1}, templateLength)

// addFits adds one lead's weighted correlation with each template at each shift.
func (s *stretch) addFits(fits *[mostTemplates]byShift, lead, at, reach int) {
	l, shifts := &s.leads[lead], 2*reach+1
	var wide, squares [templateLength + len(byShift{})]float64
	l.fillSlopes(wide[:templateLength+2*reach], at-reach-templateHalf)
	for i, slope := range &wide {
		squares[i] = slope * slope
	}
	var norms, products byShift
	padded, weight := (shifts+3)/4*4, l.weights[at/blockLength]
	simd.Correlate(norms[:padded], squares[:], ones)
	for shift, energy := range norms[:shifts] {
		norms[shift] = math.Sqrt(energy)
	}
	for t := range s.templates {
		known := &s.templates[t].leads[lead]
		simd.Correlate(products[:padded], wide[:], known.sum[:])
		for shift, norm := range norms[:shifts] {
			if known.norm*norm > 0 {
				fits[t][shift] += weight * products[shift] / (known.norm * norm)
			}
		}
	}
}

// appendLikeness tells, for both matches, the correlation on one lead, the
// candidate's size beside the template, and how alike its members are.
func (s *stretch) appendLikeness(inputs []float32, lead, at int, like *likeness) []float32 {
	for _, m := range [...]match{like.usual, like.best} {
		if m.template == nil || m.template.leads[lead].norm == 0 {
			inputs = append(inputs, 0, 0, 0)
			continue
		}
		known, beat := &m.template.leads[lead], s.leads[lead].slopesAt(at+m.shift)
		along := beat.dot(&known.sum) / known.norm
		inputs = append(inputs,
			-logRatio(1.01-along/(math.Sqrt(beat.dot(&beat))+math.SmallestNonzeroFloat64), 1),
			logRatio(max(along*known.weight/known.norm, 0.1), 1),
			-logRatio(1.01-known.norm/known.spread, 0.2))
	}
	return inputs
}

// shareOf returns the share of the stretch's beats that a match's template has.
func (s *stretch) shareOf(m match) float64 {
	if m.template == nil {
		return 0
	}
	return float64(m.template.members) / float64(max(1, min(len(s.beats), templateBeats)))
}
