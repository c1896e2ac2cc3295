package records

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"ecgdesk/app/internal/physionet"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

const lastFetchedKey = "physionet.last"

// fetcher is the dialog for PhysioNet. Nothing is contacted until it is confirmed.
type fetcher struct {
	host   host.Host
	client *physionet.Client
	field  *kit.Entry
}

func askPhysioNet(h host.Host) {
	client, err := physionet.NewClient("", "")
	if err != nil {
		h.ShowError(err)
		return
	}
	databases := physionet.Catalogue()
	example := func(row int) string { return databases[row].Name + "/" + databases[row].Example }
	f := &fetcher{host: h, client: client, field: kit.NewEntry(cmp.Or(h.Settings().String(lastFetchedKey), example(0)), "database/record")}
	var dismiss func()
	list, table := columns{{"Database", 0.13}, {"Title", 0.40}, {"Each record", 0.47}}.newTable(
		f.field, func() int { return len(databases) },
		func(row int) []string {
			return []string{databases[row].Name, databases[row].Title, databases[row].Summary}
		},
	)
	list.OnChosen = func(row int) { f.field.Replace(example(row)) }
	list.OnAccepted = func(int) {
		dismiss()
		f.showProblem(f.confirm())
	}
	below := container.NewVBox(
		container.NewBorder(nil, nil, kit.NewText("Record"), nil, f.field),
		kit.NewParagraph("Any open database can be typed here. The record comes from "+client.Host()+
			", is checked against the database's checksums, and is kept for use offline. Each database's page gives its licence and how to cite it."),
	)
	dismiss = h.ShowDialog(host.Dialog{
		Title: "Open from PhysioNet", Content: container.NewBorder(nil, below, nil, nil, table), Size: fyne.NewSize(820, 530),
		Focus: f.field, Confirm: "Fetch and open", OnConfirm: f.confirm,
		Others: []host.Button{{Label: "List its records…", Run: func() { f.showProblem(f.listRecords()) }}},
	})
	list.Mark(slices.IndexFunc(databases, func(d physionet.Database) bool { return strings.HasPrefix(f.field.Text, d.Name+"/") }))
}

func (f *fetcher) showProblem(err error) {
	if err != nil {
		f.host.ShowError(err)
	}
}

// confirm lists a database's records if none is named: all of them may be gigabytes.
func (f *fetcher) confirm() error {
	name, err := physionet.ParseName(f.field.Text)
	if err != nil || name.Record == "" {
		return f.listRecords()
	}
	f.fetch(name)
	return nil
}

func (f *fetcher) listRecords() error {
	name, err := physionet.ParseName(f.field.Text)
	if err != nil {
		return err
	}
	var names []string
	f.host.Go(host.Job{
		Title: "Listing " + name.Database, Lasting: true,
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			name.Record = ""
			if names, err = f.client.Records(ctx, name); err == nil && len(names) == 0 {
				err = errors.New(name.Database + " lists no records; choose another database")
			}
			return err
		},
		Done: func() {
			(&search{
				title: "Records of " + name.Database, names: names, columns: columns{{"Record", 1}},
				cells: func(index int) []string { return names[index : index+1] },
				open:  func(index int) { name.Record = strings.TrimSuffix(names[index], "/"); f.fetch(name) },
			}).show(f.host, 0)
		},
	})
	return nil
}

func (f *fetcher) fetch(name physionet.Name) {
	f.host.Settings().SetString(lastFetchedKey, name.String())
	var result physionet.Result
	f.host.Go(host.Job{
		Title: "Fetching " + name.String(), Lasting: true,
		Work: func(ctx context.Context, progress chunk.Progress) (err error) {
			result, err = f.client.Fetch(ctx, name, progress)
			return err
		},
		Done: func() {
			tell(f.host, "Fetched "+name.String(), result.Warnings)
			f.host.Open(result.Path, formats.Options{})
		},
	})
}

// tell shows the warnings of finished work, if there are any.
func tell(h host.Host, title string, warnings []string) {
	if len(warnings) > 0 {
		h.ShowDialog(host.Dialog{Title: title, Content: kit.NewParagraph(kit.Sentences(warnings, "\n")), Size: fyne.NewSize(600, 0)})
	}
}
