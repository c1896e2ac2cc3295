package figure

import (
	"encoding/binary"
	"maps"
	"slices"
)

var bigEndian = binary.BigEndian

// subset returns the face as a TrueType file in which only the given letters
// have outlines. Glyphs keep their numbers, so the other tables stay valid.
func (f *face) subset(letters map[rune]bool) []byte {
	const (
		checksumInHead, locaFormatInHead = 8, 50
		postWithoutNames, postHeader     = 0x00030000, 32
	)
	tables := map[string][]byte{}
	for i := range int(bigEndian.Uint16(f.file[4:])) {
		entry := f.file[12+16*i:]
		switch tag := string(entry[:4]); tag {
		case "OS/2", "cmap", "cvt ", "fpgm", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "name", "post", "prep":
			tables[tag] = slices.Clone(f.file[bigEndian.Uint32(entry[8:]):][:bigEndian.Uint32(entry[12:])])
		}
	}
	outlines := splitOutlines(tables["glyf"], tables["loca"], bigEndian.Uint16(tables["head"][locaFormatInHead:]) == 1)
	kept := map[int]bool{0: true}
	for letter := range letters {
		keepGlyph(int(f.glyph(letter).index), outlines, kept)
	}
	glyf, loca := []byte(nil), make([]byte, 4)
	for index, outline := range outlines {
		if kept[index] {
			glyf = padded(append(glyf, outline...))
		}
		loca = bigEndian.AppendUint32(loca, uint32(len(glyf)))
	}
	tables["glyf"], tables["loca"], tables["post"] = glyf, loca, tables["post"][:postHeader]
	bigEndian.PutUint32(tables["post"], postWithoutNames)
	bigEndian.PutUint32(tables["head"][checksumInHead:], 0)
	bigEndian.PutUint16(tables["head"][locaFormatInHead:], 1)
	return joinTables(tables)
}

func splitOutlines(glyf, loca []byte, long bool) [][]byte {
	var outlines [][]byte
	for ; long && len(loca) >= 8; loca = loca[4:] {
		outlines = append(outlines, glyf[bigEndian.Uint32(loca):bigEndian.Uint32(loca[4:])])
	}
	for ; !long && len(loca) >= 4; loca = loca[2:] {
		outlines = append(outlines, glyf[2*int(bigEndian.Uint16(loca)):2*int(bigEndian.Uint16(loca[2:]))])
	}
	return outlines
}

// keepGlyph keeps a glyph and, if it is composite, its parts.
func keepGlyph(index int, outlines [][]byte, kept map[int]bool) {
	const header, moreParts = 10, 0x20
	kept[index] = true
	outline := outlines[index]
	if len(outline) == 0 || int16(bigEndian.Uint16(outline)) >= 0 {
		return
	}
	for at, flags := header, uint16(moreParts); flags&moreParts != 0; at += 6 {
		flags = bigEndian.Uint16(outline[at:])
		keepGlyph(int(bigEndian.Uint16(outline[at+2:])), outlines, kept)
		// Long offsets and the three kinds of scale each add some bytes.
		for flag, bytes := range map[uint16]int{0x01: 2, 0x08: 2, 0x40: 4, 0x80: 8} {
			if flags&flag != 0 {
				at += bytes
			}
		}
	}
}

// joinTables takes 8 to 15 tables, which fixes the header's search range.
func joinTables(tables map[string][]byte) []byte {
	var file, body []byte
	for _, field := range []int{1, 0, len(tables), 128, 3, 16*len(tables) - 128} {
		file = bigEndian.AppendUint16(file, uint16(field))
	}
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		table, checksum := padded(tables[tag]), uint32(0)
		for word := range slices.Chunk(table, 4) {
			checksum += bigEndian.Uint32(word)
		}
		file = append(file, tag...)
		for _, field := range []uint32{checksum, uint32(12 + 16*len(tables) + len(body)), uint32(len(tables[tag]))} {
			file = bigEndian.AppendUint32(file, field)
		}
		body = append(body, table...)
	}
	return append(file, body...)
}

func padded(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }
