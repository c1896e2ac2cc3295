package physionet

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"ecgdesk/app/internal/safefile"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

const (
	// parallel is the number of files fetched at once.
	parallel = 4
	// keptPrefix marks the copies of a database's lists. They make a second
	// fetch work offline, and show that the folder is one that we filled.
	keptPrefix = ".ecgdesk-"
)

// Result is what a fetch left on the disk.
type Result struct {
	// Path opens the record, or is the folder that holds several.
	Path     string
	Warnings []string
}

// job is one fetch.
type job struct {
	*Client

	name   Name
	folder string
	root   *os.Root
	index  *index
	// ours is set if an earlier fetch into this folder succeeded.
	ours bool

	mutex    sync.Mutex
	warnings []string
}

// errNotCached is a file that an index from the cache cannot supply.
var errNotCached = errors.New("not in the cache")

// Fetch brings a record or a whole database into the client's folder. What is
// there already is checked rather than fetched, without any connection.
func (c *Client) Fetch(ctx context.Context, name Name, progress chunk.Progress) (Result, error) {
	j := &job{Client: c, name: name, folder: c.folderOf(name)}
	if j.index = c.keptIndex(name); j.index != nil {
		j.ours = true
		if result, err := j.run(ctx, progress); err == nil || ctx.Err() != nil {
			return result, err
		}
	}
	var err error
	if j.index, err = c.fetchIndex(ctx, name); err != nil {
		return Result{}, err
	}
	return j.run(ctx, progress)
}

// Records returns the names of a database's records.
func (c *Client) Records(ctx context.Context, name Name) ([]string, error) {
	if x := c.keptIndex(name); x != nil {
		return x.records, nil
	}
	x, err := c.fetchIndex(ctx, name)
	if err != nil {
		return nil, err
	}
	return x.records, nil
}

func (c *Client) folderOf(name Name) string {
	if name.Version != "" {
		return filepath.Join(c.folder, name.Database+"-"+name.Version)
	}
	return filepath.Join(c.folder, name.Database)
}

func (c *Client) keptIndex(name Name) *index {
	records, recordsErr := os.ReadFile(filepath.Join(c.folderOf(name), keptPrefix+recordsFile))
	sums, sumsErr := os.ReadFile(filepath.Join(c.folderOf(name), keptPrefix+sumsFile))
	if recordsErr != nil || sumsErr != nil {
		return nil
	}
	return parseIndex(string(records), string(sums))
}

func (j *job) run(ctx context.Context, progress chunk.Progress) (Result, error) {
	files, opens, err := j.choose()
	if err != nil {
		return Result{}, err
	}
	if err = os.MkdirAll(j.folder, folderMode); err == nil {
		j.root, err = os.OpenRoot(j.folder)
	}
	if err != nil {
		return Result{}, fmt.Errorf("cannot write to %s: %w; choose another folder", j.folder, safefile.Cause(err))
	}
	defer func() { _ = j.root.Close() }()
	j.warnings = nil
	if j.index.unsafe > 0 {
		j.warn(fmt.Sprintf("%s lists %d paths that lead out of its folder; they are not fetched", j.name.Database, j.index.unsafe))
	}
	if err = j.fetchWithParts(ctx, files, progress); err == nil && j.index.base != nil {
		err = errors.Join(j.keep(recordsFile, j.index.recordsText), j.keep(sumsFile, j.index.sumsText))
	}
	return Result{filepath.Join(j.folder, filepath.FromSlash(opens)), j.warnings}, err
}

func (j *job) warn(warning string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.warnings = append(j.warnings, warning)
}

func (j *job) keep(name, text string) error {
	part := keptPrefix + name + partExt
	if err := errors.Join(j.root.WriteFile(part, []byte(text), fileMode), j.root.Rename(part, keptPrefix+name)); err != nil {
		return fmt.Errorf("cannot write to %s: %w", j.folder, safefile.Cause(err))
	}
	return nil
}

// choose returns the files that bear the wanted names, and what then opens them.
func (j *job) choose() (files []string, opens string, err error) {
	records, opens, err := j.index.find(j.name)
	if err != nil {
		return nil, "", err
	}
	for _, record := range records {
		own := j.index.filesOf(record)
		if len(own) == 0 && len(records) == 1 {
			return nil, "", fmt.Errorf("%s has no checksums for %s, so it cannot be verified; download it in a browser", j.name.Database, record)
		}
		files = append(files, own...)
	}
	if len(files) == 0 {
		return nil, "", fmt.Errorf("%s lists no record that can be fetched; download it in a browser", j.name.Database)
	}
	if j.name.Record == "" {
		// Tables of diagnoses and the licence belong with a whole database.
		files = append(files, slices.DeleteFunc(slices.Clone(j.index.files), func(file string) bool {
			return strings.Contains(file, "/") || path.Ext(file) != ".csv" && !strings.HasPrefix(file, "LICENSE")
		})...)
	}
	return files, opens, nil
}

// fetchWithParts fetches the headers first, since they name further files: the
// segments of a long record, and signal files under other names.
func (j *job) fetchWithParts(ctx context.Context, files []string, progress chunk.Progress) error {
	const headersShare = 0.05
	known := map[string]bool{}
	var others []string
	for round := progress.Part(0, headersShare); len(files) > 0; round = nil {
		var headers []string
		for _, file := range files {
			switch {
			case known[file]:
			case path.Ext(file) == headerExt:
				headers = append(headers, file)
			default:
				others = append(others, file)
			}
			known[file] = true
		}
		if err := j.fetchAll(ctx, headers, round); err != nil {
			return err
		}
		files = j.partsOf(headers)
	}
	return j.fetchAll(ctx, others, progress.Part(headersShare, 1))
}

func (j *job) partsOf(headers []string) []string {
	var parts []string
	for _, header := range headers {
		names, _ := formats.Parts(filepath.Join(j.folder, filepath.FromSlash(header))) // Opening the record reports a bad header.
		for _, name := range names {
			if file := path.Join(path.Dir(header), name); j.index.sums[file] != "" {
				parts = append(parts, file)
			}
		}
	}
	return parts
}

func (j *job) fetchAll(ctx context.Context, files []string, progress chunk.Progress) error {
	meter := newMeter(files, progress)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for i, file := range files {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			err := j.fetchFile(ctx, file, func(done float64) { meter.report(i, done) })
			meter.report(i, 1)
			return err
		})
	}
	cancelled := ctx.Err()
	if err := group.Wait(); err != nil {
		return err
	}
	return cancelled
}

// meter sums the progress of files whose sizes are not known in advance.
type meter struct {
	progress chunk.Progress
	files    []string

	mutex       sync.Mutex
	done        []float64
	sum, weight float64
}

func newMeter(files []string, progress chunk.Progress) *meter {
	m := &meter{progress: progress, files: files, done: make([]float64, len(files))}
	for _, file := range files {
		m.weight += weightOf(file)
	}
	return m
}

// weightOf counts a signal file as far larger than labels.
func weightOf(file string) float64 {
	if slices.Contains([]string{".dat", ".mat", ".edf"}, path.Ext(file)) {
		return 100
	}
	return 1
}

func (m *meter) report(index int, done float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if gain := min(1, done) - m.done[index]; gain > 0 {
		m.done[index], m.sum = m.done[index]+gain, m.sum+gain*weightOf(m.files[index])
		m.progress.Report(min(1, m.sum/m.weight))
	}
}
