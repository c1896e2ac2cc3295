// Package journal keeps a review's history on disk: a text file to which lines
// are only ever added, each with its checksum. It chooses where the file lies,
// keeps a second window from writing to it, and holds the whole text in memory
// so that it can be saved elsewhere when a disk fills.
package journal

import (
	"bytes"
	"errors"
	"iter"
	"os"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"ecgdesk/signal"
)

// Annotator is the extension of the labels file beside a journal.
const Annotator = "reviewed"

// labelsDelay gathers a burst of edits into one writing of the labels file.
const labelsDelay = time.Second

// State says how safe the edits are.
type State int

// The states.
const (
	// Unedited: there is nothing to save.
	Unedited State = iota
	// Saving: some edits are not yet on disk.
	Saving
	// Saved: every edit is on disk.
	Saved
	// Failed: some edits are in memory alone, and Err says why.
	Failed
	// Locked: edits are refused, and Err says why.
	Locked
)

// Status says whether the edits are safe, and where they are.
type Status struct {
	State State
	// Err may also be set when Saved: then only the labels file is behind.
	Err error
	// Journal and LabelsFile are empty until there are edits.
	Journal, LabelsFile string
	// Elsewhere is set when they do not lie beside the record.
	Elsewhere bool
}

// Journal is one record's history on disk. It is safe for concurrent use.
type Journal struct {
	record   *signal.Record
	places   places
	onStatus func()
	notices  []string
	// sizes holds each place's size on loading, to notice another window's work.
	sizes map[string]int64
	// foreign are places taken by files that are not ours to write.
	foreign []string

	// disk is held while writing, and taken before mu.
	disk sync.Mutex
	// file is open for appending, or nil if the journal must be written whole.
	file *os.File
	// owned is set once the file at path is known to hold nothing but our text.
	owned bool
	// knownLabels is the labels file as it was last written, or as the journal gave it on opening.
	knownLabels []byte

	mu     sync.Mutex
	header header
	path   string
	lock   *flock.Flock
	// text[:saved] is on disk. Bytes are only ever added.
	text  []byte
	saved int
	// labels belongs to the end of text. Once in its file, it moves to written.
	labels, written *signal.AnnotationSet
	labelsTimer     *time.Timer
	// refusal is a reason that stands for good; busy may pass.
	refusal, busy      error
	failure, labelsErr error
}

var errClosed = errors.New("the record has been closed")

// Status says whether the edits are safe, and where they are.
func (j *Journal) Status() Status {
	j.mu.Lock()
	defer j.mu.Unlock()
	var status Status
	if j.path != "" && len(j.text) > 0 {
		status = Status{Journal: j.path, LabelsFile: labelsPath(j.path, j.header.Annotator), Elsewhere: j.path != j.places.beside}
	}
	switch {
	case j.failure != nil:
		status.State, status.Err = Failed, j.failure
	case j.refusal != nil && !errors.Is(j.refusal, errClosed):
		status.State, status.Err = Locked, j.refusal
	case j.busy != nil:
		status.State, status.Err = Locked, j.busy
	case j.saved < len(j.text):
		status.State = Saving
	case j.saved > 0:
		status.State, status.Err = Saved, j.labelsErr
	}
	return status
}

// Resume takes the lock of a journal that exists, and brings its labels file up
// to date. A crash leaves that file at one of the recent states; of any other
// content the notices tell.
func (j *Journal) Resume(labels signal.AnnotationSet, recent iter.Seq[signal.AnnotationSet]) {
	j.disk.Lock()
	defer j.disk.Unlock()
	j.mu.Lock()
	defer j.mu.Unlock()
	j.written = &labels
	if len(j.text) > 0 {
		j.knownLabels, _ = j.encode(labels) // Writing them reports the fault.
	}
	if len(j.text) == 0 || j.refusal != nil || !j.mayWrite(j.path) {
		j.busy = j.probe()
		return
	}
	if j.claim() != nil || j.lock == nil {
		return
	}
	path := labelsPath(j.path, j.header.Annotator)
	old, err := os.ReadFile(path)
	if bytes.Equal(old, j.knownLabels) {
		return
	}
	if j.queueLabels(labels); err != nil {
		return
	}
	for earlier := range recent {
		if encoded, _ := j.encode(earlier); bytes.Equal(old, encoded) {
			j.knownLabels = old
			return
		}
	}
	j.notice("%s holds labels that its journal does not. It is written anew, and kept as it was under a name that ends in -kept.", path)
}

// Append adds entries, which hold no line breaks, and saves them in the
// background. labels is the state after them. It refuses them only when another
// window has the journal; a disk's failure shows in Status.
func (j *Journal) Append(entries [][]byte, labels signal.AnnotationSet) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if err := j.claim(); err != nil {
		return err
	}
	if len(j.text) == 0 {
		j.header.Annotator = freeAnnotator(j.path)
		j.text = encodeHeader(j.header)
	}
	for _, entry := range entries {
		j.text = appendLine(j.text, entry)
	}
	j.queueLabels(labels)
	go j.inBackground(j.writeText)
	return nil
}

func (j *Journal) queueLabels(labels signal.AnnotationSet) {
	j.labels = &labels
	if j.labelsTimer == nil {
		j.labelsTimer = time.AfterFunc(labelsDelay, func() { j.inBackground(j.writeAll) })
	} else {
		j.labelsTimer.Reset(labelsDelay)
	}
}

func (j *Journal) inBackground(write func() error) {
	j.disk.Lock()
	j.mu.Lock()
	closed := errors.Is(j.refusal, errClosed)
	j.mu.Unlock()
	if !closed {
		_ = write() // Status has the error.
	}
	j.disk.Unlock()
	if !closed && j.onStatus != nil {
		j.onStatus()
	}
}

// Sync returns once every entry is on disk.
func (j *Journal) Sync() error {
	j.disk.Lock()
	defer j.disk.Unlock()
	return j.writeText()
}

// Close saves what is left and releases the journal, unless saving fails.
func (j *Journal) Close() error {
	j.disk.Lock()
	defer j.disk.Unlock()
	for {
		if err := j.writeAll(); err != nil {
			return err
		}
		if j.release(false) {
			return nil
		}
	}
}

// Release gives up the journal and whatever is not saved.
func (j *Journal) Release() {
	j.disk.Lock()
	defer j.disk.Unlock()
	j.release(true)
}

// release does nothing if entries have come in meanwhile, unless forced.
func (j *Journal) release(force bool) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	if !force && j.saved < len(j.text) {
		return false
	}
	if j.labelsTimer != nil {
		j.labelsTimer.Stop()
	}
	j.closeFile()
	j.unlock()
	j.refusal, j.labels, j.text = errClosed, nil, j.text[:j.saved]
	return true
}
