// Package formats opens recordings and their labels, whatever the file format.
// It picks the reader by a file's content first and its extension second.
//
// A file that can be opened is opened, and its faults are listed in the
// record's Warnings. Every error is one sentence that names the file.
package formats

import (
	"context"
	"fmt"
	"os"
	"slices"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/edf"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/ishne"
	"ecgdesk/signal/internal/wfdb"
	"ecgdesk/signal/text"
)

// verifiedAtOpen is the size in bytes up to which [Open] checks the samples
// itself, since that takes only milliseconds.
const verifiedAtOpen = 8 << 20

// Options supply what a file does not state: its rate and units, and for text
// its decimal mark and time column. The zero value supplies nothing.
type Options = text.Options

// UnclearError is returned for a text file that needs [Options] to be read. It
// carries a preview of the file, and its text names the flags to add.
type UnclearError = text.UnclearError

// Open opens a recording, given its path with or without the extension. A
// header without its signal file opens too, with no Source and with SourceErr set.
func Open(path string, options Options) (*signal.Record, error) {
	path, err := Locate(path)
	if err != nil {
		return nil, err
	}
	record, err := openFile(path, options)
	if err != nil {
		return nil, err
	}
	if options.Rate > 0 && options.Rate != record.Rate {
		record.Warnings = append(record.Warnings, fmt.Sprintf("%s states its rate, %g Hz, so the rate of %g Hz that was asked for is not used", path, record.Rate, options.Rate))
	}
	if options.Units != "" && (record.Format == wfdb.Format || record.Format == ishne.Format) {
		record.Warnings = append(record.Warnings, fmt.Sprintf("%s has its units from its header, so the %s that was asked for is not used", path, options.Units))
	}
	if isSmall(record) {
		warnings, err := verify(context.Background(), record)
		if record.Warnings = append(record.Warnings, warnings...); err != nil {
			record.Warnings = append(record.Warnings, err.Error())
		}
	}
	return record, nil
}

func openFile(path string, options Options) (*signal.Record, error) {
	head, err := infile.Head(path, sniffBytes)
	if err != nil {
		return nil, err
	}
	if name := foreignFormat(head); name != "" {
		return nil, fmt.Errorf("%s is %s", path, name)
	}
	switch ext := infile.Ext(path); {
	case len(head) == 0:
		return nil, infile.Empty(path)
	case ishne.IsHeader(head):
		return ishne.Open(path)
	case edf.IsHeader(head), ext == ".edf", ext == ".bdf":
		return edf.Open(path, options.Units)
	case ext == headerExt:
		return wfdb.Open(path, options.Rate)
	case infile.IsText(head), slices.Contains(textExts, ext):
		return text.Open(path, options)
	default:
		return nil, unknownFormat(path)
	}
}

// Verify returns the warnings that need a pass over the samples, such as wrong
// checksums. For a small record there are none, since [Open] has listed them.
func Verify(ctx context.Context, record *signal.Record) ([]string, error) {
	if isSmall(record) {
		return nil, nil
	}
	return verify(ctx, record)
}

func verify(ctx context.Context, record *signal.Record) ([]string, error) {
	verifier, ok := record.Source.(interface {
		Verify(ctx context.Context) ([]string, error)
	})
	if !ok {
		return nil, nil
	}
	return verifier.Verify(ctx)
}

func isSmall(record *signal.Record) bool {
	var size, samples int64
	for _, lead := range record.Leads {
		samples += lead.Samples
	}
	if samples > verifiedAtOpen {
		return false
	}
	for _, path := range record.Files {
		if info, err := os.Stat(path); err == nil {
			size += info.Size()
		}
	}
	return size <= verifiedAtOpen
}
