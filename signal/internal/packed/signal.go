package packed

import (
	"encoding/binary"
	"math"
	"sync"
)

// NoInvalid is the Invalid of a signal in which every integer is a value.
const NoInvalid = math.MaxInt64

// tableWorthwhile is the shortest read for which a table of values is built.
const tableWorthwhile = 2 << 10

// Signal turns stored integers into physical values: (integer − Baseline) / Gain.
type Signal struct {
	Digital        Digital
	Gain, Baseline float64
	// Invalid is the integer that stands for no value.
	Invalid int64
	// Brief is set for one of many segments, which is not worth a table.
	Brief bool

	tableOnce sync.Once
	table     *[1 << 12]float64
}

// Read fills dst with physical values from start.
func (s *Signal) Read(start int64, dst []float64) error {
	if c, ok := s.Digital.(*Channel); ok && !s.Brief && len(dst) >= tableWorthwhile &&
		c.Encoding == Pairs12 && c.Count == 1 && c.Frame%2 == 0 {
		return s.readPairs(c, start, dst)
	}
	return EachBlock(s.Digital, start, int64(len(dst)), func(values []int32) error {
		s.scale(values, dst)
		dst = dst[len(values):]
		return nil
	})
}

func (s *Signal) scale(values []int32, dst []float64) {
	gain, baseline, invalid := s.Gain, s.Baseline, s.Invalid
	dst = dst[:len(values)]
	for i, value := range values {
		if int64(value) == invalid {
			dst[i] = math.NaN()
		} else {
			dst[i] = (float64(value) - baseline) / gain
		}
	}
}

// readPairs is the fast path for the usual Holter file, format 212 with an even
// number of leads: a lead keeps its half of each pair, and a table replaces the
// sign, the test and the division.
func (s *Signal) readPairs(c *Channel, start int64, dst []float64) error {
	s.tableOnce.Do(s.buildTable)
	buffer, _ := buffers.Get().(*[bufferBytes]byte)
	defer buffers.Put(buffer)
	table, step := s.table, int(c.Frame/2*3)
	for len(dst) > 0 {
		_, second, count, err := c.load(buffer, start, len(dst))
		if err != nil {
			return err
		}
		part := dst[:count]
		if second == 0 {
			for i := range part {
				at := (i * step) & (bufferBytes - 1)
				part[i] = table[binary.LittleEndian.Uint16(buffer[at:])&0xFFF]
			}
		} else {
			for i := range part {
				at := (i*step + 1) & (bufferBytes - 1)
				word := binary.LittleEndian.Uint16(buffer[at:])
				part[i] = table[word>>8|word&0xF0<<4]
			}
		}
		start, dst = start+int64(count), dst[count:]
	}
	return nil
}

func (s *Signal) buildTable() {
	s.table = new([1 << 12]float64)
	values := make([]int32, len(s.table))
	for i := range values {
		values[i] = signExtend(uint32(i), 12)
	}
	s.scale(values, s.table[:])
}

// FillInvalid marks every value as invalid.
func FillInvalid(dst []float64) {
	for i := range dst {
		dst[i] = math.NaN()
	}
}
