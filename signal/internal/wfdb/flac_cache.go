package wfdb

import "sync"

// A record's cache holds about an hour of three leads, in 16 MB.
const (
	cachedSamples = 4 << 20
	cachedBlocks  = 512
)

// flacBlock is one decoded block. It does not change once made.
type flacBlock struct {
	stream *flacStream
	// start and end are samples, and next is the byte after the block.
	start, end, next int64
	samples          [][]int32
}

func (b *flacBlock) size() int64 { return (b.end - b.start) * int64(len(b.samples)) }

// blockCache keeps the latest blocks of a record's streams, since the leads of
// a file are decoded together but read one by one.
type blockCache struct {
	mutex  sync.Mutex
	blocks []*flacBlock
	size   int64
}

// atOrBefore returns the stream's last block that starts no later than sample, or nil.
func (c *blockCache) atOrBefore(stream *flacStream, sample int64) *flacBlock {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var best *flacBlock
	for _, block := range c.blocks {
		if block.stream == stream && block.start <= sample && (best == nil || block.end > best.end) {
			best = block
		}
	}
	return best
}

func (c *blockCache) add(block *flacBlock) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.blocks, c.size = append(c.blocks, block), c.size+block.size()
	for c.size > cachedSamples || len(c.blocks) > cachedBlocks {
		c.size -= c.blocks[0].size()
		c.blocks[0] = nil
		c.blocks = c.blocks[1:]
	}
}
