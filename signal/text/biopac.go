package text

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/signal/internal/infile"
)

var (
	biopacInterval = regexp.MustCompile(`^` + numberPattern + ` ?(\pL+)/sample\b`)
	biopacChannels = regexp.MustCompile(`^(\d{1,4}) channels?$`)
	biopacHeading  = regexp.MustCompile(`\bCH\d+$`)
	biopacCounts   = regexp.MustCompile(`^(?:\d+(?: samples)?(?:[\s,;]+|$))+$`)
)

// biopacHeader is what AcqKnowledge writes above its values: titles, the sample
// interval, the number of channels, a line each for a channel's name and its
// units, the channels' numbers, and their lengths, which look like a row of values.
type biopacHeader struct {
	facts    facts
	channels []Column
}

// cutBiopacHeader returns the header and the lines after it, or nil and all the lines.
func cutBiopacHeader(head []line) (*biopacHeader, []line) {
	const mostTitles = 10
	for i := range min(mostTitles, len(head)-1) {
		interval, count := biopacInterval.FindStringSubmatch(unpadded(head[i])), biopacChannels.FindStringSubmatch(unpadded(head[i+1]))
		if interval == nil || count == nil {
			continue
		}
		header := &biopacHeader{}
		for _, title := range head[:i] {
			header.facts.comments = append(header.facts.comments, unpadded(title))
		}
		if seconds := intervalSeconds(strings.Replace(interval[1], ",", ".", 1) + interval[2]); seconds > 0 {
			header.facts.rate = simplestRate(1/seconds, intervalPrecision)
		}
		channels, _ := strconv.Atoi(count[1])
		rest := header.readChannels(head[i+2:], head[i+1].number+1, channels)
		for _, pattern := range []*regexp.Regexp{biopacHeading, biopacCounts} {
			if len(rest) == 0 || !pattern.MatchString(unpadded(rest[0])) {
				break
			}
			rest = rest[1:]
		}
		return header, rest
	}
	return nil, head
}

// readChannels goes by line numbers, since empty units leave a blank line.
func (h *biopacHeader) readChannels(lines []line, firstLine, count int) (rest []line) {
	h.channels = make([]Column, count)
	for ; len(lines) > 0 && lines[0].number < firstLine+2*count; lines = lines[1:] {
		if place := lines[0].number - firstLine; place%2 == 0 {
			h.channels[place/2].Name = unpadded(lines[0])
		} else {
			h.channels[place/2].Units = unpadded(lines[0])
		}
	}
	return lines
}

// describe names the columns. One before the channels holds times, to fewer
// digits than a long recording needs, and is left out.
func (h *biopacHeader) describe(l *layout) error {
	before := l.usedColumns() - len(h.channels)
	if before != 0 && before != 1 {
		return fmt.Errorf("%s announces %d channels, but line %d has %d columns; export it again", l.path, len(h.channels), l.firstLine, l.usedColumns())
	}
	l.facts, l.columns = h.facts, slices.Concat(make([]column, before), l.columns[before:])
	for i, channel := range h.channels {
		l.columns[before+i].Column = channel
	}
	return nil
}

// unpadded returns a line without the separators that a spreadsheet adds.
func unpadded(l line) string {
	return strings.Trim(infile.Clip(infile.String(l.text), 4<<10), " \t,;\"")
}
