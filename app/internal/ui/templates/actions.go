package templates

import (
	"context"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/editing"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/signal/chunk"
)

const menu = host.EditMenu + "/Templates"

func (v *View) ready() bool { return v.cards != nil && !v.waiting }

func (v *View) addActions() {
	action := func(menu host.Menu, label string, run func(), keys ...string) host.Action {
		return host.Action{Menu: menu, Label: label, Keys: keys, View: host.Templates, Enabled: v.ready, Run: func() {
			// Coming from another view, the groups may have to be made again first.
			if v.ready() {
				run()
			}
		}}
	}
	var actions []host.Action
	for _, step := range []struct {
		key, words string
		cells      func() int
	}{
		{"Right", "the next", func() int { return 1 }},
		{"Left", "the previous", func() int { return -1 }},
		{"Down", "the row below", func() int { return v.grid.columns() }},
		{"Up", "the row above", func() int { return -v.grid.columns() }},
		{"PageDown", "the next page", func() int { return v.grid.page() }},
		{"PageUp", "the previous page", func() int { return -v.grid.page() }},
		{"End", "the last", func() int { return len(v.grid.marks) }},
		{"Home", "the first", func() int { return -len(v.grid.marks) }},
	} {
		move := func(extend bool) func() {
			return v.changing(func() { v.grid.moveTo(v.grid.cursor+step.cells(), extend) })
		}
		extend := action(host.NoMenu, "", move(true), "Shift+"+step.key)
		actions = append(actions, action(host.NoMenu, "To "+step.words+"; with Shift, select", move(false), step.key), extend)
	}
	v.host.AddActions(append(actions,
		action(host.NoMenu, "To the next, keeping the selection", v.changing(func() { v.grid.point(v.grid.cursor + 1) }), "Ctrl+Right"),
		action(host.NoMenu, "Back, keeping the selection", v.changing(func() { v.grid.point(v.grid.cursor - 1) }), "Ctrl+Left"),
		action(host.NoMenu, "Add to the selection, or take out", v.changing(func() { v.grid.toggle() }), "Space"),
		action(host.NoMenu, "Select all", v.changing(func() { v.grid.markAll() }), "Ctrl+A"),
		action(menu, "Open the group, or the beat in Trace", v.open, "Enter"),
		action(menu, "Back to the groups", v.back, "Escape"),
		action(menu, "Sort the beats another way", func() { v.sortBy((v.order + 1) % len(orders)) }, "O"),
		action(menu, "Mark as reviewed", v.confirm, "R"),
		action(menu, "Merge the selected groups", v.merge, "M"),
		action(menu, "Split the group", v.split, "P"),
	)...)
}

func (v *View) changing(marks func()) func() {
	return func() {
		marks()
		v.choose()
	}
}

func (v *View) back() {
	if v.members != nil {
		v.showCards(typical(v.members.group), 0)
	}
}

func (v *View) sortBy(order int) {
	if v.order = order; v.members != nil {
		v.showMembers(v.members.group)
	}
}

func (v *View) confirm() {
	samples := v.host.Selection().Beats
	if editing.Apply(v.host, func(r *review.Review) error { return r.Confirm(samples) }) {
		v.Follow(samples)
	}
}

func (v *View) merge() {
	if v.members != nil || len(v.grid.marked()) < 2 {
		v.host.Say("Select two or more groups first: hold Shift or Ctrl as you click them.")
		return
	}
	v.group(v.host.Selection().Beats)
}

func (v *View) group(lists ...[]int64) bool {
	return editing.Apply(v.host, func(r *review.Review) error { return r.Group(lists...) })
}

// split parts a card where its beats differ most. In an open card, it makes
// the selected beats a group of their own.
func (v *View) split() {
	if v.members != nil {
		if chosen := v.host.Selection().Beats; v.group(chosen) {
			v.showCards(chosen[0], 0)
		}
		return
	}
	index, samples := v.cards.index, v.cards.groups[v.grid.cursor].Samples
	var larger, smaller []int64
	v.host.Go(host.Job{
		Title: "Splitting the group", Key: "split",
		Work: func(context.Context, chunk.Progress) error {
			larger, smaller = index.Split(samples)
			return nil
		},
		Done: func() {
			if len(smaller) == 0 {
				v.host.Say("These beats are too alike to split. Open the group to pick some out yourself.")
			} else {
				v.group(larger, smaller)
			}
		},
	})
}
