package adaptive

import (
	"iter"

	"ecgdesk/models/boost"
)

// hearingBeats are enough to keep the trees busy, and their rows fit in the cache.
const hearingBeats = 192

// hearing is the beats that are put to the trees together, which is several
// times as fast as one by one.
type hearing struct {
	beats   []int
	rows    [hearingBeats]row
	odd     [hearingBeats]bool
	beliefs [hearingBeats]belief

	asked  []int
	values [][]float64
	scores [2 * hearingBeats]float64
}

// admit adds a beat, and returns the row that is to describe it.
func (h *hearing) admit(beat int, odd bool) *row {
	k := len(h.beats)
	h.beats, h.odd[k] = append(h.beats, beat), odd
	return &h.rows[k]
}

// ask yields the place of each chosen beat, with the model's belief in a yes.
func (h *hearing) ask(model *boost.Model, chosen func(k int) bool) iter.Seq2[int, float32] {
	h.asked, h.values = h.asked[:0], h.values[:0]
	for k := range h.beats {
		if chosen(k) {
			h.asked, h.values = append(h.asked, k), append(h.values, h.rows[k].values)
		}
	}
	model.ScoreRows(h.values, h.scores[:])
	return func(yield func(int, float32) bool) {
		for i, k := range h.asked {
			if !yield(k, float32(h.scores[2*i+1])) {
				return
			}
		}
	}
}
