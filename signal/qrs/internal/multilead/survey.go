package multilead

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/qrs/internal/trace"
)

const (
	glimpseSegments = 4
	glimpseLength   = glimpseSegments * segmentLength
	mostGlimpses    = 200
)

// habit is what is usual for a lead over the whole record.
type habit struct {
	// level is the height of its beats, or zero if it has no signal.
	level pair
	// clarity is how many times they stand above the noise.
	clarity float64
	// quietest is its least activity between beats, as a share of level.
	quietest float64
	// upright is above zero if its beats point up more than down.
	upright float64
	// even is set if the beats are of like height, as artefacts are not.
	even bool
}

type surveyor struct {
	reader trace.Reader
	leads  []lead
}

// survey learns the leads' habits from glimpses spread over the record.
func survey(ctx context.Context, record *signal.Record, leads []int, mayFlicker bool) ([]habit, error) {
	length := trace.Length(record, rate)
	count := int(min(mostGlimpses, (length+glimpseLength-1)/glimpseLength))
	glimpses := make([]habit, count*len(leads))
	err := chunk.EachWith(ctx, count, nil, func(s *surveyor, index int) error {
		first := max(0, length-glimpseLength) * int64(index) / int64(max(1, count-1))
		if err := loadLeads(trace.Resize(&s.leads, len(leads)), &s.reader, record, leads, first, glimpseLength); err != nil {
			return err
		}
		for i, lead := range leads {
			if mayFlicker {
				flickers, err := s.reader.Flickers(record, lead, rate, first, glimpseLength)
				if err != nil {
					return err
				}
				if flickers {
					continue
				}
			}
			glimpses[i*count+index] = s.leads[i].glimpse()
		}
		return nil
	})
	habits := make([]habit, len(leads))
	for i := range habits {
		habits[i] = usual(glimpses[i*count:][:count])
	}
	return habits, err
}

// glimpse measures a few seconds of a lead. It returns zero if they are dead.
func (l *lead) glimpse() habit {
	var tops, lows []pair
	var seen habit
	for segment, top := range l.tops {
		before := len(lows)
		for block := segment * segmentBlocks; block < (segment+1)*segmentBlocks; block++ {
			if !holds(l.dead, block*blockLength+blockLength/2) {
				lows = append(lows, l.lows[block])
			}
		}
		if len(lows) > before && top.sharp > 0 && top.broad > 0 {
			tops = append(tops, top)
			seen.upright += l.uprightness(segment)
		}
	}
	if len(tops) == 0 {
		return habit{}
	}
	seen.level = medianPair(tops)
	slices.SortFunc(lows, pair.compare)
	seen.even = slices.MaxFunc(tops, pair.compare).sum() < 1.5*slices.MinFunc(tops, pair.compare).sum()
	seen.clarity = 1 / (lows[len(lows)/2].sum()/seen.level.sum() + cleanest)
	seen.quietest = lows[0].sum() / seen.level.sum()
	return seen
}

// uprightness runs from -1 to 1 for the sharpest wave of a segment.
func (l *lead) uprightness(segment int) float64 {
	from, to := max(segment*segmentLength, peakReach), min((segment+1)*segmentLength, len(l.smooth)-peakReach)
	at := from
	for i := from; i < to; i++ {
		if l.envelope[i].sharp > l.envelope[at].sharp {
			at = i
		}
	}
	up, down := extremes(l.smooth, at)
	if up.height+down.height == 0 {
		return 0
	}
	return (up.height - down.height) / (up.height + down.height)
}

// usual sums up a lead's glimpses, and trusts the clear ones most.
func usual(glimpses []habit) habit {
	glimpses = slices.DeleteFunc(glimpses, func(h habit) bool { return h.clarity == 0 })
	if len(glimpses) == 0 {
		return habit{}
	}
	height := func(h habit) float64 { return h.level.sharp }
	typical := middle(glimpses, height)
	// If most of the record is P waves or baseline, the beats are in the rest.
	const distinct, blunt = 8, 1.05
	taller := 8.0
	if typical.clarity < distinct || typical.level.sharp < blunt*typical.level.broad {
		taller = 4
	}
	beating := slices.DeleteFunc(slices.Clone(glimpses), func(h habit) bool {
		return h.level.sharp < taller*typical.level.sharp || h.clarity < distinct || !h.even
	})
	if len(beating) > 0 {
		glimpses, typical = beating, middle(beating, height)
	}
	typical.upright, typical.clarity = 0, 0
	for _, glimpse := range glimpses {
		typical.upright += glimpse.upright * glimpse.trust()
		typical.clarity += glimpse.clarity / float64(len(glimpses))
	}
	typical.quietest = middle(glimpses, func(h habit) float64 { return h.quietest }).quietest
	return typical
}

// noiseless reports whether the baseline between beats is a constant, as only a
// simulator's or a very coarse recorder's is.
func (h habit) noiseless() bool { return h.clarity > 0 && h.quietest < 2e-4 }

// guideLead returns the lead on which marks are placed.
func guideLead(habits []habit) int {
	guide := 0
	for i, h := range habits {
		if habits[0].clarity < min(h.clarity/2, 6) && h.clarity > habits[guide].clarity {
			guide = i
		}
	}
	return guide
}

func (h habit) trust() float64 { return math.Pow(min(h.clarity, 10), 4) }

// middle returns the glimpse with the weighted median of a measure.
func middle(glimpses []habit, measure func(habit) float64) habit {
	slices.SortStableFunc(glimpses, func(a, b habit) int { return cmp.Compare(measure(a), measure(b)) })
	half := 0.0
	for _, glimpse := range glimpses {
		half += glimpse.trust() / 2
	}
	for _, glimpse := range glimpses {
		if half -= glimpse.trust(); half < 0 {
			return glimpse
		}
	}
	return glimpses[len(glimpses)-1]
}
