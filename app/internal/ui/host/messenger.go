package host

import (
	"context"
	"errors"
	"io"

	"fyne.io/fyne/v2"

	"ecgdesk/signal/chunk"
)

// Messenger tells and asks the user things.
type Messenger interface {
	// Say puts a passing remark in the status bar.
	Say(text string)
	// Notify shows a bar above the views, in place of the one with the same
	// key. It stays until it is closed or another record opens. A notice with
	// no text removes that bar.
	Notify(notice Notice)
	// ShowError shows an error as a sentence in a dialog.
	ShowError(err error)
	// ShowDialog shows a dialog that Enter confirms and Escape cancels. Its
	// text fields should be kit.Entry, which passes those keys on.
	ShowDialog(dialog Dialog) (dismiss func())

	// ChooseFile asks for a file to read, ChooseFolder for a folder, and
	// ChooseSave for a path to write. None of them touches what is chosen.
	// ChooseSave asks before a file is replaced, and refuses the record's own.
	ChooseFile(title string, chosen func(path string))
	ChooseFolder(title string, chosen func(path string))
	ChooseSave(save Save, chosen func(path string))
	// SaveAs is ChooseSave and then a job that fills a temporary file, which
	// takes the chosen one's place only if write succeeds.
	SaveAs(save Save, write func(ctx context.Context, w io.Writer, path string) error)
}

// Save describes a file to write.
type Save struct {
	Title string
	// Name is the suggested file name.
	Name string
	// Extensions, such as ".pdf", are those allowed; a name with none of them
	// gets the first. With no Extensions any name will do.
	Extensions []string
}

// Level is how much a notice matters.
type Level int

// The levels.
const (
	Information Level = iota
	Warning
	Failure
)

// Notice is a lasting message.
type Notice struct {
	Key     string
	Level   Level
	Text    string
	Buttons []Button
	// OnClose, if set, is called when the user closes the bar.
	OnClose func()
}

// Button is a choice in a notice or a dialog.
type Button struct {
	Label string
	Run   func()
}

// Dialog is a question, or something to read.
type Dialog struct {
	Title   string
	Content fyne.CanvasObject
	// Size is the wanted size, which shrinks to fit the window. A zero side
	// is as small as the content allows.
	Size fyne.Size
	// Focus, if set, gets the keys first.
	Focus fyne.Focusable
	// Confirm is the main button's label. Without it there is only Close.
	Confirm string
	// OnConfirm may open another dialog. If it returns an error, this dialog
	// stays and shows it.
	OnConfirm func() error
	// Others are further buttons, which close the dialog and then run.
	Others []Button
	// OnCancel, if set, is called after Cancel, Close or Escape.
	OnCancel func()
}

// ErrStay keeps a dialog open without a message of its own.
var ErrStay = errors.New("")

// Job is long work.
type Job struct {
	// Title, such as "Analysing", shows in the status bar with the progress and
	// a button to cancel. A job with no title is not shown.
	Title string
	// Key, if set, cancels the running job with the same key, whose callbacks
	// then do not run.
	Key string
	// Work runs on another goroutine. It must not touch widgets, the host or
	// the review. The record stays open until it returns.
	Work func(ctx context.Context, progress chunk.Progress) error
	// Done, if set, is called if Work succeeded.
	Done func()
	// Failed, if set, gets Work's error, or context.Canceled if the user
	// cancelled. Without it an error is shown in a dialog.
	Failed func(error)
	// Lasting keeps the job going when another record opens. Any other job
	// is then cancelled, and none of its callbacks run. Quitting asks first
	// while a lasting job with a title runs.
	Lasting bool
}
