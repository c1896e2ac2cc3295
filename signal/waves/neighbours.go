package waves

import "math"

const (
	// A beat's neighbours are the nearest few to either side, within some seconds.
	neighbourBeats   = 4
	neighbourSeconds = 6
	// sameShape is the least correlation between the slopes of two QRS complexes of one kind.
	sameShape = 0.85
)

// neighbours returns the range of beats around beat i, itself included.
func (s *stretch) neighbours(i int) (first, last int) {
	first, last = max(0, i-neighbourBeats), min(len(s.beats)-1, i+neighbourBeats)
	for s.beats[i].mark-s.beats[first].mark > neighbourSeconds*rate {
		first++
	}
	for s.beats[last].mark-s.beats[i].mark > neighbourSeconds*rate {
		last--
	}
	return first, last
}

// findAlike lists the neighbours of beat i that have its QRS shape.
func (s *stretch) findAlike(i int) {
	b := &s.beats[i]
	first, last := s.neighbours(i)
	for j := first; j <= last; j++ {
		if other := &s.beats[j]; j == i || other.all[qrsWave].found() && s.likeness(b, other) >= sameShape {
			b.alike = append(b.alike, j)
		}
	}
}

func (s *stretch) likeness(a, b *beat) float64 {
	const reach = 80 * ms
	var both, own, other float64
	for l, t := range s.traces {
		weight := a.leads[l].qrsTrust() / max(a.leads[l].steepest, math.SmallestNonzeroFloat32)
		x, y := t.slope[a.mark-reach:a.mark+reach], t.slope[b.mark-reach:b.mark+reach]
		var xy, xx, yy float64
		for i := 0; i < len(x); i += 2 {
			xy, xx, yy = xy+x[i]*y[i], xx+x[i]*x[i], yy+y[i]*y[i]
		}
		both, own, other = both+weight*xy, own+weight*xx, other+weight*yy
	}
	// Unlike a correlation, this also falls when the sizes differ.
	return 2 * both / (own + other)
}

// agree replaces the boundaries of each beat's wave by the medians over the
// alike beats that match accepts, since one beat alone is easily misread.
func (s *stretch) agree(wave func(*beat) *extent, match func(i, j int) bool) {
	agreed := resize(s.work.extents, len(s.beats))
	s.work.extents = agreed
	var onsets, ends [2*neighbourBeats + 1]float64
	for i := range s.beats {
		count := 0
		agreed[i] = *wave(&s.beats[i])
		for _, j := range s.beats[i].alike {
			if other := wave(&s.beats[j]); other.found() && (j == i || match(i, j)) {
				onsets[count], ends[count] = other.onset, other.end
				count++
			}
		}
		if agreed[i].found() && count > 0 {
			agreed[i].onset, agreed[i].end = median(onsets[:count]), median(ends[:count])
		}
	}
	for i := range s.beats {
		*wave(&s.beats[i]) = agreed[i]
	}
}

func always(int, int) bool { return true }

// interval returns the samples from the beat before i, or else to the one after,
// within the range in which the QT interval follows it.
func (s *stretch) interval(i int) float64 {
	const shortest, usual, longest = 250 * ms, 900 * ms, 1600 * ms
	i = max(i, 1)
	if i >= len(s.beats) {
		return usual
	}
	return min(max(float64(s.beats[i].mark-s.beats[i-1].mark), shortest), longest)
}
