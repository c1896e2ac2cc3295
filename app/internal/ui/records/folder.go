package records

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/folder"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// browser lists folders, and steps through the open record's.
type browser struct {
	host host.Host
	// target is where the last step led. The next starts there, so that a
	// record that does not open is no dead end.
	target folder.Step
}

func (b *browser) watch(change host.Change) {
	record := b.host.Record()
	if !change.Has(host.RecordChanged) || record == nil {
		return
	}
	if record.Path == b.target.Path && record.Path != "" {
		b.host.Say(fmt.Sprintf("Record %d of %d in this folder.", b.target.Number, b.target.Count))
	}
	b.target = folder.Step{}
}

func (b *browser) step(backwards bool) {
	from := cmp.Or(b.target.Path, b.host.Record().Path)
	var next folder.Step
	b.host.Go(host.Job{
		Work: func(context.Context, chunk.Progress) (err error) {
			next, err = folder.Neighbour(from, backwards)
			return err
		},
		Done: func() {
			if next.Path == "" {
				b.host.Say("There is no " + map[bool]string{false: "later", true: "earlier"}[backwards] + " record in this folder.")
				return
			}
			b.target = next
			b.host.Open(next.Path, formats.Options{})
		},
	})
}

func (b *browser) listCurrent() { b.list(filepath.Dir(b.host.Record().Path)) }

func (b *browser) list(path string) {
	var paths []string
	b.host.Go(host.Job{
		Title: "Listing the folder", Lasting: true,
		Work: func(context.Context, chunk.Progress) error {
			var faults []error
			paths, faults = recording.Expand([]string{path + string(filepath.Separator)})
			return errors.Join(faults...)
		},
		Done: func() { (&listing{host: b.host, paths: paths, entries: map[int]*folder.Entry{}}).show(path) },
	})
}

// listing describes a record only once its row shows, so that a folder of
// thousands opens at once.
type listing struct {
	host  host.Host
	paths []string
	// entries has nil for a record that is waiting to be described.
	entries map[int]*folder.Entry
	waiting []int
	busy    bool
	search  search
}

func (l *listing) show(path string) {
	absolute, _ := filepath.Abs(path)
	l.search = search{
		title: "Records in " + filepath.Base(absolute), cells: l.cells, note: l.note,
		columns: columns{{"Record", 0.27}, {"Length", 0.11}, {"Leads", 0.32}, {"Review", 0.30}},
		open:    func(index int) { l.host.Open(l.paths[index], formats.Options{}) },
	}
	for _, path := range l.paths {
		l.search.names = append(l.search.names, strings.TrimSuffix(filepath.Base(path), ".hea"))
	}
	first := 0
	if record := l.host.Record(); record != nil {
		first = slices.IndexFunc(l.paths, func(path string) bool { return filepath.Base(path) == filepath.Base(record.Path) })
	}
	l.search.show(l.host, first)
}

func (l *listing) cells(index int) []string {
	entry, asked := l.entries[index]
	if !asked {
		l.entries[index], l.waiting = nil, append(l.waiting, index)
		l.describeWaiting()
	}
	if entry == nil {
		return []string{l.search.names[index], "…", "", ""}
	}
	length := "–"
	if entry.Seconds > 0 {
		length = timetext.Format(entry.Seconds, 0)
	}
	return []string{l.search.names[index], length, leadsText(*entry), stateText(*entry)}
}

func (l *listing) note(index int) string {
	if entry := l.entries[index]; entry != nil && entry.Fault != nil {
		return kit.Sentence(strings.ReplaceAll(entry.Fault.Error(), filepath.Dir(l.paths[index])+string(filepath.Separator), ""))
	}
	return l.paths[index]
}

// describeWaiting takes the rows that showed last first, since a scroll has passed the rest.
func (l *listing) describeWaiting() {
	const batchSize = 8
	if l.busy || len(l.waiting) == 0 {
		return
	}
	rest := max(0, len(l.waiting)-batchSize)
	batch := slices.Clone(l.waiting[rest:])
	entries := make([]folder.Entry, len(batch))
	l.waiting, l.busy = l.waiting[:rest], true
	l.host.Go(host.Job{
		Work: func(ctx context.Context, _ chunk.Progress) error {
			return chunk.Each(ctx, len(batch), nil, func(i int) error {
				entries[i] = folder.Describe(l.paths[batch[i]])
				return nil
			})
		},
		Done: func() {
			for i, index := range batch {
				l.entries[index] = &entries[i]
			}
			l.busy = false
			l.search.refresh()
			l.describeWaiting()
		},
	})
}

func leadsText(entry folder.Entry) string {
	const listedInFull = 3
	names := strings.Join(entry.Leads, ", ")
	switch {
	case entry.State == folder.Unreadable && len(entry.Leads) == 0:
		return ""
	case !entry.HasSamples:
		return "No signal file"
	case len(entry.Leads) > listedInFull:
		return fmt.Sprintf("%d: %s", len(entry.Leads), names)
	}
	return names
}

func stateText(entry folder.Entry) string {
	if entry.State == folder.Edited && entry.Corrected+entry.Confirmed > 0 {
		return kit.Number(entry.Corrected) + " corrected, " + kit.Number(entry.Confirmed) + " reviewed"
	}
	return map[folder.State]string{
		folder.NotReviewed: "Not reviewed", folder.Analysed: "Analysed, not reviewed", folder.Edited: "Edited",
		folder.Unknown: "–", folder.Unclear: "Asks how to be read", folder.Unreadable: "Cannot be read",
	}[entry.State]
}
