package formats_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecgdesk/signal/formats"
	"ecgdesk/signal/internal/filetest"
)

const (
	header    = "r 1 500 2\nr.dat 16 200 16 0 200 100 0 II\n"
	samples   = "\xC8\x00\x9C\xFF"
	oneBeat   = "\x01\x04\x00\x00"
	textTable = "seconds,II (mV)\n0,1\n0.002,-0.5\n"
)

func TestARecordIsFoundByAnyOfItsNames(t *testing.T) {
	folder := filetest.Files{
		"r.hea": header, "r.dat": samples, "r.atr": oneBeat, "r/notes.txt": "", "cd/R.HEA": header, "cd/R.DAT": samples,
		"renamed/Müller 1.5.hea": header, "renamed/r.dat": samples, "walk.CSV": textTable, "walk.2": textTable,
	}.Write(t)
	for _, name := range []string{"r", "r.hea", "r.dat", "r.atr", "cd/r", "cd/R.DAT", "renamed/Müller 1.5", "renamed/r.dat", "walk", "walk.csv", "walk.2"} {
		t.Run(name, func(t *testing.T) {
			record := open(t, filepath.Join(folder, name), formats.Options{})
			filetest.WantLead(t, record, 0, 1, -0.5)
			filetest.WantWarning(t, record.Warnings)
		})
	}
	for _, name := range []string{"absent", "r.edf", "absent/r"} {
		if _, err := formats.Open(filepath.Join(folder, name), formats.Options{}); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOptionsFillOnlyWhatABinaryFileLeavesOut(t *testing.T) {
	folder := filetest.Files{"r.hea": header, "bare.hea": "r 1\nr.dat 16 200\n", "r.dat": samples, "bare.atr": oneBeat}.Write(t)
	stated := open(t, filepath.Join(folder, "r"), formats.Options{Rate: 100})
	filetest.WantWarning(t, stated.Warnings, "100 Hz", "not used")
	bare := open(t, filepath.Join(folder, "bare"), formats.Options{Rate: 1000})
	if set, _ := formats.ReadAnnotations(bare, "atr"); stated.Rate != 500 || bare.Rate != 1000 || set.Marks[0].Sample != 1 {
		t.Errorf("rates %g and %g, marks %v", stated.Rate, bare.Rate, set.Marks)
	}
}

func TestForeignFormatsAreNamedWhateverTheExtension(t *testing.T) {
	for name, content := range map[string]string{
		"SCP-ECG":     strings.Repeat("\x01", 16) + "SCPECG",
		"DICOM":       strings.Repeat("\x00", 128) + "DICM",
		"HL7 aECG":    "\uFEFF<?xml version=\"1.0\"?>\n<AnnotatedECG xmlns=\"urn:hl7-org:v3\">",
		"PDF":         "%PDF-1.7\n1 0 obj\n",
		"PNG picture": "\x89PNG\r\n\x1a\n",
		"JPEG":        "\xFF\xD8\xFF\xE0",
		"Excel":       "PK\x03\x04[Content_Types].xml",
		"web page":    "<!DOCTYPE html>\n<html>",
		"is empty":    "",
	} {
		for _, file := range []string{"f.hea", "f.edf", "f.csv", "f.ecg", "f"} {
			_, err := formats.Open(filetest.One(t, file, content), formats.Options{})
			filetest.WantError(t, err, file, name)
		}
	}
	_, err := formats.Open(filetest.One(t, "f.dat", samples+"\x01"), formats.Options{})
	filetest.WantError(t, err, "f.hea")
}

func TestListHoldsRecordsOnly(t *testing.T) {
	folder := filetest.Files{
		"r.hea": header, "r.dat": samples, "._r.hea": "\x00", "broken.edf": "?", "walk.csv": textTable, "bare.txt": "1\n2\n5\n",
		"long.hea": "long/1 1 500\npart 2\n", "part.hea": header, "sub.hea/x": "",
		"labels.csv": "sample,symbol\n1,N\n2,V\n", "patients.csv": "record,age\nr,70\nwalk,50\n", "README.txt": "Read me.\n",
		"damaged.csv": textTable + "0.004,O.5\n0.006,1\n", "steps.txt": "1\nRecord.\n2\nReview.\n3\n",
	}.Write(t)
	paths, err := formats.List(folder)
	for i := range paths {
		paths[i] = filepath.Base(paths[i])
	}
	if want := []string{"bare.txt", "broken.edf", "damaged.csv", "long.hea", "r.hea", "walk.csv"}; err != nil || !slices.Equal(paths, want) {
		t.Errorf("%q, %v", paths, err)
	}
}

func TestAnnotatorsAreTheLabelFilesBesideARecord(t *testing.T) {
	folder := filetest.Files{
		"r.hea": header, "r.dat": samples, "R.ATR": oneBeat, "r.anI": "", "r.csv": "sample,symbol\n1,N\n", "r.paced": strings.Repeat("11", 3000) + "\x00\x00",
		"r.txt": "Notes.\n", "r.pdf": "%PDF-1.4", "r2.atr": oneBeat, "r.late": "\xFF\x07\xFF\xF8\x00\x00",
	}.Write(t)
	record := open(t, filepath.Join(folder, "r"), formats.Options{})
	if got := formats.Annotators(record); !slices.Equal(got, []string{"anI", "atr", "csv", "late", "paced"}) {
		t.Errorf("%q", got)
	}
	for _, annotator := range []string{"atr", "csv", "R.ATR", filepath.Join(folder, "r2.atr")} {
		if set, err := formats.ReadAnnotations(record, annotator); err != nil || len(set.Marks) != 1 || set.Marks[0].Sample != 1 {
			t.Errorf("%s: %+v, %v", annotator, set, err)
		}
	}
	late, err := formats.ReadAnnotations(record, "late")
	if filetest.WantWarning(t, late.Warnings, "outside"); err != nil || late.Marks[0].Channel != 255 {
		t.Error(late, err)
	}
	for _, annotator := range []string{"hea", "dat", "pdf", "txt"} {
		_, err := formats.ReadAnnotations(record, annotator)
		filetest.WantError(t, err, "r."+annotator, "not an annotation file")
	}
}
