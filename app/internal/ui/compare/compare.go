// Package compare is the Compare view: models side by side on the open record,
// the training of a model, and the papers' studies.
package compare

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

type page int

const (
	recordPage page = iota
	trainingPage
	studyPage
)

var pageTitles = [...]string{"Models on this record", "Train a model", "Studies"}

type view struct {
	host     host.Host
	current  page
	buttons  [len(pageTitles)]*kit.Button
	pages    [len(pageTitles)]fyne.CanvasObject
	models   *modelsPage
	training *trainer
	studies  *studiesPage
}

// Add puts the Compare view and its menu items into the window.
func Add(h host.Host) {
	v := &view{host: h}
	h.AddView(host.View{Name: host.Compare, Build: v.build, Update: v.update, Wide: true})
	// The results of a record that has been closed must not outlive it while the view is hidden.
	h.Watch(func(change host.Change) {
		if v.models != nil && change.Has(host.RecordChanged) {
			v.models.forget()
		}
	})
	open := func(label, key string, p page) host.Action {
		return host.Action{Menu: host.ToolsMenu, View: host.Compare, Label: label, Keys: []string{key}, Run: func() { v.show(p) }}
	}
	h.AddActions(open("Compare models on this record", "1", recordPage), open("Train a model", "2", trainingPage), open("Run a study", "3", studyPage))
	h.AddActions(host.Action{View: host.Compare, Label: "Visit the beats, train, or run the study", Keys: []string{"Enter"}, Run: func() {
		[...]func(){v.models.visitDifferences, v.training.start, v.studies.start}[v.current]()
	}})
	step := func(label, key string, rows int) host.Action {
		return host.Action{View: host.Compare, Label: label, Keys: []string{key}, Run: func() {
			if list := v.models.results.differences; v.current == recordPage {
				list.choose(list.chosen + rows)
			}
		}}
	}
	h.AddActions(step("Next differing beat", "Down", 1), step("Previous differing beat", "Up", -1))
}

func (v *view) build() fyne.CanvasObject {
	v.models = newModelsPage(v.host)
	v.training = newTrainer(v.host, func(path string) {
		v.models.forgetModel(path)
		if v.host.CurrentView() == host.Compare {
			v.update(host.Shown)
		}
	}, func(path string) {
		v.models.include(path)
		v.show(recordPage)
	})
	v.studies = newStudiesPage(v.host)
	v.pages = [...]fyne.CanvasObject{v.models.content, v.training.content, v.studies.content}
	bar := container.NewHBox()
	for p, title := range pageTitles {
		v.buttons[p] = kit.NewButton(title, func() { v.show(page(p)) })
		bar.Add(v.buttons[p])
	}
	v.choose(recordPage)
	return container.NewPadded(container.NewBorder(container.NewVBox(bar, widget.NewSeparator()), nil, nil, nil, container.NewStack(v.pages[:]...)))
}

func (v *view) choose(chosen page) {
	v.current = chosen
	for p, button := range v.buttons {
		if button.Importance = widget.LowImportance; page(p) == chosen {
			button.Importance = widget.HighImportance
		}
		button.Refresh()
		kit.SetVisible(v.pages[p], page(p) == chosen)
	}
}

func (v *view) show(chosen page) {
	v.choose(chosen)
	v.host.ReleaseFocus()
	v.update(host.Shown)
}

func (v *view) update(change host.Change) {
	if v.current == recordPage && change.Has(host.RecordChanged|host.LabelsChanged|host.DisplayChanged|host.ViewportChanged|host.Shown) {
		v.models.update()
	}
	if change.Has(host.Shown) {
		v.models.results.differences.followTour()
	}
}

// pathField is a field for a path, with a button that chooses one.
type pathField struct {
	content fyne.CanvasObject
	entry   *kit.Entry
}

// newPathField remembers its text under a key from one run to the next.
func newPathField(h host.Host, key, placeholder string, choose func(title string, chosen func(string))) pathField {
	entry := kit.NewEntry(h.Settings().String(key), placeholder)
	entry.OnChanged = func(text string) { h.Settings().SetString(key, text) }
	button := kit.NewIconButton("Choose…", theme.FolderOpenIcon(), func() { choose("Choose "+placeholder, entry.Replace) })
	return pathField{container.NewBorder(nil, nil, nil, button, entry), entry}
}

// failure words the end of a job that did not succeed.
func failure(what string, err error) string {
	if errors.Is(err, context.Canceled) {
		return what + " was cancelled."
	}
	return what + " failed. " + kit.Sentence(err.Error())
}
