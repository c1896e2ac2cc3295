package cli

import (
	"fmt"
	"strings"
	"unicode"

	"ecgdesk/signal"
)

func shownName(record *signal.Record) string {
	if record.Synthetic {
		return record.Name + " (synthetic)"
	}
	return printable(record.Name)
}

func countOf(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// printable keeps a file's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// printWrapped prints an indented paragraph.
func printWrapped(c *console, text string) {
	const indent, width = " ", 100
	line := indent
	for word := range strings.FieldsSeq(text) {
		if len(line)+len(word) >= width && line != indent {
			fmt.Fprintln(c.out, line)
			line = indent
		}
		line += " " + word
	}
	fmt.Fprintln(c.out, line)
}
