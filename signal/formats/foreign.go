package formats

import (
	"bytes"
	"fmt"
	"regexp"

	"ecgdesk/signal/internal/infile"
)

const (
	notRead   = ", which is not read; export the recording as EDF, ISHNE, WFDB or CSV"
	noSamples = ", which holds no samples; export the recording itself as EDF, ISHNE, WFDB or CSV"
	packedUp  = ", not a recording; unpack it and open the file inside"
)

// signatures are the bytes by which formats that are not read can be named.
var signatures = []struct {
	offset      int
	magic, name string
}{
	{16, "SCPECG", "an SCP-ECG file" + notRead},
	{128, "DICM", "a DICOM file" + notRead},
	{0, "%PDF-", "a PDF document" + noSamples},
	{0, "\x89PNG", "a PNG picture" + noSamples},
	{0, "\xFF\xD8\xFF", "a JPEG picture" + noSamples},
	{0, "GIF87a", "a GIF picture" + noSamples},
	{0, "GIF89a", "a GIF picture" + noSamples},
	{0, "II*\x00", "a TIFF picture" + noSamples},
	{0, "MM\x00*", "a TIFF picture" + noSamples},
	{8, "WEBPVP8", "a WebP picture" + noSamples},
	{4, "ftyphei", "a HEIC picture" + noSamples},
	{8, "WAVEfmt", "a WAV sound file" + notRead},
	{0, "MATLAB ", "a MATLAB file" + notRead},
	{0, "\x89HDF", "an HDF5 file" + notRead},
	{0, "\x93NUMPY", "a NumPy array" + notRead},
	{0, "GDF 1", "a GDF file" + notRead},
	{0, "GDF 2", "a GDF file" + notRead},
	{0, "@ MFR ", "an MFER file" + notRead},
	{0, "ANN  1.0", "an ISHNE annotation file, which is not read; open the .ecg file beside it"},
	{0, "\xD0\xCF\x11\xE0", "an Excel or Word file, which is not read; save the sheet as CSV"},
	{0, "\x1F\x8B\x08", "a gzip archive" + packedUp},
	{0, "7z\xBC\xAF", "a 7-Zip archive" + packedUp},
	{0, "Rar!\x1A", "a RAR archive" + packedUp},
	{257, "ustar", "a tar archive" + packedUp},
	{0, "version https://git-lfs", "a Git LFS pointer, not the file itself; run git lfs pull"},
}

var (
	markupStart = regexp.MustCompile(`^\s*<[?!]?[A-Za-z-][^>]*(>\s*<|\?>|xmlns)`)
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)
	markups     = []struct{ word, name string }{
		{"annotatedecg", "an HL7 aECG file" + notRead},
		{"restingecgdata", "a Philips XML file" + notRead},
		{"<restingecg", "a GE MUSE XML file" + notRead},
		{"<healthdata", "an Apple Health export, which holds no samples; open a CSV file in its electrocardiograms folder"},
		{"<svg", "an SVG picture" + noSamples},
		{"html", "a web page, not the recording; download the file itself"},
		{"", "an XML file" + notRead},
	}
)

// foreignFormat returns the end of the sentence "FILE is ..." for a known
// format that is not read, and otherwise "".
func foreignFormat(head []byte) string {
	for _, s := range signatures {
		if len(head) >= s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.name
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		if bytes.Contains(head, []byte("[Content_Types].xml")) || bytes.Contains(head, []byte("xl/")) || bytes.Contains(head, []byte("opendocument")) {
			return "an Excel workbook or other office document, which is not read; save the sheet as CSV"
		}
		return "a ZIP archive" + packedUp
	case len(head) > 14 && string(head[:2]) == "BM" && string(head[6:10]) == "\x00\x00\x00\x00":
		return "a BMP picture" + noSamples
	}
	text := bytes.ToLower(infile.Decode(head))
	if jsonStart.Match(text) {
		return "a JSON file" + notRead
	}
	for _, m := range markups {
		if markupStart.Match(text) && bytes.Contains(text, []byte(m.word)) {
			return m.name
		}
	}
	return ""
}

// unknownFormat refuses a binary file without a known signature.
func unknownFormat(path string) error {
	switch ext := infile.Ext(path); {
	case ext == ".scp":
		return fmt.Errorf("%s is an SCP-ECG file%s", path, notRead)
	case ext == ".dcm":
		return fmt.Errorf("%s is a DICOM file%s", path, notRead)
	case isSignalFile(path), ext == ".atr":
		return fmt.Errorf("%s has no WFDB header to say what it holds; put %s.hea in the same folder", path, infile.Stem(path))
	default:
		return fmt.Errorf("%s is not in a known format; export the recording as EDF, ISHNE, WFDB or CSV", path)
	}
}
