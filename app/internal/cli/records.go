package cli

import (
	"bytes"
	"fmt"
	"sync"

	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/review"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
)

// open opens a record and prints its warnings.
func (c *console) open(path string, flags openFlags) (*signal.Record, error) {
	options, err := flags.options()
	if err != nil {
		return nil, err
	}
	record, err := recording.Open(path, options)
	if err != nil {
		return nil, err
	}
	c.warn(record.Warnings...)
	return record, nil
}

// annotations reads an annotator, by name or path, and prints its warnings.
func (c *console) annotations(record *signal.Record, annotator string) (signal.AnnotationSet, error) {
	set, err := review.Annotations(record, annotator)
	c.warn(set.Warnings...)
	return set, err
}

// several reports whether the arguments can name more than one record.
func several(args []string) bool {
	return len(args) > 1 || len(args) == 1 && recording.IsFolder(args[0])
}

// eachRecord runs work on every record that args name, on all cores. What each
// run prints comes out whole and in the order of args. A bad record is
// reported and does not stop the rest; the error is then errReported.
func (c *console) eachRecord(args []string, flags openFlags, work func(*console, *signal.Record) error) error {
	if _, err := flags.options(); err != nil {
		return err
	}
	run := func(c *console, path string) error {
		record, err := c.open(path, flags)
		if err != nil {
			return err
		}
		defer record.Close()
		return work(c, record)
	}
	if !several(args) {
		return run(c, args[0])
	}
	paths, faults := recording.Expand(args)
	c.complain(faults...)
	failed, err := c.inOrder(paths, run)
	if err == nil && failed+len(faults) > 0 {
		return errReported
	}
	return err
}

// transcript is what the run on one record printed.
type transcript struct {
	out, errOut bytes.Buffer
	done        bool
}

func (c *console) inOrder(paths []string, run func(*console, string) error) (failed int, err error) {
	progress, finish := c.progress(fmt.Sprintf("%d records", len(paths)))
	defer finish()
	var (
		printing    sync.Mutex
		transcripts = make([]transcript, len(paths))
		printed     int
	)
	err = chunk.Each(c.ctx, len(paths), progress, func(i int) error {
		own := &transcripts[i]
		buffered := &console{ctx: c.ctx, out: &own.out, errOut: &own.errOut}
		runErr := run(buffered, paths[i])
		if err := c.ctx.Err(); err != nil {
			return err
		}
		printing.Lock()
		defer printing.Unlock()
		if runErr != nil {
			failed++
			buffered.complain(runErr)
		}
		for own.done = true; printed < len(paths) && transcripts[printed].done; printed++ {
			if progress != nil {
				fmt.Fprint(c.errOut, clearLine)
			}
			_, _ = transcripts[printed].errOut.WriteTo(c.errOut)
			if _, err := transcripts[printed].out.WriteTo(c.out); err != nil {
				return err
			}
		}
		return nil
	})
	return failed, err
}

// clearLine wipes the progress bar, so that results start on a clean line.
const clearLine = "\r\x1b[K"
