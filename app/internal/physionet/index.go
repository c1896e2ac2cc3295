package physionet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
)

const (
	recordsFile  = "RECORDS"
	sumsFile     = "SHA256SUMS.txt"
	headerExt    = ".hea"
	maxListBytes = 128 << 20
	// longestPair bounds a line of RECORDS that is tried as two names, in bytes.
	longestPair = 512
)

// index is what a database says of itself.
type index struct {
	// base is the database's address, or nil for an index from the cache.
	base *url.URL
	// recordsText and sumsText are the two files as they came.
	recordsText, sumsText string

	records []string
	sums    map[string]string
	// files is the sorted keys of sums.
	files []string
	// unsafe counts the listed paths that lead out of the folder.
	unsafe int
}

var sumLine = regexp.MustCompile(`^([0-9a-fA-F]{64})[ \t]+\*?(?:\./)?(.+)$`)

func parseIndex(recordsText, sumsText string) *index {
	x := &index{recordsText: recordsText, sumsText: sumsText, sums: map[string]string{}}
	for line := range strings.Lines(strings.TrimPrefix(recordsText, "\uFEFF")) {
		if record := strings.TrimSpace(line); isInside(strings.TrimSuffix(record, "/")) {
			x.records = append(x.records, record)
		} else if record != "" {
			x.unsafe++
		}
	}
	for line := range strings.Lines(strings.TrimPrefix(sumsText, "\uFEFF")) {
		switch parts := sumLine.FindStringSubmatch(strings.TrimSpace(line)); {
		case parts == nil:
		case !isInside(parts[2]):
			x.unsafe++
		case x.sums[parts[2]] == "":
			x.sums[parts[2]], x.files = strings.ToLower(parts[1]), append(x.files, parts[2])
		}
	}
	slices.Sort(x.files)
	listed := x.records
	x.records = nil
	for _, entry := range listed {
		x.records = append(x.records, x.recordsIn(entry)...)
	}
	return x
}

// recordsIn returns the records that a line of RECORDS stands for. A large
// database lists folders there, and PTB-XL has two records on one line.
func (x *index) recordsIn(entry string) []string {
	if strings.HasSuffix(entry, "/") {
		var records []string
		for _, file := range x.withPrefix(entry) {
			if ext := path.Ext(file); ext == headerExt || ext == ".edf" {
				records = append(records, strings.TrimSuffix(file, headerExt))
			}
		}
		return records
	}
	if len(entry) <= longestPair && len(x.filesOf(entry)) == 0 {
		for cut := range len(entry) {
			if first, second := entry[:cut], entry[cut:]; x.sums[first+headerExt] != "" && x.sums[second+headerExt] != "" {
				return []string{first, second}
			}
		}
	}
	return []string{entry}
}

// withPrefix returns the files whose paths start so.
func (x *index) withPrefix(prefix string) []string {
	start, _ := slices.BinarySearch(x.files, prefix)
	end := start
	for end < len(x.files) && strings.HasPrefix(x.files[end], prefix) {
		end++
	}
	return x.files[start:end]
}

// filesOf returns the files that bear a record's name.
func (x *index) filesOf(record string) []string {
	var files []string
	if x.sums[record] != "" {
		files = append(files, record)
	}
	for _, file := range x.withPrefix(record + ".") {
		// PhysioNet keeps superseded files under names that end in a hyphen.
		if !strings.Contains(file[len(record):], "/") && !strings.HasSuffix(file, "-") {
			files = append(files, file)
		}
	}
	return files
}

