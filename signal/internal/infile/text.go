package infile

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sniffBytes = 512

var utf8Mark = []byte("\uFEFF")

// Text returns r without its byte-order mark, and as UTF-8 if it is UTF-16 or
// UTF-32. A one-byte code page passes through, for [String] to decode.
func Text(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(sniffBytes)
	if wide := wideEncoding(head); wide != nil {
		buffered = bufio.NewReader(wide.NewDecoder().Reader(buffered))
	}
	for {
		if head, _ := buffered.Peek(len(utf8Mark)); !bytes.Equal(head, utf8Mark) {
			return buffered
		}
		_, _ = buffered.Discard(len(utf8Mark))
	}
}

// Decode is [Text] for bytes in memory.
func Decode(data []byte) []byte {
	text, _ := io.ReadAll(Text(bytes.NewReader(data)))
	return text
}

func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0, 0, 0xFE, 0xFF}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}), mostlyASCIIPairs(head, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte{0xFE, 0xFF}), mostlyASCIIPairs(head, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mostlyASCIIPairs recognises UTF-16 without a mark, given the place of the low byte.
func mostlyASCIIPairs(head []byte, low int) bool {
	ascii := 0
	for i := 0; i+1 < len(head); i += 2 {
		if c := head[i+low]; head[i+1-low] == 0 && c < utf8.RuneSelf && !isControl(c) {
			ascii++
		}
	}
	return ascii >= 2 && ascii*4 >= len(head)/2*3
}

// String decodes bytes as UTF-8 if they are valid, and otherwise as
// Windows-1252, which includes Latin-1.
func String(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(data)
	return string(decoded)
}

// TrimPadding drops the NUL and Ctrl-Z bytes with which old systems end text.
func TrimPadding(text []byte) []byte { return bytes.TrimRight(text, "\x00\x1a") }

// IsText reports whether the first bytes of a file are text in some encoding.
func IsText(head []byte) bool {
	text := TrimPadding(Decode(head))
	for _, c := range text {
		if isControl(c) {
			return false
		}
	}
	return len(text) > 0
}

func isControl(c byte) bool { return c < ' ' && (c < '\t' || c > '\r') }

// Clip shortens text to at most size bytes, without splitting a character.
func Clip(text string, size int) string {
	if len(text) <= size {
		return text
	}
	for size > 0 && !utf8.RuneStart(text[size]) {
		size--
	}
	return text[:size]
}

// Excerpt shortens a piece of a file for a message.
func Excerpt(text string) string {
	const longest = 40
	if len(text) <= longest {
		return text
	}
	return Clip(text, longest) + "…"
}
