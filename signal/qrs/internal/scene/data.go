package scene

import (
	"path/filepath"
	"strings"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

// trainingNames are DS1 of de Chazal et al. (2004) and two paced records.
const trainingNames = `101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230 102 107`

// Open returns a maker of scenes from the training records of mitdb, all of
// svdb, and the noise records bw and ma of nstdb, under one folder.
func Open(folder string) (Maker, error) {
	var maker Maker
	paths, err := formats.List(filepath.Join(folder, "svdb"))
	if err != nil {
		return Maker{}, err
	}
	for name := range strings.FieldsSeq(trainingNames) {
		paths = append(paths, filepath.Join(folder, "mitdb", name))
	}
	for _, path := range paths {
		record, err := OpenLabelled(path)
		if err != nil {
			return Maker{}, err
		}
		maker.add(record)
	}
	if maker.Wander, err = readNoise(filepath.Join(folder, "nstdb", "bw")); err != nil {
		return Maker{}, err
	}
	maker.Muscle, err = readNoise(filepath.Join(folder, "nstdb", "ma"))
	return maker, err
}

// OpenLabelled returns a record with its reference labels in Marks.
func OpenLabelled(path string) (*signal.Record, error) {
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return nil, err
	}
	reference, err := formats.ReadAnnotations(record, "atr")
	if err != nil {
		record.Close()
		return nil, err
	}
	record.Marks = reference.Marks
	return record, nil
}

func readNoise(path string) ([][]float64, error) {
	record, err := formats.Open(path, formats.Options{})
	if err != nil {
		return nil, err
	}
	defer record.Close()
	whole, err := Cut(record, []int{0, 1}, signal.Span{End: record.Length})
	if err != nil {
		return nil, err
	}
	return whole.Leads, nil
}
