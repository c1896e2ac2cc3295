package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/safefile"
)

// Destination says where results go and in what form.
type Destination struct {
	Folder string
	// Formats are those of the figures.
	Formats []figure.Format
	// Force allows files that this program did not write to be replaced.
	Force bool
}

func (d Destination) page(study string) string { return filepath.Join(d.Folder, study+".md") }

// Check fails before a long run if its results could not be written.
func (d Destination) Check(study string) error {
	// The nearest folder that exists must take a new file.
	folder := d.Folder
	for _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) && folder != filepath.Dir(folder); _, err = os.Stat(folder) {
		folder = filepath.Dir(folder)
	}
	probe, err := os.CreateTemp(folder, ".ecgdesk-*.tmp")
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w; choose another folder", d.Folder, safefile.Cause(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()), safefile.Output{Force: d.Force}.Check(d.page(study)))
}

// File is one of the files that a result is written as.
type File struct {
	Path string
	fill func(context.Context, io.Writer) error
}

// Files lists STUDY.md, STUDY-TABLE.csv for each table, and STUDY-FIGURE in each format.
func (r *Result) Files(to Destination) []File {
	path := func(name, extension string) string { return filepath.Join(to.Folder, r.Name+"-"+name+"."+extension) }
	files := []File{{to.page(r.Name), func(_ context.Context, w io.Writer) error {
		_, err := io.WriteString(w, r.Markdown())
		return err
	}}}
	for _, table := range r.Tables() {
		files = append(files, File{path(table.Name, "csv"), func(_ context.Context, w io.Writer) error { return table.WriteCSV(w) }})
	}
	for _, each := range r.Figures {
		for _, format := range to.Formats {
			files = append(files, File{path(each.Name, string(format)), func(ctx context.Context, w io.Writer) error {
				return each.Write(ctx, w, figure.Options{Format: format})
			}})
		}
	}
	return files
}

// Write writes all the files that it can, and returns their paths and the first error.
func (r *Result) Write(ctx context.Context, to Destination) (written []string, first error) {
	output := safefile.Output{Force: to.Force, Inputs: r.Inputs}
	for _, file := range r.Files(to) {
		if err := ctx.Err(); err != nil {
			return written, err
		}
		if err := output.Write(file.Path, func(w io.Writer) error { return file.fill(ctx, w) }); err == nil {
			written = append(written, file.Path)
		} else if first == nil {
			first = err
		}
	}
	return written, first
}
