package records

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/timetext"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

const (
	exportFormatKey = "export.record-format"
	anonymousKey    = "export.anonymous"

	wholeRecord, onScreen, selectedPart, typedPart = "Whole record", "On screen", "Selection", "From … to …"
	shownLabels, referenceLabels, noLabels         = "As shown", "The reference", "None"
)

var (
	exportFormats = []string{"EDF+", "WFDB", "CSV", "BDF+"}
	exportExts    = map[string]string{"EDF+": ".edf", "WFDB": ".hea", "CSV": ".csv", "BDF+": ".bdf"}
)

// exportDialog asks what to write of the open record.
type exportDialog struct {
	host   host.Host
	record *signal.Record

	format, part, labels  *kit.Choice
	from, to              *kit.Entry
	shownLeads, anonymous *kit.Check
	// filling is set while the times are being filled in from a part.
	filling bool
}

func askExport(h host.Host) {
	d := &exportDialog{host: h, record: h.Record(), from: kit.NewEntry("", "0:00"), to: kit.NewEntry("", "the end")}
	d.format = kit.NewChoice(exportFormats[max(0, slices.Index(exportFormats, h.Settings().String(exportFormatKey)))], exportFormats...)
	d.part, d.labels = d.newPartChoice(), d.newLabelChoice()
	d.shownLeads = kit.NewCheck("Only the leads that are shown", nil)
	d.anonymous = kit.NewCheck("Leave out comments, the date and the text of notes", nil)
	d.anonymous.Checked = h.Settings().Bool(anonymousKey)
	d.part.OnChanged = func(string) { d.fillTimes() }
	d.from.OnChanged = func(string) { d.timesTyped() }
	d.to.OnChanged = d.from.OnChanged
	d.fillTimes()

	fields := newForm()
	fields.add("Format", d.format)
	fields.add("Part", d.part)
	fields.add("", kit.Sized(130, 0, d.from), kit.NewText("to"), kit.Sized(130, 0, d.to), kit.NewCaption("from the record's start"))
	fields.add("Leads", d.shownLeads)
	fields.add("Labels", d.labels)
	fields.add("Patient details", d.anonymous)
	fields.add("", kit.NewCaption("Samples are written as recorded, without the display's filters."))
	h.ShowDialog(host.Dialog{Title: "Export " + d.record.Name, Content: fields.Container, Size: fyne.NewSize(640, 0), Focus: d.from, Confirm: "Export…", OnConfirm: d.confirm})
}

func (d *exportDialog) newPartChoice() *kit.Choice {
	if d.host.Selection().HasRange() {
		return kit.NewChoice(selectedPart, wholeRecord, onScreen, selectedPart, typedPart)
	}
	return kit.NewChoice(wholeRecord, wholeRecord, onScreen, typedPart)
}

func (d *exportDialog) newLabelChoice() *kit.Choice {
	var options []string
	if d.host.Labels().Started() {
		options = append(options, shownLabels)
	}
	if r := d.host.Review(); r != nil && r.Reference() != nil {
		options = append(options, referenceLabels)
	}
	options = append(options, noLabels)
	return kit.NewChoice(options[0], options...)
}

func (d *exportDialog) fillTimes() {
	from, to := 0.0, d.record.Seconds()
	switch viewport, selected := d.host.Viewport(), d.host.Selection().Range; d.part.Selected {
	case typedPart:
		return
	case onScreen:
		from, to = max(0, viewport.Start), min(to, viewport.End())
	case selectedPart:
		from, to = d.record.SecondsAt(max(0, selected.Start)), min(to, d.record.SecondsAt(selected.End))
	}
	d.filling = true
	d.from.Replace(timetext.Format(from, 3))
	d.to.Replace(timetext.Format(to, 3))
	d.filling = false
}

func (d *exportDialog) timesTyped() {
	if !d.filling && d.part.Selected != typedPart {
		d.part.Selected = typedPart
		d.part.Refresh()
	}
}

func (d *exportDialog) span() (signal.Span, error) {
	if d.part.Selected == wholeRecord {
		return signal.Span{}, nil
	}
	from, err := timetext.Parse(cmp.Or(strings.TrimSpace(d.from.Text), "0"))
	if err != nil {
		return signal.Span{}, err
	}
	if strings.TrimSpace(d.to.Text) == "" {
		return formats.SpanOf(d.record, from, 0)
	}
	to, err := timetext.Parse(d.to.Text)
	if err != nil || to <= from {
		return signal.Span{}, cmp.Or(err, errors.New("the part must end after it starts"))
	}
	return formats.SpanOf(d.record, from, to-from)
}

func (d *exportDialog) confirm() error {
	span, err := d.span()
	if err != nil {
		return err
	}
	export := formats.Export{Record: d.record, Span: span, Anonymous: d.anonymous.Checked}
	if d.shownLeads.Checked {
		export.Leads = d.host.Display().Leads
	}
	export.Labels, export.Annotator = d.chosenLabels()
	d.host.Settings().SetString(exportFormatKey, d.format.Selected)
	d.host.Settings().SetBool(anonymousKey, export.Anonymous)
	// A record is often named after its patient.
	name, ext := d.record.Name+"-export", exportExts[d.format.Selected]
	if export.Anonymous {
		name = "anonymous"
	}
	d.host.ChooseSave(host.Save{Title: "Export as " + d.format.Selected, Name: name + ext, Extensions: []string{ext}}, func(path string) {
		export.Path = path
		if err := checkAndWrite(d.host, export); err != nil {
			d.host.ShowError(err)
		}
	})
	return nil
}

// chosenLabels never lets a model's labels pass for a reference or a person's.
func (d *exportDialog) chosenLabels() (*signal.AnnotationSet, string) {
	switch labels := d.host.Labels(); {
	case d.labels.Selected == noLabels:
		return nil, ""
	case d.labels.Selected == referenceLabels:
		reference := d.host.Review().Reference()
		return &reference.Set, reference.Annotator
	case d.host.Review().Edited():
		return &labels.Set, review.Annotator
	default:
		return &labels.Set, cmp.Or(labels.Source.Annotator, "auto")
	}
}

// checkAndWrite looks after the files beside the chosen one, of which the
// chooser knows nothing.
func checkAndWrite(h host.Host, export formats.Export) error {
	files, err := export.Files()
	if err != nil {
		return err
	}
	var existing []string
	for _, path := range files[1:] {
		if err := h.CheckReplaceable(path); err != nil {
			return err
		}
		if _, err := os.Stat(path); err == nil {
			existing = append(existing, filepath.Base(path))
		}
	}
	if len(existing) == 0 {
		write(h, export, files)
		return nil
	}
	h.ShowDialog(host.Dialog{
		Title: "Replace these files too?", Content: kit.NewParagraph("The export also writes " + strings.Join(existing, " and ") + ", which the folder already holds."),
		Size: fyne.NewSize(560, 0), Confirm: "Replace", OnConfirm: func() error { write(h, export, files); return nil },
	})
	return nil
}

func write(h host.Host, export formats.Export, files []string) {
	var warnings []string
	h.Go(host.Job{
		Title: "Exporting", Lasting: true,
		Work: func(ctx context.Context, progress chunk.Progress) (err error) {
			warnings, err = export.Write(ctx, safefile.Output{Force: true}.Write, progress)
			return err
		},
		Done: func() {
			saved := "Saved " + files[0]
			for _, path := range files[1:] {
				saved += ", " + filepath.Base(path)
			}
			h.Say(saved)
			tell(h, "Saved "+filepath.Base(files[0]), warnings)
		},
	})
}
