package accuracy

import (
	"math"
	"slices"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/signal"
	"ecgdesk/signal/filter"
)

// recorder stands in for other equipment, by re-recording a two-lead record.
type recorder struct {
	name string
	rate float64
	// leads holds, for each new lead, how much of each old one it has.
	leads [][2]float64
	// step is the size of a digital unit, in mV.
	step float64
}

var recorders = []recorder{
	{"200 Hz, two blended leads, gain × 0.3", 200, [][2]float64{{0.24, 0.18}, {-0.18, 0.24}}, 0.005},
	{"257 Hz, four blended leads, gain × 3", 257, [][2]float64{{0, 3}, {2, -2}, {2, 2}, {-3, 0}}, 0.003},
	{"250 Hz, first lead alone, inverted", 250, [][2]float64{{-1, 0}}, 0.005},
	{"360 Hz, second lead alone", 360, [][2]float64{{0, 1}}, 0.005},
}

func (r recorder) record(source labelled) (labelled, error) {
	var old [2][]float64
	for lead := range old {
		old[lead] = make([]float64, filter.LengthAt(source.Record, lead, r.rate))
		if err := filter.ReadAt(source.Record, lead, r.rate, 0, old[lead]); err != nil {
			return labelled{}, err
		}
	}
	leads := make([][]float64, len(r.leads))
	for lead, blend := range r.leads {
		leads[lead] = make([]float64, len(old[0]))
		for i := range leads[lead] {
			leads[lead][i] = r.step * math.Round((blend[0]*old[0][i]+blend[1]*old[1][i])/r.step)
		}
	}
	again := labelled{signal.FromSamples(r.rate, nil, leads...), slices.Clone(source.reference)}
	for i, mark := range again.reference {
		again.reference[i].Sample = again.SampleAt(source.SecondsAt(mark.Sample))
	}
	return again, nil
}

func (b *bench) otherRecorders() error {
	kinds, err := b.measure(b.mitdb(mitdb.DS2()), func(_ int, source labelled) ([]agreement.Tally, error) {
		var tallies []agreement.Tally
		for _, recorder := range recorders {
			record, err := recorder.record(source)
			if err != nil {
				return nil, err
			}
			result, err := analysis.Run(b.ctx, record.Record, b.model, analysis.Options{}, nil)
			if err != nil {
				return nil, err
			}
			tallies = append(tallies, record.score(result))
		}
		return tallies, nil
	})
	if err != nil {
		return err
	}
	b.table("DS2 re-recorded", "Stand-in recorder", "QRS", "V", "S", "Kappa")
	for i, recorder := range recorders {
		t := kinds[i].total()
		b.row(recorder.name, found(t), class(t, signal.V), class(t, signal.S), kappa(t))
	}
	return nil
}
