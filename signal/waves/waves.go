package waves

import (
	"context"
	"errors"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// Wave is one deflection, in seconds from the start of the record. The zero
// Wave stands for one that is absent or cannot be seen.
type Wave struct {
	Onset, Peak, End float64
}

// Found reports whether there is a wave.
func (w Wave) Found() bool { return w.End > w.Onset }

// Complex is the waves of one beat.
type Complex struct {
	P, QRS, T Wave
}

// Beat is one delineated heartbeat.
type Beat struct {
	// Complex holds the boundaries that the leads show together.
	Complex
	// Leads holds each lead's own, in the order in which they were given. A lead
	// that is flat or invalid at this beat has no waves.
	Leads []Complex
}

const (
	// pieceSeconds is the length of the pieces that are worked on side by side.
	pieceSeconds = 240
	// marginSeconds covers all that can bear on a beat: its neighbours, theirs,
	// and the waves of those.
	marginSeconds = 4*neighbourSeconds + 3
)

// Delineate finds the waves of each beat on the given leads. The beats are
// samples in the record's time base, in order, each somewhere within its QRS.
// The result has one entry a beat.
func Delineate(ctx context.Context, record *signal.Record, leads []int, beats []int64, progress chunk.Progress) ([]Beat, error) {
	return delineate(ctx, record, leads, beats, pieceSeconds, progress)
}

func delineate(ctx context.Context, record *signal.Record, leads []int, beats []int64, pieceSeconds int64, progress chunk.Progress) ([]Beat, error) {
	switch {
	case len(leads) == 0:
		return nil, errors.New("there is no ECG lead to find waves on; choose a lead")
	case !slices.IsSorted(beats):
		return nil, errors.New("the beats are not in order of time; sort them first")
	}
	found := make([]Beat, len(beats))
	complexes := make([]Complex, len(beats)*len(leads))
	marks := make([]int64, len(beats))
	for i, beat := range beats {
		found[i].Leads = complexes[i*len(leads):][:len(leads):len(leads)]
		marks[i] = int64(record.SecondsAt(min(max(beat, -1), record.Length))*rate + 0.5)
	}
	index := func(mark int64) int {
		i, _ := slices.BinarySearch(marks, mark)
		return i
	}
	var firsts []int
	for first := 0; first < len(marks); first = index(marks[first] + pieceSeconds*rate) {
		firsts = append(firsts, first)
	}
	firsts = append(firsts, len(marks))
	err := chunk.EachWith(ctx, len(firsts)-1, progress, func(s *stretch, piece int) error {
		first, end := firsts[piece], firsts[piece+1]
		from, to := index(marks[first]-marginSeconds*rate), index(marks[end-1]+marginSeconds*rate)
		if err := s.read(record, leads, marks[from:to]); err != nil {
			return err
		}
		s.findQRS()
		s.findT()
		s.findP()
		for i := first; i < end; i++ {
			s.export(&s.beats[i-from], &found[i])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return found, nil
}

func (s *stretch) export(b *beat, out *Beat) {
	out.Complex = s.inSeconds(b, b.all)
	for l := range out.Leads {
		if b.leads[l].usable() {
			out.Leads[l] = s.inSeconds(b, b.leads[l].waves)
		}
	}
}

// inSeconds also keeps the waves apart, and drops one that the record's edge cuts.
func (s *stretch) inSeconds(b *beat, waves [kinds]extent) Complex {
	waves[pWave].end = min(waves[pWave].end, waves[qrsWave].onset)
	waves[tWave].onset = max(waves[tWave].onset, waves[qrsWave].end)
	var out [kinds]Wave
	mark := float64(s.start + int64(b.mark))
	for kind, wave := range waves {
		if b.all[kind].found() && wave.found() && mark+wave.onset >= 0 && mark+wave.end < s.recordEnd {
			peak := min(max(wave.peak, wave.onset), wave.end)
			out[kind] = Wave{(mark + wave.onset) / rate, (mark + peak) / rate, (mark + wave.end) / rate}
		}
	}
	return Complex{out[pWave], out[qrsWave], out[tWave]}
}
