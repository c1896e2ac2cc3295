package template

import (
	"slices"

	"ecgdesk/signal"
)

// ChooseLeads returns at most [MaxLeads] of the leads, with the preferred one
// first if it is among them. Where there are more, it takes clean leads whose QRS
// complexes differ, judged on a sample of the beats.
func ChooseLeads(record *signal.Record, leads []int, preferred int, samples []int64) ([]int, error) {
	if len(leads) <= MaxLeads || len(samples) == 0 {
		chosen := slices.Clone(leads)
		if at := slices.Index(chosen, preferred); at > 0 {
			chosen[0], chosen[at] = chosen[at], chosen[0]
		}
		return chosen[:min(len(chosen), MaxLeads)], nil
	}
	candidates, err := judgeLeads(record, leads, bursts(samples))
	if err != nil {
		return nil, err
	}
	if at := slices.Index(leads, preferred); at >= 0 {
		candidates[at].worth *= 4 // lead II shows P waves best
	}
	var chosen []int
	for range MaxLeads {
		best := 0
		for i := range candidates {
			if candidates[i].worth > candidates[best].worth {
				best = i
			}
		}
		taken := candidates[best]
		chosen, candidates = append(chosen, taken.lead), slices.Delete(candidates, best, best+1)
		for i := range candidates {
			likeness := candidates[i].mean.Match(&taken.mean, &PerLead{1}, 1).Correlation()
			candidates[i].worth *= 1 - 0.7*likeness*likeness
		}
	}
	return chosen, nil
}

type candidate struct {
	lead  int
	worth float32
	mean  Shape
}

func judgeLeads(record *signal.Record, leads []int, samples []int64) ([]candidate, error) {
	var reader Reader
	candidates := make([]candidate, len(leads))
	for i, lead := range leads {
		if err := reader.readComplexes(record, []int{lead}, samples); err != nil {
			return nil, err
		}
		c := &candidates[i]
		c.lead = lead
		for b := range reader.set.Beats {
			beat := &reader.set.Beats[b]
			c.worth += min(1, beat.QRS.Energy[0]) / (beat.Noise[0] + 0.01)
			c.mean.Add(&beat.QRS, 1, 1)
		}
		c.mean.Finish(1/float32(len(samples)), 1)
	}
	return candidates, nil
}

// bursts returns a few short runs of beats, spread over all of them.
func bursts(samples []int64) []int64 {
	const count, length = 8, 10
	if len(samples) <= count*length {
		return samples
	}
	var chosen []int64
	for i := range count {
		chosen = append(chosen, samples[i*(len(samples)-length)/(count-1):][:length]...)
	}
	return chosen
}
