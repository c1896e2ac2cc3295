package review

import (
	"encoding/binary"

	"ecgdesk/signal"
)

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