// find returns the records that a user means, and the path that then opens
// them: those of the database or of one of its folders, or one record, by its
// full name or by its last part if no other ends so.
func (x *index) find(name Name) (records []string, opens string, err error) {
	wanted := strings.TrimSuffix(strings.TrimSuffix(name.Record, headerExt), ".dat")
	if x.sums[wanted+headerExt] != "" || slices.Contains(x.records, wanted) {
		return []string{wanted}, wanted, nil
	}
	var matches, inside []string
	for _, record := range x.records {
		plain := strings.TrimSuffix(record, ".edf")
		if strings.EqualFold(plain, wanted) || strings.EqualFold(path.Base(plain), wanted) {
			matches = append(matches, record)
		}
		if name.Record == "" || strings.HasPrefix(record, wanted+"/") {
			inside = append(inside, record)
		}
	}
	switch {
	case len(matches) == 1:
		return matches, matches[0], nil
	case len(inside) > 0 || name.Record == "":
		return inside, sharedFolder(inside), nil
	}
	const shown = 6
	if len(matches) == 0 {
		matches = x.records
	}
	return nil, "", fmt.Errorf("%s has no record %q; choose one such as %s", name.Database, name.Record, strings.Join(matches[:min(shown, len(matches))], ", "))
}

// sharedFolder returns the deepest folder that holds all the records.
func sharedFolder(records []string) string {
	if len(records) == 0 {
		return "."
	}
	folder := path.Dir(records[0])
	for _, record := range records {
		for folder != "." && !strings.HasPrefix(record, folder+"/") {
			folder = path.Dir(folder)
		}
	}
	return folder
}

// fetchIndex finds a database on the server. A mirror may leave out the site's
// "files" folder, or the version.
func (c *Client) fetchIndex(ctx context.Context, name Name) (*index, error) {
	version, err := c.version(ctx, name)
	if err != nil {
		return nil, c.explain(name.String(), err)
	}
	places := []string{path.Join("files", name.Database, version), path.Join(name.Database, version)}
	if name.Version == "" {
		places = append(places, path.Join("files", name.Database), name.Database)
	}
	for _, place := range places {
		base := c.server.JoinPath(place)
		records, _, err := c.fetchText(ctx, base.JoinPath(recordsFile))
		if errors.Is(err, errNotFound) {
			continue
		} else if err != nil {
			return nil, c.explain(name.String(), err)
		}
		sums, _, err := c.fetchText(ctx, base.JoinPath(sumsFile))
		if err != nil {
			return nil, c.explain(name.Database+"/"+sumsFile, err)
		}
		x := parseIndex(records, sums)
		if x.base = base; len(x.sums) == 0 {
			return nil, fmt.Errorf("%s sends no checksums for %s, so nothing can be verified; if this network has a sign-in page, sign in first", c.server.Host, name.Database)
		}
		return x, nil
	}
	return nil, fmt.Errorf("%s has no database %s with a RECORDS file; check the name, or add its version as in ptb-xl/1.0.3", c.server.Host, name.Database)
}

// version returns the version that is asked for, the catalogue's, or the one
// to which the database's page leads.
func (c *Client) version(ctx context.Context, name Name) (string, error) {
	const first = "1.0.0"
	if name.Version != "" {
		return name.Version, nil
	}
	for _, database := range Catalogue() {
		if database.Name == name.Database {
			return database.Version, nil
		}
	}
	_, final, err := c.fetchText(ctx, c.server.JoinPath("content", name.Database+"/"))
	if _, refused := errors.AsType[refusal](err); err != nil && !refused {
		return "", err
	}
	if version := path.Base(final); versionName.MatchString(version) {
		return version, nil
	}
	return first, nil
}

// fetchText also returns the path that answered, after any redirects.
func (c *Client) fetchText(ctx context.Context, address *url.URL) (text, final string, err error) {
	err = c.retry(ctx, func() (bool, error) {
		return false, c.get(ctx, address, 0, func(response *http.Response, body io.Reader) error {
			data, err := io.ReadAll(io.LimitReader(body, maxListBytes+1))
			if len(data) > maxListBytes {
				return refusal{fmt.Errorf("its list is larger than the limit of %d MB", maxListBytes>>20)}
			}
			text, final = string(data), response.Request.URL.Path
			return err
		})
	})
	return text, final, err
}
