package multilead

import (
	"cmp"
	"context"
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
	// noise and quietest are its usual and its least activity between beats, as
	// shares of level.
	noise, quietest float64
	// upright is above zero if its beats point up more than down.
	upright float64
}

type surveyor struct {
	reader trace.Reader
	lead   lead
}

// survey learns the leads' habits from glimpses spread over the record.
func survey(ctx context.Context, record *signal.Record, leads []int) ([]habit, error) {
	length := trace.Length(record, rate)
	count := int(min(mostGlimpses, (length+glimpseLength-1)/glimpseLength))
	glimpses := make([]habit, count*len(leads))
	err := chunk.EachWith(ctx, len(glimpses), nil, func(s *surveyor, index int) (err error) {
		first := max(0, length-glimpseLength) * int64(index%count) / int64(max(1, count-1))
		glimpses[index], err = s.glimpse(record, leads[index/count], first)
		return err
	})
	habits := make([]habit, len(leads))
	for i := range habits {
		habits[i] = usual(glimpses[i*count:][:count])
	}
	return habits, err
}

// glimpse measures a few seconds of a lead. It returns zero if they are dead.
func (s *surveyor) glimpse(record *signal.Record, index int, first int64) (habit, error) {
	l := &s.lead
	if err := l.load(&s.reader, record, index, first, glimpseLength); err != nil {
		return habit{}, err
	}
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
		return habit{}, nil
	}
	seen.level = medianPair(tops)
	seen.noise = medianPair(lows).sum() / seen.level.sum()
	seen.clarity = 1 / (seen.noise + cleanest)
	seen.quietest = slices.MinFunc(lows, pair.compare).sum() / seen.level.sum()
	return seen, nil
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
	slices.SortFunc(glimpses, func(a, b habit) int { return cmp.Compare(a.level.sharp, b.level.sharp) })
	typical := middle(glimpses)
	// If most of the record is P waves or baseline, the beats are in the rest.
	const taller, clear = 4, 8
	beating := slices.DeleteFunc(slices.Clone(glimpses), func(h habit) bool {
		return h.level.sharp < taller*typical.level.sharp || h.clarity < clear
	})
	if len(beating) > 0 && (typical.clarity < clear/2 || typical.level.sharp < typical.level.broad) {
		glimpses, typical = beating, middle(beating)
	}
	typical.upright, typical.clarity = 0, 0
	var noise, quietest []float64
	for _, glimpse := range glimpses {
		noise, quietest = append(noise, glimpse.noise), append(quietest, glimpse.quietest)
		typical.upright += glimpse.upright * glimpse.trust()
		typical.clarity += glimpse.clarity / float64(len(glimpses))
	}
	typical.noise, typical.quietest = median(noise), median(quietest)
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

func (h habit) trust() float64 {
	clarity := min(h.clarity, 12)
	return clarity * clarity
}

// middle returns the weighted median of glimpses that are in order.
func middle(glimpses []habit) habit {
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
