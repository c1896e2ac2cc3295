package journal

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"strconv"
)

const (
	formatName    = "ecgdesk-journal "
	formatVersion = 1
	// sumWidth is the line's checksum in hexadecimal, and the space after it.
	sumWidth = 9
)

// header is a journal's first line: the record that it belongs to.
type header struct {
	Record   string  `json:"record"`
	Path     string  `json:"path"`
	Checksum string  `json:"checksum"`
	Rate     float64 `json:"rate"`
	Length   int64   `json:"length"`
	// Annotator is the extension of the annotation file kept beside the journal.
	Annotator string `json:"annotator"`
}

// fits is lenient when a signal file is absent on either side.
func (h header) fits(other header) bool {
	if h.Checksum != "" && other.Checksum != "" {
		return h.Checksum == other.Checksum && h.Rate == other.Rate
	}
	return h.Rate == other.Rate && h.Length == other.Length
}

func appendLine(text, payload []byte) []byte {
	text = fmt.Appendf(text, "%08x ", crc32.ChecksumIEEE(payload))
	return append(append(text, payload...), '\n')
}

func encodeHeader(h header) []byte {
	payload, _ := json.Marshal(h) // Only a rate that is no number could fail, and no record has one.
	return appendLine(fmt.Appendf(nil, "%s%d\n", formatName, formatVersion), payload)
}

// parsed is as much of a journal as is whole.
type parsed struct {
	version int
	header  header
	entries [][]byte
	// sound is the part of the file that holds the header and the entries.
	sound []byte
}

// parse reads up to the first line that is cut or altered. It reports false for
// a file that is no journal.
func parse(text []byte) (journal parsed, isJournal bool) {
	first, rest, whole := bytes.Cut(text, []byte("\n"))
	if !whole {
		return parsed{}, bytes.HasPrefix(text, []byte(formatName)) || bytes.HasPrefix([]byte(formatName), text)
	}
	number, named := bytes.CutPrefix(bytes.TrimSuffix(first, []byte("\r")), []byte(formatName))
	version, err := strconv.Atoi(string(number))
	if !named || err != nil || version < 1 {
		return parsed{}, false
	}
	journal.version = version
	payload, rest, whole := cutLine(rest)
	if version > formatVersion || !whole || json.Unmarshal(payload, &journal.header) != nil {
		return journal, true
	}
	for whole {
		journal.sound = text[:len(text)-len(rest)]
		if payload, rest, whole = cutLine(rest); whole {
			journal.entries = append(journal.entries, payload)
		}
	}
	return journal, true
}

// cutLine allows CRLF, which a journal may gain in version control or mail.
func cutLine(text []byte) (payload, rest []byte, sound bool) {
	line, rest, whole := bytes.Cut(text, []byte("\n"))
	line = bytes.TrimSuffix(line, []byte("\r"))
	if !whole || len(line) < sumWidth {
		return nil, nil, false
	}
	sum, err := strconv.ParseUint(string(line[:sumWidth-1]), 16, 32)
	return line[sumWidth:], rest, err == nil && uint32(sum) == crc32.ChecksumIEEE(line[sumWidth:])
}
