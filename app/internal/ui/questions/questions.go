// Package questions asks the user about the beats whose answers would mend
// most labels, and offers to carry each answer or correction to like beats.
package questions

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/ui/beatindex"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
)

// key names both the bar and the job, of which only the latest matters.
const key = "questions"

const menu = host.EditMenu + "/Questions and carrying"

// Asker is one window's questions and its offer to carry.
type Asker struct {
	host  host.Host
	index *beatindex.Keeper

	asking bool
	// asked is the beat of the open question, or host.NoCursor.
	asked    int64
	answered int
	skipped  []int64

	offer     offer
	indicator *kit.Text
}

// New returns an asker whose actions are yet to be added.
func New(h host.Host, index *beatindex.Keeper) *Asker {
	a := &Asker{host: h, index: index, asked: host.NoCursor}
	a.indicator = kit.NewLink("", a.carry)
	return a
}

// Add puts the actions, and the offer's place in the status bar, into the window.
func (a *Asker) Add() {
	h := a.host
	h.AddIndicator(a.indicator)
	h.Watch(func(change host.Change) {
		if change.Has(host.RecordChanged) {
			a.asking, a.asked, a.answered, a.skipped = false, host.NoCursor, 0, nil
		}
		if a.offered() && a.offer.labels != h.Labels() {
			a.setOffer(offer{})
			if a.asking {
				a.prompt("The labels have changed.", host.Button{Label: "Next question (E)", Run: a.next})
			}
		}
	})
	h.AddActions(
		host.Action{Menu: menu, Label: "Next question", Keys: []string{"E"}, Enabled: a.index.Possible, Run: a.next},
		host.Action{Menu: menu, Label: "Stop the questions", Keys: []string{"Shift+E"}, Enabled: a.index.Possible, Run: a.stop},
		host.Action{Menu: menu, Label: "Carry the last label to like beats", Keys: []string{"Y"}, Enabled: a.index.Possible, Run: a.carry},
		host.Action{Menu: menu, Label: "Show the beats it would carry to", Keys: []string{"Shift+Y"}, Enabled: a.index.Possible, Run: a.preview},
	)
}

func (a *Asker) prompt(text string, buttons ...host.Button) {
	a.host.Notify(host.Notice{Key: key, Text: text, Buttons: buttons, OnClose: a.stop})
}

func (a *Asker) stop() {
	a.asking, a.asked = false, host.NoCursor
	a.host.Notify(host.Notice{Key: key})
}

// work runs a step that needs the index, off the window's goroutine.
func (a *Asker) work(step func(*assist.Index), done func()) {
	a.index.With(func(index *assist.Index, err error) {
		if err != nil {
			// A carry that nobody asked for fails in silence.
			if a.asking && !errors.Is(err, context.Canceled) {
				a.host.ShowError(err)
			}
			a.stop()
			return
		}
		a.host.Go(host.Job{Key: key, Done: done, Work: func(context.Context, chunk.Progress) error {
			step(index)
			return nil
		}})
	})
}

// next asks the next question. One that is still open counts as skipped.
func (a *Asker) next() {
	if a.asked != host.NoCursor {
		a.skipped = append(a.skipped, a.asked)
	}
	a.asking, a.asked = true, host.NoCursor
	a.setOffer(offer{})
	a.prompt("Looking for the beat whose answer would mend most labels…")
	var (
		beats, skipped = a.host.Labels().Beats, slices.Clone(a.skipped)
		question       assist.Question
		found          bool
	)
	a.work(func(index *assist.Index) { question, found = index.Next(beats, skipped) }, func() {
		switch {
		case !a.asking:
		case found:
			a.ask(question)
		default:
			a.stop()
			a.host.Say("There is no beat left to ask about.")
		}
	})
}

func (a *Asker) ask(question assist.Question) {
	a.asked = question.Sample
	a.host.Visit(host.Tour{}, 0)
	a.host.GoTo(host.Moment(question.Sample))
	gain := "The answer should mend about " + kit.Count(int(math.Round(question.Mends)), "label") + "."
	if question.Mends < 1 {
		gain = "There is little left to gain by asking."
	}
	a.prompt(
		fmt.Sprintf("Question %d: what is the selected beat? Press N, S, V, F or Q, or Delete if it is no beat. %s", a.answered+1, gain),
		host.Button{Label: "Skip (E)", Run: a.next},
	)
}
