package templates

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

// bar says what the grid shows, and what can be done with it.
type bar struct {
	view                 *View
	content, row         *fyne.Container
	title, back          *kit.Text
	sorts                []*kit.Text
	forCards, forMembers *fyne.Container
}

func newBar(v *View) *bar {
	b := &bar{view: v, title: kit.NewText(""), back: kit.NewLink("‹ Groups (Esc)", v.back), forMembers: container.NewHBox()}
	b.title.Shrinks = true
	b.forCards = container.NewHBox(
		kit.NewLink("Open (Enter)", v.open), kit.NewLink("Reviewed (R)", v.confirm),
		kit.NewLink("Merge (M)", v.merge), kit.NewLink("Split (P)", v.split),
	)
	for i, order := range orders {
		b.sorts = append(b.sorts, kit.NewLink(order.title, func() { v.sortBy(i) }))
		b.sorts[i].Bold = false
		b.forMembers.Add(b.sorts[i])
	}
	b.forMembers.Add(kit.NewLink("Split off (P)", v.split))
	b.forMembers.Hidden = true
	b.row = container.NewBorder(nil, nil, b.back, container.NewStack(b.forCards, b.forMembers), b.title)
	b.content = container.NewStack(kit.NewFill(look.Panel), container.New(layout.NewCustomPaddedLayout(4, 4, 4, 6), b.row))
	return b
}

func (b *bar) show() {
	v := b.view
	opened := v.members != nil
	kit.SetVisible(b.forCards, !opened)
	kit.SetVisible(b.back, opened)
	if kit.SetVisible(b.forMembers, opened) || b.title.Text == "" {
		b.row.Refresh()
	}
	if !opened {
		reviewed := 0
		for _, group := range v.cards.groups {
			if group.Judged == len(group.Samples) {
				reviewed++
			}
		}
		b.title.SetText(kit.Count(len(v.cards.groups), "group") + ", " + kit.Number(reviewed) + " reviewed.  N, S, V, F or Q relabels a group.")
		return
	}
	b.title.SetText("Beat " + kit.Number(v.grid.cursor+1) + " of " + kit.Number(len(v.members.list)) + ".  r is its likeness to the group.")
	for i, link := range b.sorts {
		link.SetChosen(i == v.order)
	}
}
