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

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/wfdb"
)

// verifiedAtOpen is the size in bytes up to which [Open] checks the samples
// itself, since that takes only milliseconds.
const verifiedAtOpen = 8 << 20

// Options supply what a file does not state. The zero value supplies nothing.
type Options struct {
	// Rate is the sampling rate in Hz.
	Rate float64
	// Units is "uV", "mV" or "V".
	Units string
}

// Open opens a recording, given its path with or without the extension. A
// header without its signal file opens too, with no Source and with SourceErr set.
func Open(path string, _ Options) (*signal.Record, error) {
	path, err := locate(path)
	if err != nil {
		return nil, err
	}
	record, err := wfdb.Open(path)
	if err != nil {
		return nil, err
	}
	if isSmall(record) {
		warnings, err := verify(context.Background(), record)
		if record.Warnings = append(record.Warnings, warnings...); err != nil {
			record.Warnings = append(record.Warnings, err.Error())
		}
	}
	return record, nil
}

func locate(path string) (string, error) {
	folder := infile.Beside(path)
	if header, ok := infile.Beside(path + ".hea").Find(infile.Stem(path+".hea") + ".hea"); ok {
		return header, nil
	}
	if header, ok := folder.Find(infile.Stem(path) + ".hea"); ok {
		return header, nil
	}
	if _, err := infile.Stat(path); err != nil {
		return "", err
	}
	return "", fmt.Errorf("%s has no header beside it; put %s.hea in the same folder", path, infile.Stem(path))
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
