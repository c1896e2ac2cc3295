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
	"ecgdesk/app/internal/ui/look"
)

// noticeBoard is the bars above the views, one line each.
type noticeBoard struct {
	content *fyne.Container
	notices []host.Notice
	// resized is called when a bar comes or goes.
	resized func()
}

func newNoticeBoard(resized func()) *noticeBoard {
	return &noticeBoard{content: kit.NewColumn(), resized: resized}
}

// Notify implements [host.Messenger].
func (s *Shell) Notify(notice host.Notice) {
	b := s.notices
	i := slices.IndexFunc(b.notices, func(other host.Notice) bool { return other.Key == notice.Key })
	switch {
	case i < 0 && notice.Text == "":
		return
	case i < 0:
		b.notices, b.content.Objects = append(b.notices, notice), append(b.content.Objects, s.noticeBar(notice))
	case notice.Text == "":
		b.notices, b.content.Objects = slices.Delete(b.notices, i, i+1), slices.Delete(b.content.Objects, i, i+1)
	default:
		b.notices[i], b.content.Objects[i] = notice, s.noticeBar(notice)
	}
	b.content.Refresh()
	b.resized()
}

// Notices returns those that show.
func (s *Shell) Notices() []host.Notice { return slices.Clone(s.notices.notices) }

func (s *Shell) noticeBar(notice host.Notice) fyne.CanvasObject {
	fill, icon := theme.ColorNameSelection, fyne.Resource(theme.NewPrimaryThemedResource(theme.InfoIcon()))
	switch notice.Level {
	case host.Warning:
		fill, icon = look.Caution, theme.NewWarningThemedResource(theme.WarningIcon())
	case host.Failure:
		fill, icon = look.Danger, theme.NewErrorThemedResource(theme.ErrorIcon())
	case host.Information:
	}
	text := kit.NewText(notice.Text)
	text.Shrinks = true
	// A narrow window cuts the line short; a click shows all of it.
	text.OnTapped = func() { s.showText("Notice", notice.Text) }
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(12))
	for _, button := range notice.Buttons {
		buttons.Add(kit.NewLink(button.Label, button.Run))
	}
	buttons.Add(kit.NewLink("Close", func() {
		if s.Notify(host.Notice{Key: notice.Key}); notice.OnClose != nil {
			notice.OnClose()
		}
	}))
	row := container.NewBorder(nil, nil, widget.NewIcon(icon), buttons, text)
	return container.NewStack(kit.NewFill(fill), container.New(layout.NewCustomPaddedLayout(3, 3, 8, 6), row))
}
