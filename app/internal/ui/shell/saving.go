package shell

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ecgdesk/app/internal/review"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/look"
)

const savingNotice = "saving"

// savingState is the status bar's word on whether the edits are safe.
type savingState struct {
	indicator *kit.Text
	// told is the last notice, which the user need not see again once closed.
	told string
}

func (s *Shell) addSaving() {
	s.saving.indicator = kit.NewHeading("")
	s.saving.indicator.Align, s.saving.indicator.OnTapped = fyne.TextAlignTrailing, s.showWhereSaved
	s.AddIndicator(kit.Sized(130, 0, s.saving.indicator))
	edited := func() bool { return s.review != nil && s.review.Status().State != review.Unedited }
	s.AddActions(
		host.Action{Menu: host.FileMenu, Label: "Where the edits are saved", Keys: []string{"Ctrl+S"}, Enabled: edited, Run: s.showWhereSaved},
		host.Action{Menu: host.FileMenu, Label: "Save the edits elsewhere…", Enabled: edited, Run: func() { s.saveElsewhere(func() {}) }},
		host.Action{
			Menu: host.FileMenu, Label: "Continue edits that were saved elsewhere…",
			Enabled: func() bool { return s.record != nil }, Run: s.continueJournal,
		},
	)
}

// Saved returns what the status bar says of the edits.
func (s *Shell) Saved() string { return s.saving.indicator.Text }

func (s *Shell) showSaving() {
	var status review.Status
	if s.review != nil {
		status = s.review.Status()
	}
	notice := host.Notice{Key: savingNotice}
	elsewhere := host.Button{Label: "Save elsewhere…", Run: func() { s.saveElsewhere(func() {}) }}
	switch status.State {
	case review.Unedited:
		s.saving.indicator.Set("", look.Muted)
	case review.Saving:
		s.saving.indicator.Set("Saving…", look.Muted)
		return
	case review.Saved:
		s.saving.indicator.Set("All edits saved", theme.ColorNameSuccess)
		if status.Err != nil {
			notice.Level, notice.Text = host.Warning, "The edits are saved, but the annotation file is behind: "+status.Err.Error()+"."
		} else if status.Elsewhere && s.record.Path != "" {
			notice.Text = "The edits are kept in " + filepath.Dir(status.Journal) + ", not beside the record."
		}
	case review.Failed:
		s.saving.indicator.Set("NOT SAVED", theme.ColorNameError)
		notice.Level, notice.Text = host.Failure, "Your edits are not saved, and are only in this window. "+sentenceOf(status.Err)
		notice.Buttons = []host.Button{{Label: "Try again", Run: s.saveAgain}, elsewhere}
	case review.Locked:
		s.saving.indicator.Set("Read-only", theme.ColorNameWarning)
		notice.Level, notice.Text = host.Warning, sentenceOf(status.Err)
		notice.Buttons = []host.Button{{Label: "Reload", Run: func() { s.reloadReview("") }}}
	}
	if notice.Text != s.saving.told {
		s.saving.told = notice.Text
		s.Notify(notice)
	}
}

func sentenceOf(err error) string {
	if err == nil {
		return ""
	}
	return kit.Sentence(err.Error())
}

func (s *Shell) saveAgain() { s.Edit((*review.Review).Save) }

func (s *Shell) showWhereSaved() {
	if s.review == nil || s.review.Status().State == review.Unedited {
		return
	}
	if err := s.review.Save(); err != nil {
		s.ShowError(err)
		return
	}
	status := s.review.Status()
	s.showText("Where the edits are saved", "Every edit is saved as you make it.\n\nThe history is in\n"+status.Journal+
		"\n\nThe labels, as a WFDB annotation file, are in\n"+status.LabelsFile)
}

func (s *Shell) saveElsewhere(then func()) {
	s.ChooseFolder("Save the edits in", func(folder string) {
		if s.Edit(func(r *review.Review) error { return r.SaveElsewhere(folder) }) {
			then()
		}
	})
}

func (s *Shell) continueJournal() { s.ChooseFile("Choose the journal of edits", s.reloadReview) }

func (s *Shell) reloadReview(journal string) {
	s.leaveReview(func() {
		s.dropJobs(false)
		s.review = nil
		s.loadReview(journal)
		s.showSaving()
		s.announce(host.Everything)
	}, nil)
}

// leaveReview closes the review and goes on, unless that would lose edits and
// the user would rather stay.
func (s *Shell) leaveReview(leave, stay func()) {
	if s.review == nil {
		leave()
		return
	}
	err := s.review.Close()
	if err == nil {
		leave()
		return
	}
	s.ShowDialog(host.Dialog{
		Title: "Your edits are not saved", Content: kit.NewParagraph(sentenceOf(err)), Size: fyne.NewSize(messageWidth, 0),
		Confirm: "Save elsewhere…", OnCancel: stay,
		OnConfirm: func() error {
			s.saveElsewhere(func() { s.leaveReview(leave, stay) })
			return nil
		},
		Others: []host.Button{{Label: "Discard the edits", Run: func() {
			s.review.Discard()
			s.review = nil
			leave()
		}}},
	})
}
