package compare

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/study/catalog"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
)

// studiesPage runs a study and shows its last result.
type studiesPage struct {
	host        host.Host
	content     *fyne.Container
	current     *studyState
	picker, run *kit.Button
	export      *kit.Button
	title       *kit.Text
	fields      *fyne.Container
	seed        *kit.Entry
	reader      *reader
	empty       *kit.Empty
}

// studyState is one study's fields, and how its last run went.
type studyState struct {
	study.Study
	data    []pathField
	running bool
	result  *study.Result
	failure string
}

func newStudiesPage(h host.Host) *studiesPage {
	p := &studiesPage{
		host: h, title: kit.NewText(""), fields: container.NewGridWithRows(1), reader: newReader(h), empty: kit.NewEmpty(),
		seed: kit.NewEntry(strconv.Itoa(study.DefaultSeed), ""),
	}
	var states []*studyState
	for _, each := range catalog.All() {
		state, choose := &studyState{Study: each}, h.ChooseFolder
		if each.OnTable {
			choose = h.ChooseFile
		}
		for i, need := range each.Needs {
			state.data = append(state.data, newPathField(h, fmt.Sprintf("study.%s.%d", each.Name, i), need, choose))
		}
		states = append(states, state)
	}
	p.picker = kit.NewMenuButton("", func() (items []*fyne.MenuItem) {
		for _, state := range states {
			item := fyne.NewMenuItem(state.Name+": "+state.Title, func() { p.choose(state) })
			item.Checked, items = state == p.current, append(items, item)
		}
		return items
	})
	p.run = kit.NewMainButton("Run", p.start)
	p.export = kit.NewButton("Export all…", func() { exportAll(h, p.current.result) })
	p.title.Shrinks = true
	top := container.NewVBox(
		container.NewBorder(nil, nil, p.picker, p.export, p.title),
		container.NewBorder(nil, nil, nil, container.NewHBox(kit.NewText("Seed"), kit.Sized(64, 0, p.seed), p.run), p.fields),
		widget.NewSeparator(),
	)
	p.content = container.NewBorder(top, nil, nil, nil, container.NewStack(p.reader.content, p.empty))
	p.choose(states[0])
	return p
}

func (p *studiesPage) choose(state *studyState) {
	p.current = state
	kit.SetLabel(p.picker, state.Name)
	p.title.SetText(state.Title)
	p.fields.RemoveAll()
	for _, field := range state.data {
		p.fields.Add(field.content)
	}
	p.refresh()
}

func (p *studiesPage) refresh() {
	state := p.current
	kit.SetEnabled(p.run, !state.running)
	kit.SetEnabled(p.export, state.result != nil)
	switch {
	case state.running:
		p.empty.Say("The study is running…", "It can take some minutes. You can go on working; the status bar shows the progress.")
	case state.failure != "":
		p.empty.Say("There are no results", state.failure)
	case state.result == nil:
		p.empty.Say("This study has not been run yet", "Choose "+strings.Join(state.Needs, ", and ")+". Then press Run.")
	default:
		p.reader.show(state.result)
		p.empty.Clear()
	}
}

func (p *studiesPage) start() {
	state := p.current
	seed, err := strconv.ParseUint(strings.TrimSpace(p.seed.Text), 10, 64)
	if err != nil {
		p.host.ShowError(fmt.Errorf("the seed must be a whole number from 0, not %q", p.seed.Text))
	}
	if err != nil || state.running {
		return
	}
	options := study.Options{Seed: seed}
	for _, field := range state.data {
		if path := strings.TrimSpace(field.entry.Text); path != "" {
			options.Data = append(options.Data, path)
		}
	}
	var result *study.Result
	state.running, state.failure = true, ""
	end := func(remark string) {
		state.running = false
		p.refresh()
		p.host.Say(remark)
	}
	p.refresh()
	p.host.Go(host.Job{
		Title: "Study " + state.Name, Lasting: true,
		Work: func(ctx context.Context, progress chunk.Progress) (err error) {
			result, err = state.Run(ctx, options, progress)
			return err
		},
		Done: func() {
			state.result = result
			end("The study " + state.Name + " is done; its results are under Compare, Studies.")
		},
		// A run that fails leaves the last results in place.
		Failed: func(err error) {
			remark := failure("The study "+state.Name, err)
			if state.result == nil {
				state.failure = remark
			} else {
				p.host.Notify(host.Notice{Key: "study", Level: host.Warning, Text: remark + " The results are those of the run before."})
			}
			end(remark)
		},
	})
}
