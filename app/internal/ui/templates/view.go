// Package templates is the Templates view: a card for each group of like
// beats, the beats of one card as a grid, and the strip around the chosen beat.
// It selects beats, and the window's editing keys relabel them.
package templates

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/assist"
	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/beatindex"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/signal/chunk"
)

// View is one window's Templates.
type View struct {
	host  host.Host
	index *beatindex.Keeper

	// cards is nil until the beats are grouped, and members unless a card is open.
	cards   *cards
	members *members
	order   int
	// grouped are the labels that the cards show, or that they are waiting for.
	grouped *review.Labels
	// following is a beat of the card after those marked, to move on to after an edit.
	following int64
	// waiting is set while the cards are out of date, and so put away.
	showing, waiting bool

	bar   *bar
	grid  *grid
	strip *strip
	empty *kit.Empty
}

// New returns a view that is yet to be added.
func New(h host.Host, index *beatindex.Keeper) *View { return &View{host: h, index: index} }

// Add puts the view and its actions into the window.
func (v *View) Add() {
	h := v.host
	h.AddView(host.View{Name: host.Templates, Build: v.build, Update: v.update})
	h.Watch(func(change host.Change) {
		if change.Has(host.RecordChanged) {
			v.cards, v.members, v.grouped = nil, nil, nil
		}
		// Thousands of beats must not stay selected where the user cannot see them.
		if v.showing && h.CurrentView() != host.Templates {
			v.showing = false
			h.Select(host.At(h.Selection().Cursor))
		}
	})
	v.addActions()
}

func (v *View) build() fyne.CanvasObject {
	menu := func(at fyne.Position) { v.host.ShowMenu(host.EditMenu, at) }
	v.bar, v.grid, v.strip, v.empty = newBar(v), newGrid(v.choose, v.open, menu), newStrip(v.host), kit.NewEmpty()
	below := kit.NewTightBorder(widget.NewSeparator(), nil, nil, nil, v.strip.picture)
	body := kit.NewShared(v.grid, below, kit.Below, &kit.Share{Fraction: 0.34, Least: 124, Most: 340})
	return container.NewStack(kit.NewTightBorder(v.bar.content, nil, nil, nil, body), v.empty)
}

func (v *View) update(change host.Change) {
	v.showing = true
	if !v.index.Possible() {
		v.cards, v.members, v.grouped, v.grid.cells, v.strip.cards = nil, nil, nil, nil, nil
		v.sayObstacle()
		return
	}
	if v.grouped != v.host.Labels() || change.Has(host.Shown) && v.cards == nil {
		v.regroup()
	} else if v.ready() && change.Has(host.Shown) {
		v.choose()
	}
	if change.Has(host.DisplayChanged | host.LabelsChanged | host.ViewportChanged) {
		v.grid.picture.Refresh()
		v.strip.picture.Refresh()
	}
}

func (v *View) sayObstacle() {
	switch record := v.host.Record(); {
	case record == nil:
		v.empty.SayNoRecord()
	case record.Source == nil:
		v.empty.Say("There are no shapes to group", kit.Sentence(record.CheckSamples().Error()))
	case v.host.Review() == nil || labelling.Busy(v.host):
		v.empty.Say("The beats are being labelled", "Their groups will show here.")
	case v.host.Labels().Started():
		v.empty.Say("There are no beats to group", "The labels hold none. Check the trace, or choose another model or lead in the Analysis menu.")
	default:
		v.empty.Say("There are no beats to group", "Press F5 to analyse the record, or start from an annotation file in the Analysis menu.")
	}
}

func (v *View) regroup() {
	labels := v.host.Labels()
	if v.members != nil && !labels.SameSource(v.grouped) {
		v.members.follow(labels)
	}
	v.grouped, v.waiting = labels, true
	v.index.With(func(index *assist.Index, err error) {
		if v.grouped != labels {
			return
		}
		switch v.waiting = false; {
		case errors.Is(err, context.Canceled):
			v.cards, v.members = nil, nil
			v.empty.Say("The grouping was cancelled", "Choose another view and then this one to begin again.")
		case err != nil:
			v.cards, v.members = nil, nil
			v.empty.Say("The beats could not be grouped", kit.Sentence(err.Error()))
		default:
			v.takeGroups(index, labels)
		}
	})
	if v.waiting {
		v.grid.cells = nil
		v.empty.Say("The beats are being grouped", "This takes about as long as labelling them.")
		// No key may relabel beats that do not show.
		v.host.Select(host.At(v.host.Selection().Cursor))
	}
}

