package formats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/internal/edf"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/wfdb"
	"ecgdesk/signal/text"
)

// Export describes a record, or a part of one, to be written.
type Export struct {
	Record *signal.Record
	// Path's extension chooses the format: .hea, .dat or none for WFDB, .edf,
	// .bdf or .csv.
	Path string
	// Span is the whole record if it is zero, and Leads are all if there are none.
	Span  signal.Span
	Leads []int
	// Labels, if not nil, are in the record's time base. EDF+ holds them inside,
	// and the other formats beside it, under the Annotator's name.
	Labels    *signal.AnnotationSet
	Annotator string
	// Anonymous leaves out the comments, the date and the labels' free text.
	Anonymous bool
}

// Create makes a file with what fill writes.
type Create func(path string, fill func(io.Writer) error) error

// Files returns the paths that [Export.Write] creates, the main file first.
func (e Export) Files() ([]string, error) {
	stem := filepath.Join(filepath.Dir(e.Path), infile.Stem(e.Path))
	var files []string
	labels := stem + "." + e.annotatorName()
	switch ext := infile.Ext(e.Path); {
	case e.Path == "" || infile.Stem(e.Path) == "" || strings.HasSuffix(filepath.ToSlash(e.Path), "/"):
		return nil, fmt.Errorf("%q does not name a file to write; give one such as copy.hea", e.Path)
	case ext == ".edf", ext == ".bdf":
		return []string{e.Path}, nil
	case ext == ".csv":
		// NAME.atr would belong to a WFDB record of that name.
		if files = []string{e.Path}; infile.Exists(stem + headerExt) {
			labels = e.Path + "." + e.annotatorName()
		}
	case ext == headerExt, ext == ".dat", ext == "":
		files = []string{stem + headerExt, filepath.Join(filepath.Dir(e.Path), wfdb.SignalFileName(infile.Stem(e.Path)))}
	default:
		return nil, fmt.Errorf("%s has an extension that names no format to write; use .hea, .edf, .bdf or .csv", e.Path)
	}
	if e.Labels == nil {
		return files, nil
	}
	return append(files, labels), nil
}

// annotatorName returns "atr" for labels that came from a path, or from inside a file.
func (e Export) annotatorName() string {
	if name := "x." + e.Annotator; e.Annotator == "" || strings.ContainsAny(e.Annotator, `./\`) || slices.Contains(Extensions(), infile.Ext(name)) || isSignalFile(name) {
		return "atr"
	}
	return e.Annotator
}

// Write writes the files through create. The warnings say what the format
// could not hold.
func (e Export) Write(ctx context.Context, create Create, progress chunk.Progress) (warnings []string, err error) {
	files, err := e.Files()
	if err := cmp.Or(err, e.Record.CheckSamples(), e.checkPart()); err != nil {
		return nil, err
	}
	record, labels := e.content()
	// statedRate goes into the label file, unless a header implies it.
	statedRate := record.Rate
	switch ext := infile.Ext(files[0]); ext {
	case ".edf", ".bdf":
		depth := map[string]edf.Depth{".edf": edf.EDF, ".bdf": edf.BDF}[ext]
		err = create(files[0], func(w io.Writer) (err error) {
			warnings, err = edf.Write(ctx, w, record, labels.Marks, depth, progress)
			return err
		})
		return warnings, named(files[0], err)
	case ".csv":
		err = create(files[0], func(w io.Writer) error { return text.Write(ctx, w, record, text.WriteOptions{Units: true}, progress) })
	default:
		var frameRate float64
		if frameRate, err = writeWFDB(ctx, record, files, create, progress); frameRate == record.Rate {
			statedRate = 0
		}
	}
	if err == nil && e.Labels != nil {
		err = create(files[len(files)-1], func(w io.Writer) error { return wfdb.WriteAnnotations(w, labels, statedRate) })
	}
	return nil, named(files[0], err)
}

func (e Export) checkPart() error {
	if e.Span.Start < 0 || e.Span.End < e.Span.Start || e.Span.End > e.Record.Length {
		return fmt.Errorf("cannot write %s: samples %d to %d are not among the record's %d", e.Path, e.Span.Start, e.Span.End, e.Record.Length)
	}
	for _, lead := range e.Leads {
		if lead < 0 || lead >= len(e.Record.Leads) {
			return fmt.Errorf("cannot write %s: the record has no lead %d", e.Path, lead)
		}
	}
	return nil
}

// named makes sure that an error says which file was being written.
func named(path string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) || strings.Contains(err.Error(), strings.TrimSuffix(path, filepath.Ext(path))) {
		return err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func (e Export) content() (*signal.Record, signal.AnnotationSet) {
	var labels signal.AnnotationSet
	if e.Labels != nil {
		labels = *e.Labels
	}
	span, whole := e.Span, signal.Span{End: e.Record.Length}
	if span == (signal.Span{}) {
		span = whole
	}
	if span != whole {
		labels.Marks = excerptMarks(labels.Marks, span)
	}
	record := Excerpt(e.Record, span, e.Leads...)
	if e.Anonymous {
		start := record.Start
		record.Start = time.Date(1, 1, 1, start.Hour(), start.Minute(), start.Second(), start.Nanosecond(), time.UTC)
		record.HasDate, record.Comments, labels.Marks = false, nil, withoutFreeText(labels.Marks)
	}
	if record.Synthetic {
		record.Comments = append(slices.Clone(record.Comments), "Synthetic: no patient was recorded")
	}
	return record, labels
}

// writeWFDB writes the header last, so that it never describes an unfinished file.
func writeWFDB(ctx context.Context, record *signal.Record, files []string, create Create, progress chunk.Progress) (frameRate float64, err error) {
	var header *wfdb.Header
	err = create(files[1], func(w io.Writer) (err error) {
		header, err = wfdb.WriteSignals(ctx, w, record, progress)
		return err
	})
	if err != nil {
		return 0, err
	}
	return header.FrameRate(), create(files[0], func(w io.Writer) error { return header.Write(w, infile.Stem(files[0])) })
}
