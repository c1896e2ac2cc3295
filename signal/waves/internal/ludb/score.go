package ludb

import (
	"context"

	"ecgdesk/signal/formats"
	"ecgdesk/signal/waves"
)

// Scores are the tallies of a whole folder.
type Scores struct {
	// Tuning and HeldOut are its two halves.
	Tuning, HeldOut, All Tally
	// Fibrillating covers the records in atrial fibrillation or flutter.
	Fibrillating Tally
	// TwoLeads covers the held-out half, given only leads II and V1.
	TwoLeads Tally
}

// Score delineates every record of a folder.
func Score(ctx context.Context, folder string) (*Scores, error) {
	paths, err := formats.List(folder)
	if err != nil {
		return nil, err
	}
	var scores Scores
	for _, path := range paths {
		if err := scores.add(ctx, path); err != nil {
			return nil, err
		}
	}
	return &scores, nil
}

func (s *Scores) add(ctx context.Context, path string) error {
	record, err := Open(ctx, path)
	if err != nil {
		return err
	}
	defer record.Close()
	score := func(leads []int, tallies ...*Tally) error {
		beats, err := waves.Delineate(ctx, record.Anonymous(), leads, record.Beats, nil)
		for _, tally := range tallies {
			tally.Add(record, leads, beats)
		}
		return err
	}
	tallies := []*Tally{&s.Tuning, &s.All}
	if record.Fibrillating() {
		tallies = append(tallies, &s.Fibrillating)
	}
	if !record.Tuning() {
		const leadII, leadV1 = 1, 6
		tallies[0] = &s.HeldOut
		if err := score([]int{leadII, leadV1}, &s.TwoLeads); err != nil {
			return err
		}
	}
	return score(record.ECGLeads(), tallies...)
}
