package packed

import "ecgdesk/signal/internal/infile"

// mostShared is the most signals among which one read is shared.
const mostShared = 64

// buffer holds the bytes that were read last. Whoever reads the same stretch of
// one lead after another mostly gets the same buffer from the pool, and so reads
// the file once. Each signal is served once, so that old bytes do not linger.
type buffer struct {
	bytes [bufferBytes]byte
	file  *infile.File
	// from and to are the bytes' place in the file.
	from, to int64
	// served has a bit for each signal, by its place in the frame.
	served uint64
}

// In these methods, from and to count from the channel's offset.

func (b *buffer) serves(c *Channel, from, to int64) bool {
	return b.file == c.File && b.from <= c.Offset+from && c.Offset+to <= b.to && b.served&c.bit() == 0
}

func (b *buffer) fill(c *Channel, from, to int64) error {
	b.file, b.from, b.to, b.served = c.File, c.Offset+from, c.Offset+to, 0
	err := c.File.Fill(b.bytes[:to-from], b.from)
	if err != nil {
		b.file = nil
	}
	return err
}

func (b *buffer) take(c *Channel, from, to int64) []byte {
	b.served |= c.bit()
	return b.bytes[c.Offset+from-b.from : c.Offset+to-b.from]
}

func (c *Channel) bit() uint64 { return 1 << (c.First % mostShared) }
