package review

import (
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"ecgdesk/app/internal/userdir/userdirtest"
	"ecgdesk/signal"
)

// plainBeat and plainLabels are the simple model: a map, copied at each step.
type plainBeat struct {
	class    signal.Class
	byPerson bool
}

type plainLabels map[int64]plainBeat

type plainReview struct {
	states []plainLabels
	now    int
}

func (p *plainReview) step(change func(plainLabels)) {
	next := maps.Clone(p.states[p.now])
	change(next)
	p.states = append(p.states[:p.now+1], next)
	p.now++
}

func plain(labels *Labels) plainLabels {
	beats := plainLabels{}
	for _, beat := range labels.Beats {
		beats[beat.Sample] = plainBeat{beat.Class, beat.Origin.ByPerson()}
	}
	return beats
}

func TestAnyRunOfEditsUndosAndReopeningsMatchesASimpleModel(t *testing.T) {
	userdirtest.Isolate(t)
	must(t, flag.Set("rapid.seed", "1"))
	root := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		folder, err := os.MkdirTemp(root, "")
		must(t, err)
		record := recordIn(t, folder, 1)
		review := open(t, record)
		defer func() { review.Discard() }()
		model := &plainReview{states: []plainLabels{plain(review.Labels())}}

		someBeats := func(t *rapid.T) []int64 {
			samples := slices.Sorted(maps.Keys(model.states[model.now]))
			if len(samples) == 0 {
				t.Skip("no beats are left")
			}
			return rapid.SliceOfN(rapid.SampledFrom(samples), 1, 4).Draw(t, "beats")
		}
		anyClass := rapid.Map(rapid.IntRange(0, signal.ClassCount-1), func(i int) signal.Class { return signal.Class(i) })
		freeSample := func(t *rapid.T) int64 {
			sample := 10 * rapid.Int64Range(0, record.Length/10-1).Draw(t, "tenth")
			if _, taken := model.states[model.now][sample]; taken {
				t.Skip("a beat is there")
			}
			return sample
		}
		edit := func(t *rapid.T, apply func() error, change func(plainLabels)) {
			events := len(review.History())
			must(t, apply())
			model.step(change)
			if len(review.History()) == events {
				t.Fatalf("an edit made no step")
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"relabel": func(t *rapid.T) {
				samples, class := someBeats(t), anyClass.Draw(t, "class")
				if model.states[model.now][samples[0]] == (plainBeat{class, true}) {
					t.Skip("it has that label")
				}
				edit(t, func() error { return review.SetClass(samples, class) }, func(beats plainLabels) {
					for _, sample := range samples {
						beats[sample] = plainBeat{class, true}
					}
				})
			},
			"carry": func(t *rapid.T) {
				samples, class := someBeats(t), anyClass.Draw(t, "class")
				if first := model.states[model.now][samples[0]]; first.byPerson || first.class == class {
					t.Skip("it may change nothing")
				}
				edit(t, func() error { return review.Carry(samples, class) }, func(beats plainLabels) {
					for _, sample := range samples {
						if !beats[sample].byPerson {
							beats[sample] = plainBeat{class, false}
						}
					}
				})
			},
			"delete": func(t *rapid.T) {
				samples := someBeats(t)
				edit(t, func() error { return review.Delete(samples) }, func(beats plainLabels) {
					maps.DeleteFunc(beats, func(sample int64, _ plainBeat) bool { return slices.Contains(samples, sample) })
				})
			},
			"add": func(t *rapid.T) {
				sample, class := freeSample(t), anyClass.Draw(t, "class")
				edit(t, func() error { return review.AddBeat(sample, class.Code()) }, func(beats plainLabels) {
					beats[sample] = plainBeat{class, true}
				})
			},
			"move": func(t *rapid.T) {
				from, to := someBeats(t)[0], freeSample(t)
				edit(t, func() error { return review.Move(from, to) }, func(beats plainLabels) {
					beats[to] = plainBeat{beats[from].class, true}
					delete(beats, from)
				})
			},
			"unreadable": func(t *rapid.T) {
				start := 10 * rapid.Int64Range(0, record.Length/10-1).Draw(t, "start")
				span := signal.Span{Start: start, End: start + 10*rapid.Int64Range(1, 30).Draw(t, "length")}
				edit(t, func() error { return review.SetUnreadable(span, true) }, func(beats plainLabels) {
					maps.DeleteFunc(beats, func(sample int64, _ plainBeat) bool { return span.Contains(sample) })
				})
			},
			"undo": func(t *rapid.T) {
				if _, err := review.Undo(); (err == nil) != (model.now > 0) {
					t.Fatalf("undo at step %d gave %v", model.now, err)
				}
				model.now = max(0, model.now-1)
			},
			"redo": func(t *rapid.T) {
				if _, err := review.Redo(); (err == nil) != (model.now < len(model.states)-1) {
					t.Fatalf("redo at step %d gave %v", model.now, err)
				}
				model.now = min(len(model.states)-1, model.now+1)
			},
			"reopen": func(t *rapid.T) {
				before := review.Labels()
				must(t, review.Close())
				if review = open(t, record); !slices.Equal(review.Labels().state.marks, before.state.marks) {
					t.Fatalf("reopening changed the marks")
				}
			},
			"": func(t *rapid.T) {
				labels := review.Labels()
				if !maps.Equal(plain(labels), model.states[model.now]) || !slices.IsSortedFunc(labels.state.marks, bySample) {
					t.Fatalf("got %v, want %v", labels.Beats, model.states[model.now])
				}
			},
		})
	})
}

func TestPatchesInBlocksMatchThoseOnOneList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var list []Mark
	blocks := blockList{nil}
	for round := range 300 {
		// Most patches are small, and some replace, drop or bring in whole blocks.
		pending, share := change{state: state{marks: list}}, []float64{0.001, 0.001, 0.01, 0.6}[round%4]
		for index, mark := range list {
			if mark.Group = int32(round); random.Float64() < share {
				pending.remove(index)
			} else if random.Float64() < share {
				pending.replace(index, mark)
			}
		}
		for range int(share * 3000) {
			pending.insert(Mark{Annotation: signal.Annotation{Sample: random.Int64N(1 << 40)}})
		}
		removed, added := pending.patch()
		var listErr, blocksErr error
		list, listErr = applyPatch(list, removed, added)
		blocks, blocksErr = blocks.apply(removed, added)
		if listErr != nil || blocksErr != nil || !slices.Equal(slices.Concat(blocks...), list) {
			t.Fatalf("round %d: the lists differ; errors %v and %v", round, listErr, blocksErr)
		}
	}
	beyond := []placed{{index: len(list) + 1}}
	if _, err := blocks.apply(nil, beyond); err == nil || len(blocks) < 3 {
		t.Errorf("a mark beyond the end of %d blocks gave %v", len(blocks), err)
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add(pack([]placed{{2, Mark{Annotation: signal.Annotation{Sample: 9, Code: 1, Note: "(N"}, Group: 3}}, {5, Mark{Origin: deleted}}}))
	f.Fuzz(func(t *testing.T, packed []byte) {
		marks, err := unpack(packed)
		if err != nil {
			return
		}
		if again, err := unpack(pack(marks)); err != nil || !slices.Equal(again, marks) {
			t.Errorf("%v came back as %v, %v", marks, again, err)
		}
	})
}
