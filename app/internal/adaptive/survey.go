package adaptive

import (
	"context"
	"errors"

	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/template"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// Portrait is what the method makes of one beat. Ratios are NaN where there is
// nothing to compare with.
type Portrait struct {
	// Belief is the probability of each class.
	Belief [signal.ClassCount]float32
	// Timing and Pause are the intervals before and after the beat over the one
	// expected of sinus rhythm there. Interval is the one before, in seconds.
	Timing, Pause, Interval float32
	// Irregularity is the usual change from one interval to the next around the
	// beat, as a share of it.
	Irregularity float32
	// PLikeness is the correlation of the P wave with the sinus one.
	PLikeness float32
	// FromNormal is the distance of the QRS complex from the normal one.
	FromNormal float32
}

// Block is a run of beats that were judged together. It is valid only during the
// call that is given it.
type Block struct {
	// Index counts the blocks, and First is the record's index of Beats[0].
	Index, First int
	// Set has the groups to which Beats refer, and the scale of their waves.
	Set       *template.Set
	Beats     []template.Beat
	Portraits []Portrait
}

// BlockCount returns the number of blocks in a record of so many beats.
func BlockCount(beats int) int { return len(blocks(beats)) }

// Survey judges a record as an adaptive labeller does, and shows its working.
// It calls use once a block, from several goroutines.
func Survey(ctx context.Context, trained method.Labeller, input method.Input, progress chunk.Progress, use func(Block)) error {
	l, ok := trained.(*labeller)
	if !ok {
		return errors.New("grouping beats takes a model of the adaptive method")
	}
	return l.eachBlock(ctx, input, progress, func(s *scene, index int, b block, verdicts []verdict) {
		first := b.first - s.offset
		portraits := make([]Portrait, b.end-b.first)
		for k := range portraits {
			i, view := first+k, &s.view.beats[first+k]
			portraits[k] = Portrait{
				Belief: verdicts[i].belief, Interval: s.rhythm.at(i),
				Timing: s.interval(i) / view.sinus(), Pause: s.rhythm.at(i+1) / view.sinus(),
				Irregularity: s.view.conducted.around[i/stride].patternStep,
				PLikeness:    view.p.Correlation(), FromNormal: view.qrs.Distance(),
			}
		}
		use(Block{index, b.first, s.Set, s.Beats[first:][:len(portraits)], portraits})
	})
}
