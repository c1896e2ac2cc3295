package compare

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/app/internal/method"
	"ecgdesk/app/internal/training"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/labelling"
	"ecgdesk/signal/chunk"
)

const formWidth = 680

// trainer is the form that trains a model on a folder.
type trainer struct {
	host            host.Host
	content         *container.Scroll
	trained         func(path string)
	method          method.Method
	picker, train   *kit.Button
	summary, status *widget.Label
	folder          pathField
	annotator, lead *kit.Entry
	// next offers what to do with the model at path.
	next *fyne.Container
	path string
}

func newTrainer(h host.Host, trained, compare func(path string)) *trainer {
	t := &trainer{
		host: h, trained: trained, summary: kit.NewParagraph(""), status: kit.NewParagraph(""),
		folder:    newPathField(h, "trainingFolder", "a folder of labelled records", h.ChooseFolder),
		annotator: kit.NewEntry("", "atr, or else your corrected labels"), lead: kit.NewEntry("", "as the method chooses"),
	}
	t.picker = kit.NewMenuButton("", func() (items []*fyne.MenuItem) {
		for _, m := range analysis.Methods() {
			item := fyne.NewMenuItem(m.Name, func() { t.choose(m) })
			item.Checked, items = m.Name == t.method.Name, append(items, item)
		}
		return items
	})
	t.train = kit.NewMainButton("Train and save…", t.start)
	t.next = container.NewHBox(
		kit.NewButton("Compare it on this record", func() { compare(t.path) }),
		kit.NewButton("Label this record with it", func() {
			labelling.Use(h, t.path)
			h.ShowView(host.Trace)
		}),
	)
	t.next.Hide()
	t.choose(analysis.Methods()[0])
	form := widget.NewForm(
		widget.NewFormItem("Method", container.NewHBox(t.picker)), widget.NewFormItem("", t.summary),
		widget.NewFormItem("Records", t.folder.content), widget.NewFormItem("Labels", t.annotator), widget.NewFormItem("Lead", t.lead),
		widget.NewFormItem("", container.NewHBox(t.train)),
	)
	t.content = container.NewVScroll(container.NewHBox(kit.Sized(formWidth, 0, container.NewVBox(form, t.next, t.status))))
	return t
}

func (t *trainer) choose(m method.Method) {
	t.method = m
	kit.SetLabel(t.picker, m.Name)
	kit.SetParagraph(t.summary, strings.TrimSuffix(m.Summary, ".")+".")
}

func (t *trainer) start() {
	request := training.Request{
		// The save dialog has already asked.
		Replace: true,

		Method: t.method, Paths: []string{strings.TrimSpace(t.folder.entry.Text)},
		Annotator: strings.TrimSpace(t.annotator.Text), Lead: strings.TrimSpace(t.lead.Text),
	}
	switch {
	case t.train.Disabled():
	case request.Paths[0] == "":
		kit.SetParagraph(t.status, "Choose the folder of records to learn from.")
	default:
		save := host.Save{Title: "Save the trained model", Name: "my-" + t.method.Name + ".model", Extensions: []string{".model"}}
		t.host.ChooseSave(save, func(path string) { t.run(request, path) })
	}
}

func (t *trainer) run(request training.Request, path string) {
	var report training.Report
	end := func(text string) {
		for _, fault := range report.Faults {
			text += "\nLeft out: " + fault.Error()
		}
		kit.SetParagraph(t.status, text)
		t.train.Enable()
		t.content.Content.Refresh()
	}
	t.train.Disable()
	t.next.Hide()
	kit.SetParagraph(t.status, "Training "+request.Method.Name+". You can go on working; the status bar shows the progress.")
	t.host.Go(host.Job{
		Title: "Training " + request.Method.Name, Lasting: true,
		Work: func(ctx context.Context, progress chunk.Progress) (err error) {
			report, err = request.Save(ctx, path, progress)
			return err
		},
		Done: func() {
			text := fmt.Sprintf("Trained %s on %s of %s, and saved it as %s.", request.Method.Name, kit.Count(report.Beats, "beat"), kit.Count(report.Records, "record"), path)
			t.path = path
			t.trained(path)
			t.next.Show()
			end(text)
			t.host.Say(text)
		},
		Failed: func(err error) {
			end(failure("The training", err))
			t.host.Say(failure("The training", err))
		},
	})
}
