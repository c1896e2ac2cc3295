package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/app/internal/ui/chooser"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

const (
	readFolderKey = "readFolder"
	saveFolderKey = "saveFolder"
)

type browsing struct {
	title, confirm, folderKey, name string
	keep                            func(name string) bool
	// accept may refuse the chooser's path with an error.
	accept func(*chooser.Chooser) error
}

func (s *Shell) browse(b browsing) {
	c := chooser.New(s.startFolder(b.folderKey), b.name, b.keep)
	c.OnAccept = func() { s.pressInDialog("Enter") }
	s.ShowDialog(host.Dialog{
		Title: b.title, Content: c.Content(), Size: fyne.NewSize(680, 520), Focus: c.Name, Confirm: b.confirm,
		OnConfirm: func() error {
			err := b.accept(c)
			if err == nil {
				s.Settings().SetString(b.folderKey, filepath.Dir(c.Path()))
			}
			return err
		},
	})
	if b.name != "" {
		c.Name.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
}

// startFolder prefers the record's folder for reading, and the last one used for saving.
func (s *Shell) startFolder(key string) string {
	candidates := []string{s.Settings().String(key), ""}
	if s.record != nil && s.record.Path != "" {
		candidates[1] = filepath.Dir(s.record.Path)
	}
	if key == readFolderKey {
		slices.Reverse(candidates)
	}
	// A program that a desktop's menu starts may find itself at the root.
	if here, err := os.Getwd(); err == nil && here != filepath.Dir(here) {
		candidates = append(candidates, here)
	}
	home, _ := os.UserHomeDir()
	for _, folder := range append(candidates, home) {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return "."
}

func anyFile(string) bool { return true }

func named(c *chooser.Chooser) error {
	if c.Descend() {
		return host.ErrStay
	}
	if strings.TrimSpace(c.Name.Text) == "" {
		return errors.New("choose a file, or type its name")
	}
	return nil
}

// ChooseFile implements [host.Messenger].
func (s *Shell) ChooseFile(title string, chosen func(path string)) {
	s.chooseFile(title, anyFile, chosen)
}

func (s *Shell) chooseFile(title string, keep func(string) bool, chosen func(path string)) {
	s.browse(browsing{title: title, confirm: "Open", folderKey: readFolderKey, keep: keep, accept: func(c *chooser.Chooser) error {
		err := named(c)
		if err == nil {
			chosen(c.Path())
		}
		return err
	}})
}

// ChooseFolder implements [host.Messenger].
func (s *Shell) ChooseFolder(title string, chosen func(path string)) {
	s.browse(browsing{title: title, confirm: "Choose this folder", folderKey: readFolderKey, keep: anyFile, accept: func(c *chooser.Chooser) error {
		path := c.Path()
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			path = filepath.Dir(path)
		}
		chosen(path)
		return nil
	}})
}

// ChooseSave implements [host.Messenger].
func (s *Shell) ChooseSave(save host.Save, chosen func(path string)) {
	allowed := func(name string) bool {
		return len(save.Extensions) == 0 || slices.Contains(save.Extensions, strings.ToLower(filepath.Ext(name)))
	}
	s.browse(browsing{title: save.Title, confirm: "Save", folderKey: saveFolderKey, name: save.Name, keep: allowed, accept: func(c *chooser.Chooser) error {
		if err := named(c); err != nil {
			return err
		}
		path := c.Path()
		if !allowed(path) {
			path += save.Extensions[0]
		}
		if err := s.CheckReplaceable(path); err != nil {
			return err
		}
		if _, err := os.Stat(path); err == nil {
			s.ShowDialog(host.Dialog{
				Title: "Replace the file?", Content: kit.NewParagraph(path + " already exists."), Size: fyne.NewSize(messageWidth, 0),
				Confirm: "Replace", OnConfirm: func() error { chosen(path); return nil },
				OnCancel: func() { s.ChooseSave(save, chosen) },
			})
		} else {
			chosen(path)
		}
		return nil
	}})
}

// CheckReplaceable implements [host.Document]. An annotation file that this
// program exported may be replaced.
func (s *Shell) CheckReplaceable(path string) error {
	if s.record == nil {
		return nil
	}
	if s.review != nil {
		if status := s.review.Status(); isAmong(path, status.Journal, status.LabelsFile) {
			return fmt.Errorf("%s holds your edits of this record; choose another name", path)
		}
	}
	files := slices.Clone(s.record.Files)
	for _, annotator := range formats.Annotators(s.record) {
		if file := formats.AnnotationPath(s.record, annotator, ""); (safefile.Output{}).Check(file) != nil {
			files = append(files, file)
		}
	}
	if isAmong(path, files...) {
		return fmt.Errorf("%s belongs to the open record, whose files are never changed; choose another name", path)
	}
	return nil
}

func isAmong(path string, files ...string) bool {
	return slices.ContainsFunc(files, func(file string) bool {
		// The names count too, since the edits' files come into being with the first edit.
		return sameFile(path, file) || filepath.Base(path) == filepath.Base(file) && sameFile(filepath.Dir(path), filepath.Dir(file))
	})
}

// sameFile compares the files themselves, since one file has many paths.
func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// SaveAs implements [host.Messenger].
func (s *Shell) SaveAs(save host.Save, write func(ctx context.Context, w io.Writer, path string) error) {
	s.ChooseSave(save, func(path string) {
		s.Go(host.Job{
			Title: "Saving " + filepath.Base(path), Lasting: true,
			Work: func(ctx context.Context, _ chunk.Progress) error {
				return safefile.Output{Force: true}.Write(path, func(w io.Writer) error {
					return cmp.Or(write(ctx, w, path), ctx.Err())
				})
			},
			Done: func() { s.Say("Saved " + path) },
		})
	})
}
