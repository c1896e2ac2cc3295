package shell

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
)

const (
	messageWidth = 560
	dialogMargin = 24
)

type dialog struct {
	host.Dialog
	popUp   *widget.PopUp
	problem *widget.Label
}

// ShowDialog implements [host.Messenger].
func (s *Shell) ShowDialog(asked host.Dialog) (dismiss func()) {
	d := &dialog{Dialog: asked, problem: kit.NewParagraph("")}
	d.problem.Importance, d.problem.Hidden = widget.DangerImportance, true
	title := kit.NewHeading(d.Title)
	title.SizeName = theme.SizeNameSubHeadingText
	body := container.NewBorder(title, container.NewVBox(d.problem, s.dialogButtons(d)), nil, nil, d.Content)
	d.popUp = widget.NewModalPopUp(container.New(layout.NewCustomPaddedLayout(6, 6, 8, 8), body), s.window.Canvas())
	s.raise(d)
	return func() { s.lower(d) }
}

func (s *Shell) dialogButtons(d *dialog) fyne.CanvasObject {
	const buttonWidth = 84
	row := container.NewHBox()
	for _, other := range d.Others {
		row.Add(kit.NewButton(other.Label, func() {
			s.lower(d)
			other.Run()
		}))
	}
	row.Add(layout.NewSpacer())
	cancel := kit.NewButton("Close", func() { s.cancelDialog(d) })
	row.Add(kit.Sized(buttonWidth, 0, cancel))
	if d.Confirm != "" {
		confirm := kit.NewMainButton(d.Confirm, func() { s.confirmDialog(d) })
		cancel.Text = "Cancel"
		row.Add(kit.Sized(buttonWidth, 0, confirm))
	}
	return row
}

func (s *Shell) raise(d *dialog) {
	canvas := s.window.Canvas()
	s.dialogs = append(s.dialogs, d)
	size := d.Size.Min(canvas.Size().SubtractWidthHeight(dialogMargin, dialogMargin))
	d.popUp.Show()
	// Text that wraps knows its height only once it has its width.
	d.popUp.Resize(size.Max(d.popUp.MinSize()))
	d.popUp.Resize(size.Max(d.popUp.MinSize()))
	if d.Focus != nil {
		canvas.Focus(d.Focus)
	}
}

// lower hides a dialog, and with it, as Fyne does, all above it.
func (s *Shell) lower(d *dialog) {
	if i := slices.Index(s.dialogs, d); i >= 0 {
		s.dialogs = s.dialogs[:i]
		d.popUp.Hide()
		s.ReleaseFocus()
	}
	// Posted, they come after any dialog that follows this one has opened.
	for _, run := range s.awaitingAnswers {
		s.post(func() { s.whenAnswered(run) })
	}
	s.awaitingAnswers = nil
}

// whenAnswered runs a function once no dialog waits for an answer.
func (s *Shell) whenAnswered(run func()) {
	if slices.ContainsFunc(s.dialogs, func(d *dialog) bool { return d.Confirm != "" }) {
		s.awaitingAnswers = append(s.awaitingAnswers, run)
	} else {
		run()
	}
}

func (s *Shell) cancelDialog(d *dialog) {
	s.lower(d)
	if d.OnCancel != nil {
		d.OnCancel()
	}
}

// confirmDialog hides the dialog first, or one that OnConfirm opens would go with it.
func (s *Shell) confirmDialog(d *dialog) {
	s.lower(d)
	if d.OnConfirm == nil {
		return
	}
	if err := d.OnConfirm(); err != nil {
		d.problem.SetText(kit.Sentence(err.Error()))
		kit.SetVisible(d.problem, err.Error() != "")
		s.raise(d)
	}
	s.refreshControls()
}

func (s *Shell) pressInDialog(key string) bool {
	if len(s.dialogs) == 0 {
		return false
	}
	d := s.dialogs[len(s.dialogs)-1]
	switch {
	case s.window.Canvas().Overlays().Top() != d.popUp:
		return false
	case key == "Enter" && d.Confirm != "":
		s.confirmDialog(d)
	case key == "Enter" || key == "Escape":
		s.cancelDialog(d)
	default:
		return false
	}
	return true
}

// Dialog returns the topmost dialog, if one shows.
func (s *Shell) Dialog() (host.Dialog, bool) {
	if len(s.dialogs) == 0 {
		return host.Dialog{}, false
	}
	return s.dialogs[len(s.dialogs)-1].Dialog, true
}

// ShowError implements [host.Messenger].
func (s *Shell) ShowError(err error) { s.showText("That did not work", kit.Sentence(err.Error())) }

func (s *Shell) showText(title, text string) {
	s.ShowDialog(host.Dialog{Title: title, Content: kit.NewParagraph(text), Size: fyne.NewSize(messageWidth, 0)})
}