// takeGroups keeps the cursor with the beat that it was on, wherever that has gone.
func (v *View) takeGroups(index *assist.Index, labels *review.Labels) {
	groups, cursor, at := index.Groups(labels.Beats), 0, int64(host.NoCursor)
	following := int64(host.NoCursor)
	if v.cards != nil && v.members == nil {
		cursor, at, following = v.grid.cursor, labels.Counterpart(v.host.Record(), typical(v.cards.groups[v.grid.cursor])), v.following
	}
	if v.cards == nil || v.cards.index != index {
		v.cards = &cards{plotter: newPlotter(index, v.host.Record(), groups)}
	}
	v.cards.groups, v.cards.beats = groups, len(labels.Beats)
	if v.members == nil {
		v.showCards(at, cursor)
	} else {
		v.grid.cells = v.members
		v.choose()
	}
	// Follow goes by the order that the user saw, which the edit may have changed.
	if following != host.NoCursor {
		v.following = following
	}
	v.empty.Clear()
}

// showCards puts the cursor on the card that holds a beat, or else on a given one.
func (v *View) showCards(holding int64, otherwise int) {
	if card := v.cards.holding(holding); card >= 0 {
		otherwise = card
	}
	v.members = nil
	v.grid.show(v.cards, len(v.cards.groups), otherwise)
	v.choose()
}

// choose makes the marked cells the window's selection.
func (v *View) choose() {
	var samples []int64
	cursor, marked := v.chosenBeat(), v.grid.marked()
	if len(marked) == 0 {
		marked = []int{v.grid.cursor}
	}
	for _, cell := range marked {
		if v.members != nil {
			samples = append(samples, v.members.list[cell].Sample)
		} else {
			samples = append(samples, v.cards.groups[cell].Samples...)
		}
	}
	v.following = host.NoCursor
	if next := max(slices.Max(marked), v.grid.cursor) + 1; v.members == nil && next < len(v.cards.groups) {
		v.following = typical(v.cards.groups[next])
	}
	v.bar.show()
	v.strip.show(cursor, v.cards.plotter)
	if v.showing {
		selection := host.Several(samples)
		selection.Cursor = cursor
		v.host.Select(selection)
	}
}

func (v *View) chosenBeat() int64 {
	if v.members != nil {
		return v.members.list[v.grid.cursor].Sample
	}
	return typical(v.cards.groups[v.grid.cursor])
}

// open shows a card's beats, or a beat in the Trace view.
func (v *View) open() {
	if v.members != nil {
		v.host.Visit(host.BeatTour("Beats of the group", v.members.samples()), v.grid.cursor)
	} else {
		v.showMembers(v.cards.groups[v.grid.cursor])
	}
}

func (v *View) showMembers(group assist.Group) {
	shown, sorting := v.cards, orders[v.order]
	opened := &members{plotter: shown.plotter, host: v.host, group: group}
	v.host.Go(host.Job{
		Key: "members",
		Work: func(context.Context, chunk.Progress) error {
			opened.list = sorting.sorted(opened.index.Members(group.Samples))
			return nil
		},
		Done: func() {
			if v.cards == shown && v.ready() {
				v.members = opened
				v.grid.show(opened, len(opened.list), 0)
				v.choose()
			}
		},
	})
}

// Follow is an [editing.Follower]. It moves on to the next card or beat.
func (v *View) Follow([]int64) (leads bool) {
	switch {
	case !v.showing || !v.ready():
		return false
	case v.members != nil:
		v.grid.moveTo(slices.Max(append(v.grid.marked(), v.grid.cursor))+1, false)
		v.choose()
	default:
		v.showCards(v.following, v.grid.cursor)
	}
	return true
}
