package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"ecgdesk/signal/internal/infile"
)

const (
	maxLineBytes = 1 << 20
	// headBytes is how much of a file decides its layout.
	headBytes = 256 << 10
)

// line is a line that is not blank, with its number from 1.
type line struct {
	number int
	text   []byte
}

// eachLine calls visit with every line of r, whose text lasts only for the call.
func eachLine(r io.Reader, path string, visit func(line) error) error {
	scanner := bufio.NewScanner(infile.Text(r))
	scanner.Buffer(make([]byte, 64<<10), maxLineBytes)
	scanner.Split(new(lineSplitter).split)
	number := 1
	for ; scanner.Scan(); number++ {
		if err := visit(line{number, scanner.Bytes()}); err != nil {
			return err
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("%s, line %d is longer than the limit of %d MB; put each sample on a line of its own", path, number, maxLineBytes>>20)
	case err != nil:
		return infile.Explain(path, err)
	}
	return nil
}

// lineSplitter ends lines at LF or CRLF, or at CR alone if the first line does.
type lineSplitter struct{ end byte }

func (s *lineSplitter) split(data []byte, atEOF bool) (int, []byte, error) {
	if s.end == 0 {
		first := bytes.IndexAny(data, "\r\n")
		rest := bytes.TrimLeft(data[max(0, first):], "\r")
		if (first < 0 || len(rest) == 0) && !atEOF {
			return 0, nil, nil
		}
		if s.end = '\n'; first >= 0 && len(rest) > 0 && rest[0] != '\n' {
			s.end = '\r'
		}
	}
	if end := bytes.IndexByte(data, s.end); end >= 0 {
		text := data[:end]
		for len(text) > 0 && text[len(text)-1] == '\r' {
			text = text[:len(text)-1]
		}
		return end + 1, text, nil
	}
	if atEOF && len(data) > 0 {
		return len(data), bytes.TrimRight(data, "\r\x00\x1a"), nil
	}
	return 0, nil, nil
}

var errEnough = errors.New("enough lines")

// readHead returns the first lines of a file that are not blank.
func readHead(file *infile.File) ([]line, error) {
	const sniffed, fewestLines, mostLines = 1 << 10, 12, 8000
	start, err := file.Head(sniffed)
	switch {
	case err != nil:
		return nil, err
	case file.Size == 0:
		return nil, infile.Empty(file.Path)
	case !infile.IsText(start):
		return nil, fmt.Errorf("%s is not text; save it as CSV and open that", file.Path)
	}
	var lines []line
	size := 0
	err = eachLine(file.Reader(0), file.Path, func(l line) error {
		if !isBlank(l.text) {
			lines = append(lines, line{l.number, bytes.Clone(l.text)})
		}
		if size += len(l.text) + 1; size > headBytes && len(lines) >= fewestLines || len(lines) >= mostLines {
			return errEnough
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		return nil, err
	}
	if len(lines) == 0 {
		return nil, infile.Empty(file.Path)
	}
	return lines, nil
}

// isBlank is true of an empty row too, which a spreadsheet saves as separators.
func isBlank(text []byte) bool {
	for _, c := range text {
		if c > ' ' && c != ',' && c != ';' && c != '"' && c != '|' {
			return false
		}
	}
	return true
}

var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z]+(/0)?[!?])`)

func isComment(text []byte) bool {
	text = trim(text)
	if len(text) == 0 || text[0] > '/' {
		return false
	}
	return text[0] == '#' && !spreadsheetError.Match(text) || text[0] == '%' || bytes.HasPrefix(text, []byte("//"))
}

// trim drops spaces and tabs, and is quicker than bytes.TrimSpace.
func trim(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return text
}
