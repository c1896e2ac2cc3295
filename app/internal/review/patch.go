package review

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
	"sort"

	"ecgdesk/signal"
)

// placed is a mark and its index. A patch takes some out of the old list and
// puts others into the new one, so swapping the two undoes it exactly, down to
// the order of marks that share a sample.
type placed struct {
	index int
	mark  Mark
}

var errMisfit = errors.New("an edit does not fit the labels before it")

// applyPatch changes marks in place where it can.
func applyPatch(marks []Mark, removed, added []placed) ([]Mark, error) {
	for _, old := range removed {
		if old.index >= len(marks) || marks[old.index] != old.mark {
			return nil, errMisfit
		}
	}
	size := len(marks) - len(removed) + len(added)
	if len(added) > 0 && added[len(added)-1].index >= size {
		return nil, errMisfit
	}
	if !slices.EqualFunc(removed, added, func(a, b placed) bool { return a.index == b.index }) {
		marks = openGaps(closeGaps(marks, removed), added)
	}
	for _, put := range added {
		marks[put.index] = put.mark
	}
	return marks, nil
}

func closeGaps(marks []Mark, removed []placed) []Mark {
	for n, old := range removed {
		end := len(marks)
		if n+1 < len(removed) {
			end = removed[n+1].index
		}
		copy(marks[old.index-n:], marks[old.index+1:end])
	}
	return marks[:len(marks)-len(removed)]
}

func openGaps(marks []Mark, added []placed) []Mark {
	end := len(marks)
	marks = slices.Grow(marks, len(added))[:end+len(added)]
	for n, put := range slices.Backward(added) {
		copy(marks[put.index+1:], marks[put.index-n:end])
		end = put.index - n
	}
	return marks
}

func placeAll(marks []Mark) []placed {
	all := make([]placed, len(marks))
	for i, mark := range marks {
		all[i] = placed{i, mark}
	}
	return all
}

// change collects what one edit does, and turns it into a patch.
type change struct {
	state
	operations []operation
	newValues  map[string]string
}

type operation struct {
	// index is that of the old mark, or of the mark before which to insert.
	index     int
	take, put bool
	mark      Mark
}

// replace swaps a mark for one at the same sample.
func (c *change) replace(index int, mark Mark) {
	if mark != c.marks[index] {
		c.operations = append(c.operations, operation{index, true, true, mark})
	}
}

func (c *change) remove(index int) {
	c.operations = append(c.operations, operation{index: index, take: true, mark: c.marks[index]})
}

// insert puts a mark after any others at its sample.
func (c *change) insert(mark Mark) {
	c.operations = append(c.operations, operation{index: c.firstFrom(mark.Sample + 1), put: true, mark: mark})
}

func (c *change) set(key, value string) {
	if c.values[key] == value {
		return
	}
	if c.newValues == nil {
		c.newValues = map[string]string{}
	}
	c.newValues[key] = value
}

func (s state) firstFrom(sample int64) int {
	return sort.Search(len(s.marks), func(i int) bool { return s.marks[i].Sample >= sample })
}

func (c *change) patch() (removed, added []placed) {
	slices.SortStableFunc(c.operations, func(a, b operation) int {
		// An insertion lies at an earlier sample than the mark at its index.
		return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.mark.Sample, b.mark.Sample))
	})
	for _, op := range c.operations {
		newIndex := op.index - len(removed) + len(added)
		if op.take {
			removed = append(removed, placed{op.index, c.marks[op.index]})
		}
		if op.put {
			added = append(added, placed{newIndex, op.mark})
		}
	}
	return removed, added
}

// hasDetail in a packed mark's origin byte says that the rarer fields follow.
const hasDetail = 0x80

// pack stores marks in about six bytes each. docs/stored-files.md has the layout.
func pack(marks []placed) []byte {
	packed := make([]byte, 0, 7*len(marks))
	previous := placed{index: -1}
	for _, next := range marks {
		mark := next.mark
		packed = binary.AppendUvarint(packed, uint64(next.index-previous.index-1))
		packed = binary.AppendVarint(packed, mark.Sample-previous.mark.Sample)
		previous = next
		if mark.Subtype == 0 && mark.Channel == 0 && mark.Number == 0 && mark.Group == 0 && mark.Note == "" {
			packed = append(packed, byte(mark.Code), mark.Confidence, byte(mark.Origin))
			continue
		}
		packed = append(packed, byte(mark.Code), mark.Confidence, byte(mark.Origin)|hasDetail)
		packed = append(packed, byte(mark.Subtype), mark.Channel, byte(mark.Number))
		packed = binary.AppendVarint(packed, int64(mark.Group))
		packed = append(binary.AppendUvarint(packed, uint64(len(mark.Note))), mark.Note...)
	}
	return packed
}

func unpack(packed []byte) ([]placed, error) {
	marks := make([]placed, 0, len(packed)/5)
	in := unpacker{rest: packed}
	previous := placed{index: -1}
	for len(in.rest) > 0 && !in.failed {
		index := previous.index + 1 + in.count(1<<31-1)
		mark := Mark{Annotation: signal.Annotation{Sample: previous.mark.Sample + in.signed()}}
		head := in.bytes(3)
		mark.Code, mark.Confidence, mark.Origin = signal.Code(head[0]), head[1], Origin(head[2]&^hasDetail)
		if head[2]&hasDetail != 0 {
			detail := in.bytes(3)
			mark.Subtype, mark.Channel, mark.Number = int8(detail[0]), detail[1], int8(detail[2])
			mark.Group = int32(in.signed())
			mark.Note = string(in.bytes(in.count(len(in.rest))))
		}
		in.failed = in.failed || mark.Origin > deleted
		previous = placed{index, mark}
		marks = append(marks, previous)
	}
	if in.failed {
		return nil, errMisfit
	}
	return marks, nil
}

// unpacker returns zeros once its input has failed.
type unpacker struct {
	rest   []byte
	failed bool
}

func (u *unpacker) count(limit int) int {
	value, size := binary.Uvarint(u.rest)
	if size <= 0 || value > uint64(limit) {
		u.failed = true
		return 0
	}
	u.rest = u.rest[size:]
	return int(value)
}

func (u *unpacker) signed() int64 {
	value, size := binary.Varint(u.rest)
	u.failed = u.failed || size <= 0
	u.rest = u.rest[max(0, size):]
	return value
}

func (u *unpacker) bytes(size int) []byte {
	if size > len(u.rest) {
		u.failed = true
		return make([]byte, size)
	}
	taken := u.rest[:size]
	u.rest = u.rest[size:]
	return taken
}
