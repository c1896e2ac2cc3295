package packed

import (
	"encoding/binary"

	"ecgdesk/signal/internal/simd"
)

// Encoding is a way to store integers as bytes. Samples are packed in groups
// that fill a whole number of bytes.
type Encoding struct {
	// Bits is the width of one sample.
	Bits int
	// ends[i] is the number of a group's bytes that hold its samples 0 to i.
	ends []int64
	// decode reads every stride-th sample of raw, which starts on a group.
	decode func(raw []byte, first, stride int, dst []int32)
}

// The encodings, with WFDB's format numbers.
var (
	Signed8     = &Encoding{8, []int64{1}, decodeSigned8}        // 8
	Offset8     = &Encoding{8, []int64{1}, decodeOffset8}        // 80
	Little16    = &Encoding{16, []int64{2}, decodeLittle16}      // 16
	Big16       = &Encoding{16, []int64{2}, decodeBig16}         // 61
	Offset16    = &Encoding{16, []int64{2}, decodeOffset16}      // 160
	Little24    = &Encoding{24, []int64{3}, decodeLittle24}      // 24
	Little32    = &Encoding{32, []int64{4}, decodeLittle32}      // 32
	Pairs12     = &Encoding{12, []int64{2, 3}, decodePairs12}    // 212
	Split10     = &Encoding{10, []int64{2, 4, 4}, decodeSplit10} // 310
	Adjoining10 = &Encoding{10, []int64{2, 3, 4}, decodeWord10}  // 311
)

// Count returns how many whole samples the given number of bytes holds.
func (e *Encoding) Count(size int64) int64 {
	size = max(0, size)
	groupBytes := e.ends[len(e.ends)-1]
	count := size / groupBytes * int64(len(e.ends))
	for _, end := range e.ends {
		if end <= size%groupBytes {
			count++
		}
	}
	return count
}

// span returns the bytes that hold the samples from first to last, and the
// place of first among the samples that they hold.
func (e *Encoding) span(first, last int64) (from, to int64, skip int) {
	group, groupBytes := int64(len(e.ends)), e.ends[len(e.ends)-1]
	return first / group * groupBytes, last/group*groupBytes + e.ends[last%group], int(first % group)
}

func decodeSigned8(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		dst[i] = int32(int8(raw[first+i*stride]))
	}
}

func decodeOffset8(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		dst[i] = int32(raw[first+i*stride]) - 1<<7
	}
}

func decodeLittle16(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		at := 2 * (first + i*stride)
		dst[i] = int32(int16(binary.LittleEndian.Uint16(raw[at : at+2])))
	}
}

func decodeBig16(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		dst[i] = int32(int16(binary.BigEndian.Uint16(raw[2*(first+i*stride):])))
	}
}

func decodeOffset16(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		dst[i] = int32(binary.LittleEndian.Uint16(raw[2*(first+i*stride):])) - 1<<15
	}
}

func decodeLittle24(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		b := raw[3*(first+i*stride):][:3]
		dst[i] = int32(b[0]) | int32(b[1])<<8 | int32(int8(b[2]))<<16
	}
}

func decodeLittle32(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		dst[i] = int32(binary.LittleEndian.Uint32(raw[4*(first+i*stride):]))
	}
}

// decodePairs12 reads two samples from three bytes, of which the middle one
// holds the high four bits of both.
func decodePairs12(raw []byte, first, stride int, dst []int32) {
	if stride == 2 { // the usual Holter file
		simd.Unpack12(dst, raw[first/2*3:], first%2 == 1)
		return
	}
	for i := range dst {
		index := first + i*stride
		b := raw[index/2*3:]
		if index%2 == 0 {
			dst[i] = signExtend(uint32(b[0])|uint32(b[1])<<8, 12)
		} else {
			dst[i] = signExtend(uint32(b[2])|uint32(b[1]>>4)<<8, 12)
		}
	}
}

// decodeSplit10 reads three samples from two 16-bit words. Each word holds one
// sample above an unused bit, and half of the third in its top five bits.
func decodeSplit10(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		index := first + i*stride
		b := raw[index/3*4:]
		if place := index % 3; place < 2 {
			dst[i] = signExtend(uint32(binary.LittleEndian.Uint16(b[2*place:])>>1), 10)
		} else {
			dst[i] = signExtend(uint32(b[1]>>3)|uint32(b[3]>>3)<<5, 10)
		}
	}
}

// decodeWord10 reads three samples from one 32-bit word, lowest bits first.
func decodeWord10(raw []byte, first, stride int, dst []int32) {
	for i := range dst {
		index := first + i*stride
		place := index % 3
		dst[i] = signExtend(uint32(binary.LittleEndian.Uint16(raw[index/3*4+place:])>>(2*place)), 10)
	}
}

func signExtend(value uint32, bits int) int32 { return int32(value<<(32-bits)) >> (32 - bits) }
