// Package packed reads one signal out of a file of fixed-size frames. WFDB, EDF
// and ISHNE all store samples that way, so they share this one reader.
//
// Reads go through pooled buffers rather than a memory map: they allocate
// nothing, leave nothing resident, and a file cut while open gives an error.
package packed

import (
	"sync"

	"ecgdesk/signal/internal/infile"
)

const (
	bufferBytes = 64 << 10
	// blockSamples keeps the integers of one step within the processor's cache.
	blockSamples = 8 << 10
)

var (
	buffers = sync.Pool{New: func() any { return new(buffer) }}
	blocks  = sync.Pool{New: func() any { return new([blockSamples]int32) }}
)

// Digital supplies the stored integers of one signal, from any goroutine.
type Digital interface {
	ReadDigital(start int64, dst []int32) error
}

// Channel is the place of one signal in a file.
type Channel struct {
	File     *infile.File
	Encoding *Encoding
	// Offset is the byte at which the first frame starts.
	Offset int64
	// Frame is the number of samples in a frame, over all signals. This signal
	// has Count of them, from index First.
	Frame, First, Count int64
}

// ReadDigital implements [Digital].
func (c *Channel) ReadDigital(start int64, dst []int32) error {
	held, _ := buffers.Get().(*buffer)
	defer buffers.Put(held)
	for len(dst) > 0 {
		raw, skip, count, err := c.load(held, start, len(dst))
		if err != nil {
			return err
		}
		c.decode(raw, skip, start, dst[:count])
		start, dst = start+int64(count), dst[count:]
	}
	return nil
}

// position returns a sample's index among all of the file's samples.
func (c *Channel) position(sample int64) int64 {
	return sample/c.Count*c.Frame + c.First + sample%c.Count
}

// load reads the bytes of as many of the wanted samples as fit in the buffer.
func (c *Channel) load(held *buffer, start int64, wanted int) (raw []byte, skip, count int, err error) {
	const partialGroups = 8
	first, room := c.position(start), c.Encoding.Count(bufferBytes-partialGroups)
	reach := first + room - c.First
	end := reach/c.Frame*c.Count + min(reach%c.Frame, c.Count)
	// Where signals take turns, whole frames are read, which serve the others too.
	var before, after int64
	if c.Count == 1 && c.Frame <= mostShared {
		before, after, end = c.First, c.Frame-c.First-1, start+room/c.Frame
	}
	count = int(min(int64(wanted), end-start))
	last := c.position(start + int64(count) - 1)
	from, to, skip := c.Encoding.span(first, last)
	if !held.serves(c, from, to) {
		wideFrom, wideTo, _ := c.Encoding.span(first-before, last+after)
		if err := held.fill(c, wideFrom, max(to, min(wideTo, c.File.Size-c.Offset))); err != nil {
			return nil, 0, 0, err
		}
	}
	return held.take(c, from, to), skip, count, nil
}

func (c *Channel) decode(raw []byte, at int, start int64, dst []int32) {
	switch c.Count {
	case 1:
		c.Encoding.decode(raw, at, int(c.Frame), dst)
	case c.Frame:
		c.Encoding.decode(raw, at, 1, dst)
	default:
		for run := int(c.Count - start%c.Count); len(dst) > 0; run = int(c.Count) {
			run = min(run, len(dst))
			c.Encoding.decode(raw, at, 1, dst[:run])
			at, dst = at+run+int(c.Frame-c.Count), dst[run:]
		}
	}
}

// EachBlock calls visit with consecutive pieces of count integers from start.
func EachBlock(source Digital, start, count int64, visit func([]int32) error) error {
	block, _ := blocks.Get().(*[blockSamples]int32)
	defer blocks.Put(block)
	for end := start + count; start < end; start += blockSamples {
		values := block[:min(blockSamples, end-start)]
		if err := source.ReadDigital(start, values); err != nil {
			return err
		}
		if err := visit(values); err != nil {
			return err
		}
	}
	return nil
}
