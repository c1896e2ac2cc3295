// Package accuracy measures the built-in beat models on the public databases,
// end to end from the raw signal, and prints the tables of docs/accuracy.md.
package accuracy

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/agreement"
	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/assist"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// answerCounts are the numbers of answers after which assisted review is scored.
var answerCounts = []int{0, 5, 10, 25}

type part struct {
	name  string
	print func(*bench) error
}

var parts = []part{
	{"ds2", (*bench).newPatients},
	{"detection", (*bench).detection},
	{"assist", (*bench).assistedReview},
	{"recorders", (*bench).otherRecorders},
	{"strips", (*bench).strips},
	{"cross-validation", (*bench).crossValidation},
}

// Parts names what [Print] can measure.
func Parts() []string {
	var names []string
	for _, part := range parts {
		names = append(names, part.name)
	}
	return names
}

// Print writes the named parts as Markdown. data is the folder of the databases.
func Print(ctx context.Context, w io.Writer, data string, names []string) error {
	model, err := analysis.Load(analysis.DefaultModel)
	if err != nil {
		return err
	}
	b := &bench{ctx: ctx, out: w, data: data, model: model}
	for _, name := range names {
		at := slices.Index(Parts(), name)
		if at < 0 {
			return fmt.Errorf("%q is not a part; choose from %s", name, strings.Join(Parts(), ", "))
		}
		if err := parts[at].print(b); err != nil {
			return err
		}
	}
	return nil
}

// bench is what all parts share.
type bench struct {
	ctx  context.Context
	out  io.Writer
	data string
	// model is the default one, as it ships.
	model *analysis.Model
}

func (b *bench) mitdb(lists ...[]string) []string {
	var paths []string
	for _, name := range slices.Concat(lists...) {
		paths = append(paths, filepath.Join(b.data, "mitdb", name))
	}
	return paths
}

// labelled is an open record with its reference.
type labelled struct {
	*signal.Record
	reference []signal.Annotation
}

func open(path string) (labelled, error) {
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return labelled{}, err
	}
	set, err := formats.ReadAnnotations(record, "atr")
	if err != nil {
		record.Close()
	}
	return labelled{record, set.Marks}, err
}

func (l labelled) score(result *analysis.Result) agreement.Tally {
	return agreement.Compare(l.reference, result.Marks(), l.Rate).Tally
}

// scores holds a tally for each record, by name.
type scores map[string]agreement.Tally

// total sums all records but the named ones.
func (s scores) total(except ...string) (total agreement.Tally) {
	for name, tally := range s {
		if !slices.Contains(except, name) {
			total.Add(tally)
		}
	}
	return total
}

// measure takes several tallies of each record, on all cores, and returns the
// scores of each kind.
func (b *bench) measure(paths []string, tally func(index int, record labelled) ([]agreement.Tally, error)) ([]scores, error) {
	names, tallies := make([]string, len(paths)), make([][]agreement.Tally, len(paths))
	err := chunk.Each(b.ctx, len(paths), nil, func(i int) error {
		record, err := open(paths[i])
		if err != nil {
			return err
		}
		defer record.Close()
		names[i] = record.Name
		tallies[i], err = tally(i, record)
		return err
	})
	var kinds []scores
	for i, name := range names {
		for kind, tally := range tallies[i] {
			if kind == len(kinds) {
				kinds = append(kinds, scores{})
			}
			kinds[kind][name] = tally
		}
	}
	return kinds, err
}

// analyse scores a model as `analyze` and `score` would.
func (b *bench) analyse(paths []string, model *analysis.Model) (scores, error) {
	kinds, err := b.measure(paths, func(_ int, record labelled) ([]agreement.Tally, error) {
		result, err := analysis.Run(b.ctx, record.Record, model, analysis.Options{}, nil)
		if err != nil {
			return nil, err
		}
		return []agreement.Tally{record.score(result)}, nil
	})
	if err != nil {
		return nil, err
	}
	return kinds[0], nil
}

// rehearse scores a record after each count of answers, as `assist` would.
func (b *bench) rehearse(record labelled, model *analysis.Model, counts []int) ([]agreement.Tally, error) {
	result, err := analysis.Run(b.ctx, record.Record, model, analysis.Options{}, nil)
	if err != nil {
		return nil, err
	}
	index, err := assist.OfResult(b.ctx, record.Record, model, result)
	if err != nil {
		return nil, err
	}
	rehearsal, answerer := index.Rehearse(result), assist.AnswersFrom(record.reference, result, record.Rate)
	var tallies []agreement.Tally
	for _, count := range counts {
		for range count - len(rehearsal.Asked) {
			rehearsal.Ask(answerer)
		}
		tallies = append(tallies, record.score(rehearsal.Result()))
	}
	return tallies, nil
}
