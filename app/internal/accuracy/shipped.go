package accuracy

import (
	"path/filepath"
	"slices"
	"strconv"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/mitdb"
	"ecgdesk/signal"
)

// newPatients scores every built-in model on the records that none has seen.
func (b *bench) newPatients() error {
	names := analysis.BuiltIn()
	unpaced, paced := make([]scores, len(names)), make([]scores, len(names))
	for i, name := range names {
		model, err := analysis.Load(name)
		if err != nil {
			return err
		}
		if unpaced[i], err = b.analyse(b.mitdb(mitdb.DS2()), model); err != nil {
			return err
		}
		if paced[i], err = b.analyse(b.mitdb(mitdb.PacedTest()), model); err != nil {
			return err
		}
	}
	b.table("DS2 in total", "Model", "QRS", "N", "V", "S", "S without "+mitdb.MostS, "F", "Kappa", "Q on 104 and 217")
	columns := []string{"Record", "V beats", "S beats", "`" + names[0] + "` kappa"}
	var featured []scores
	for i, name := range names {
		t := unpaced[i].total()
		b.row("`"+name+"`", found(t), class(t, signal.N), class(t, signal.V), class(t, signal.S),
			class(unpaced[i].total(mitdb.MostS), signal.S), class(t, signal.F), kappa(t), class(paced[i].total(), signal.Q))
		if slices.Contains(analysis.Featured(), name) {
			columns, featured = append(columns, "`"+name+"` V", "S"), append(featured, unpaced[i])
		}
	}
	b.table("DS2 by record", columns...)
	for _, record := range mitdb.DS2() {
		first := unpaced[0][record]
		cells := []string{record, beats(first, signal.V), beats(first, signal.S), agreement.Share(first.Kappa()).Decimal(2)}
		for _, model := range featured {
			t := model[record]
			cells = append(cells, counted(t, signal.V), counted(t, signal.S))
		}
		b.row(cells...)
	}
	return nil
}

func (b *bench) detection() error {
	b.table("Finding beats, by `score --ec57`", "Records", "`"+string(method.MultiLead)+"`", "`"+string(method.PanTompkins)+"`")
	for _, set := range []struct {
		name  string
		paths []string
	}{
		{"mitdb, all 48", b.mitdb(mitdb.DS1(), mitdb.DS2(), mitdb.PacedTraining(), mitdb.PacedTest())},
		{"nstdb 118e06", []string{filepath.Join(b.data, "nstdb", "118e06")}},
	} {
		kinds, err := b.measure(set.paths, b.detect)
		if err != nil {
			return err
		}
		b.row(set.name, found(kinds[0].total()), found(kinds[1].total()))
	}
	return nil
}

func (b *bench) detect(_ int, record labelled) ([]agreement.Tally, error) {
	input, err := analysis.NewInput(record.Record, "")
	if err != nil {
		return nil, err
	}
	var tallies []agreement.Tally
	for _, detector := range []method.Detector{method.MultiLead, method.PanTompkins} {
		var result analysis.Result
		if result.Detection, err = analysis.Detect(b.ctx, input, detector, nil); err != nil {
			return nil, err
		}
		result.Classes = make([]signal.Class, len(result.Beats))
		tallies = append(tallies, agreement.CompareEC57(record.reference, result.Marks(), record.Rate, record.Length).Tally)
	}
	return tallies, nil
}

func (b *bench) assistedReview() error {
	kinds, err := b.measure(b.mitdb(mitdb.DS2()), func(_ int, record labelled) ([]agreement.Tally, error) {
		return b.rehearse(record, b.model, answerCounts)
	})
	if err != nil {
		return err
	}
	b.table("DS2 with answers", "Answers a record", "V", "S", "S without "+mitdb.MostS, "F", "Kappa")
	for i, count := range answerCounts {
		t := kinds[i].total()
		b.row(strconv.Itoa(count), class(t, signal.V), class(t, signal.S), class(kinds[i].total(mitdb.MostS), signal.S), class(t, signal.F), kappa(t))
	}
	return nil
}
