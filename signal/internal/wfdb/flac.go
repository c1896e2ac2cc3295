package wfdb

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"github.com/mewkiz/flac/frame"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/packed"
)

// flacStream reads a FLAC file by range. The library's own seeking first
// decodes the whole file, so blocks are found here by bisection: each starts
// with a sync code, states its position and ends with a checksum.
type flacStream struct {
	file           *infile.File
	cache          *blockCache
	channels, bits int
	// blockSize is the most samples in a block.
	blockSize int64
	// dataStart is the byte of the first block.
	dataStart int64
	damaged   atomic.Bool
}

// flacChannel is one signal of a stream.
type flacChannel struct {
	stream *flacStream
	index  int
	// skip is the header's offset, which for FLAC counts samples.
	skip int64
	// invalid stands in for the samples of a damaged block.
	invalid int32
}

func openFLAC(file *infile.File, specs []*signalSpec, cache *blockCache) ([]packed.Digital, int64, error) {
	if file.Size == 0 {
		return nil, 0, infile.Empty(file.Path)
	}
	stream := &flacStream{file: file, cache: cache}
	if !stream.readMetadata() {
		return nil, 0, fmt.Errorf("%s is not the FLAC stream that its header announces; copy it again, or correct the format", file.Path)
	}
	if bits := formats[specs[0].format].bits; stream.channels != len(specs) || stream.bits > bits {
		return nil, 0, fmt.Errorf("%s holds %d signals of %d bits, but its header says %d of %d; correct the header", file.Path, stream.channels, stream.bits, len(specs), bits)
	}
	sources := make([]packed.Digital, len(specs))
	for i, spec := range specs {
		if spec.perFrame != specs[0].perFrame {
			return nil, 0, fmt.Errorf("%s is a FLAC stream, whose signals share one rate, but its header gives several; correct the header", file.Path)
		}
		sources[i] = flacChannel{stream, i, specs[0].offset, int32(invalidValue(spec.format))}
	}
	samples, err := stream.length()
	return sources, max(0, samples-specs[0].offset) / specs[0].perFrame, err
}

// readMetadata reads the stream's description, and steps over its other metadata.
func (s *flacStream) readMetadata() bool {
	const magic, infoBytes, mostBlocks, lastBlock = "fLaC", 34, 1000, 0x80
	var head [len(magic) + 4 + infoBytes]byte
	if s.file.Fill(head[:], 0) != nil || !bytes.HasPrefix(head[:], []byte(magic)) {
		return false
	}
	info := head[len(magic)+4:]
	s.blockSize = int64(binary.BigEndian.Uint16(info[2:]))
	s.channels, s.bits = int(info[12]>>1&7)+1, int(binary.BigEndian.Uint16(info[12:])>>4&31)+1
	s.dataStart = int64(len(magic))
	for range mostBlocks {
		var block [4]byte
		if s.file.Fill(block[:], s.dataStart) != nil {
			return false
		}
		s.dataStart += 4 + int64(binary.BigEndian.Uint32(block[:])&0xFFFFFF)
		if block[0]&lastBlock != 0 {
			return s.blockSize > 0
		}
	}
	return false
}

// largestBlock is a bound in bytes, well above that of a block left uncompressed.
func (s *flacStream) largestBlock() int64 { return s.blockSize*int64(s.channels)*8 + 256 }

// length goes by the last whole block, since the stated length outlives a cut.
func (s *flacStream) length() (int64, error) {
	// No block is smaller than this, which bounds the length that a file can claim.
	const smallestBlock = 9
	for reach, end := int64(4<<10), s.file.Size; end > s.dataStart; reach *= 4 {
		start := max(s.dataStart, end-reach)
		var last *flacBlock
		for at := start; ; at = last.next {
			block, err := s.scan(at, end)
			if err != nil {
				return 0, err
			}
			if block == nil {
				break
			}
			last = block
		}
		if last != nil {
			return min(last.end, s.file.Size/smallestBlock*s.blockSize), nil
		}
		end = start
	}
	return 0, nil
}

// scan returns the first whole block that starts in a range of bytes, or nil.
func (s *flacStream) scan(from, to int64) (*flacBlock, error) {
	in := bufio.NewReader(s.file.Reader(from))
	for at := from; at < to; at++ {
		sync, err := in.Peek(2)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, infile.Explain(s.file.Path, err)
		}
		if sync[0] == 0xFF && sync[1]&0xFE == 0xF8 {
			if block := s.decode(at); block != nil {
				return block, nil
			}
		}
		_, _ = in.Discard(1)
	}
	return nil, nil
}

// decode returns the block at an offset, or nil if there is no sound one.
func (s *flacStream) decode(offset int64) *flacBlock {
	section := io.NewSectionReader(s.file, offset, s.largestBlock())
	in := bufio.NewReaderSize(section, 8<<10)
	f, err := frame.New(in)
	if err != nil || f.Channels.Count() != s.channels || f.BlockSize == 0 || int64(f.BlockSize) > s.blockSize ||
		f.BitsPerSample != 0 && int(f.BitsPerSample) != s.bits {
		return nil
	}
	f.BitsPerSample = uint8(s.bits)
	if !parseBlock(f) {
		return nil
	}
	read, _ := section.Seek(0, io.SeekCurrent)
	block := &flacBlock{stream: s, start: int64(f.Num), next: offset + read - int64(in.Buffered())}
	if f.HasFixedBlockSize {
		block.start *= s.blockSize
	}
	block.end = block.start + int64(f.BlockSize)
	for _, subframe := range f.Subframes {
		if len(subframe.Samples) != int(f.BlockSize) {
			return nil
		}
		block.samples = append(block.samples, subframe.Samples)
	}
	return block
}

// parseBlock contains the library, which can index out of range on a damaged block.
func parseBlock(f *frame.Frame) (ok bool) {
	defer func() { ok = recover() == nil && ok }()
	return f.Parse() == nil
}

// find returns the block that holds a sample. Where that is damaged, it returns
// one without samples that spans the damage.
func (s *flacStream) find(sample int64) (*flacBlock, error) {
	before := s.cache.atOrBefore(s, sample)
	if before == nil {
		before = &flacBlock{next: s.dataStart}
	} else if sample < before.end {
		return before, nil
	}
	high, gapEnd := s.file.Size, int64(math.MaxInt64)
	for before.next < high {
		probe := before.next
		if sample-before.end >= 2*s.blockSize {
			probe += (high - probe) / 2
		}
		block, err := s.scan(probe, high)
		switch {
		case err != nil:
			return nil, err
		case block == nil:
			high = probe
		case block.start > sample:
			high, gapEnd = probe, min(gapEnd, block.start)
		case sample < block.end:
			s.cache.add(block)
			return block, nil
		default:
			before = block
		}
	}
	if err := s.file.Fill(make([]byte, 1), s.file.Size-1); err != nil {
		return nil, err
	}
	s.damaged.Store(true)
	gap := &flacBlock{stream: s, start: before.end, end: gapEnd, next: before.next}
	s.cache.add(gap)
	return gap, nil
}

func (c flacChannel) ReadDigital(start int64, dst []int32) error {
	for start += c.skip; len(dst) > 0; {
		block, err := c.stream.find(start)
		if err != nil {
			return err
		}
		part := dst[:min(int64(len(dst)), block.end-start)]
		if block.samples != nil {
			copy(part, block.samples[c.index][start-block.start:])
		} else {
			for i := range part {
				part[i] = c.invalid
			}
		}
		start, dst = start+int64(len(part)), dst[len(part):]
	}
	return nil
}
