// Package corpus reads the public data that the built-in twelve-lead models
// learn from, trains them, and cross-validates them.
package corpus

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ecgdesk/app/internal/diagnosis"
	"ecgdesk/app/internal/recording"
	"ecgdesk/app/internal/table"
	"ecgdesk/features/twelvelead"
	"ecgdesk/models"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// Case is one patient's measurements and true diagnoses.
type Case struct {
	models.TrainingItem
	// ECG is as a user gets it, from the record's own files. It is nil for a row
	// of the UCI table.
	ECG *twelvelead.ECG
	// Row also has the age and sex that a database keeps in a list of its own.
	Row     []float64
	Classes []twelvelead.Class
}

// Corpus is the measured records of PTB-XL and Chapman-Shaoxing, and the UCI table.
type Corpus struct {
	Records, Rows []Case
}

// Read measures the folders ptbxl and chapman, and reads uci.
func Read(ctx context.Context, folder string) (*Corpus, error) {
	sources, err := ptbxlSources(filepath.Join(folder, "ptbxl"))
	if err != nil {
		return nil, err
	}
	headers, _ := filepath.Glob(filepath.Join(folder, "chapman", "*.hea"))
	if len(headers) == 0 {
		return nil, fmt.Errorf("%s holds no records; fetch Chapman-Shaoxing into it", filepath.Join(folder, "chapman"))
	}
	for _, path := range headers {
		sources = append(sources, source{path: path})
	}
	c := &Corpus{Records: make([]Case, len(sources))}
	err = chunk.Each(ctx, len(sources), nil, func(i int) (err error) {
		c.Records[i], err = sources[i].measure(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	c.Rows, err = tableCases(filepath.Join(folder, "uci", "arrhythmia.data"))
	return c, err
}

func tableCases(path string) ([]Case, error) {
	uci, err := table.ReadLabelled(path)
	if err != nil {
		return nil, err
	}
	cases := make([]Case, len(uci.Rows))
	for i, row := range uci.Rows {
		class, err := strconv.Atoi(uci.Classes[uci.Labels[i]])
		if err != nil {
			return nil, fmt.Errorf("%s is not the UCI table: %w", path, err)
		}
		cases[i] = Case{
			TrainingItem: models.TrainingItem{Name: "uci/" + filepath.Base(path), Checksum: uci.Checksum},
			Row:          twelvelead.Extend(row), Classes: []twelvelead.Class{twelvelead.Class(class)},
		}
	}
	return cases, nil
}

// source is a record, with what its database lists about it elsewhere.
type source struct {
	path    string
	patient twelvelead.Patient
	classes []twelvelead.Class
}

func (s source) measure(ctx context.Context) (Case, error) {
	record, err := formats.Open(s.path, formats.Options{})
	if err != nil {
		return Case{}, err
	}
	defer record.Close()
	c := Case{Classes: s.classes}
	if c.Classes == nil {
		c.Classes = chapmanClasses(record)
	}
	c.Name = filepath.Base(filepath.Dir(s.path)) + "/" + record.Name
	if c.Checksum, err = recording.Checksum(record); err != nil {
		return Case{}, err
	}
	if c.ECG, err = (diagnosis.Corrections{}).Measure(ctx, record); err != nil {
		return Case{}, err
	}
	listed, err := diagnosis.Corrections{Patient: s.patient}.Apply(c.ECG)
	if err != nil {
		return Case{}, err
	}
	c.Row = listed.Row()
	return c, nil
}

// codes gives each class's statements in PTB-XL, and its SNOMED codes in
// Chapman-Shaoxing. A statement that ends in * stands for all that start so.
var codes = map[twelvelead.Class]string{
	twelvelead.Ischaemia:                     "ISC* INJ* NDT NST_ STD_ 164934002 429622005 428750005",
	twelvelead.OldAnteriorInfarction:         "AMI ASMI ALMI",
	twelvelead.OldInferiorInfarction:         "IMI ILMI IPMI IPLMI",
	twelvelead.SinusTachycardia:              "STACH 427084000",
	twelvelead.SinusBradycardia:              "SBRAD 426177001",
	twelvelead.VentricularPrematureBeat:      "PVC 17338001",
	twelvelead.SupraventricularPrematureBeat: "PAC 284470004",
	twelvelead.LeftBundleBranchBlock:         "CLBBB ILBBB 164909002",
	twelvelead.RightBundleBranchBlock:        "CRBBB IRBBB 59118001",
	twelvelead.FirstDegreeBlock:              "1AVB 270492004",
	twelvelead.SecondDegreeBlock:             "2AVB 195042002",
	twelvelead.ThirdDegreeBlock:              "3AVB 27885002",
	twelvelead.LeftVentricularHypertrophy:    "LVH 164873001 55827005",
	twelvelead.AtrialFibrillation:            "AFIB AFLT 164889003 164890007",
}

// classesOf maps a record's codes. With none that maps, it is normal or other.
func classesOf(given []string, normal bool) []twelvelead.Class {
	var classes []twelvelead.Class
	for class := twelvelead.Normal; class <= twelvelead.Other; class++ {
		for pattern := range strings.FieldsSeq(codes[class]) {
			prefix, open := strings.CutSuffix(pattern, "*")
			if slices.ContainsFunc(given, func(code string) bool { return code == pattern || open && strings.HasPrefix(code, prefix) }) {
				classes = append(classes, class)
				break
			}
		}
	}
	switch {
	case classes != nil:
		return classes
	case normal:
		return []twelvelead.Class{twelvelead.Normal}
	}
	return []twelvelead.Class{twelvelead.Other}
}

func chapmanClasses(record *signal.Record) []twelvelead.Class {
	const sinusRhythm = "426783006"
	var given []string
	for _, comment := range record.Comments {
		if _, list, found := strings.Cut(comment, "Dx:"); found {
			given = strings.Split(strings.TrimSpace(list), ",")
		}
	}
	return classesOf(given, slices.Equal(given, []string{sinusRhythm}))
}

var statement = regexp.MustCompile(`'([^']+)'`)

func ptbxlSources(folder string) ([]source, error) {
	path := filepath.Join(folder, "labels.csv")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) == 0 || strings.Join(rows[0], ",") != "record,age,sex,height,weight,scp_codes" {
		return nil, fmt.Errorf("%s must have the columns record, age, sex, height, weight and scp_codes", path)
	}
	var sources []source
	for _, row := range rows[1:] {
		var given []string
		for _, match := range statement.FindAllStringSubmatch(row[5], -1) {
			given = append(given, match[1])
		}
		s := source{path: filepath.Join(folder, row[0]), classes: classesOf(given, slices.Contains(given, "NORM"))}
		// PTB-XL hides ages of 90 and more as 300. An empty cell stays unknown.
		age, _ := strconv.ParseFloat(row[1], 64)
		s.patient = twelvelead.Patient{Age: min(age, 90), Sex: map[string]twelvelead.Sex{"0": twelvelead.Male, "1": twelvelead.Female}[row[2]]}
		sources = append(sources, s)
	}
	return sources, nil
}
