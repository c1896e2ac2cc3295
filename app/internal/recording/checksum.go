package recording

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"

	"ecgdesk/signal"
)

// Model files and journals store checksums, so these numbers never change.
const (
	checksumSamples = 1 << 21
	checksumPieces  = 64
)

// Checksum identifies a record's signals, whatever its files are called. It
// covers each lead's length and its values to a thousandth of their unit: all
// of them up to about two million, and past that 64 evenly spread pieces, so
// that it takes constant time. It is empty for a record without samples.
func Checksum(record *signal.Record) (string, error) {
	if record.Source == nil || len(record.Leads) == 0 {
		return "", nil
	}
	hash := sha256.New()
	values := make([]float64, max(1, checksumSamples/checksumPieces/len(record.Leads)))
	encoded := make([]byte, 0, 4*len(values))
	for index, lead := range record.Leads {
		hash.Write(binary.LittleEndian.AppendUint64(nil, uint64(lead.Samples)))
		stride := max(int64(len(values)), (lead.Samples-int64(len(values)))/(checksumPieces-1))
		for piece := int64(0); piece < checksumPieces && piece*stride < lead.Samples; piece++ {
			part := values[:min(int64(len(values)), lead.Samples-piece*stride)]
			if err := record.Read(index, piece*stride, part); err != nil {
				return "", err
			}
			encoded = encoded[:0]
			for _, value := range part {
				encoded = binary.LittleEndian.AppendUint32(encoded, thousandths(value))
			}
			hash.Write(encoded)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:16]), nil
}

// thousandths rounds off centre, because common gains put values exactly half
// way, where the last bit of a division would decide.
func thousandths(value float64) uint32 {
	if !(math.Abs(value) < 1e15) {
		return 1 << 31
	}
	return uint32(int64(math.Floor(float64(value*1000) + 0.4321)))
}
