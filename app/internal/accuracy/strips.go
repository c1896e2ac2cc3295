package accuracy

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecgdesk/app/internal/analysis"
	"ecgdesk/signal"
	"ecgdesk/signal/chunk"
	"ecgdesk/signal/formats"
)

// stripKind is a diagnosis, by its Chapman (SNOMED) and PTB-XL codes.
type stripKind struct {
	name  string
	codes []string
}

// A strip is of the first kind whose code it has, or else of the last.
var stripKinds = []stripKind{
	{"Paced", []string{"'PACE'"}},
	{"Ventricular premature beats", []string{"17338001", "11157007", "75532003", "251180001", "'PVC'"}},
	{"Atrial premature beats", []string{"284470004", "251173003", "'PAC'"}},
	{"Atrial fibrillation or flutter", []string{"164889003", "164890007", "'AFIB'", "'AFLT'"}},
	{"Bundle branch block", []string{"164909002", "59118001", "'CLBBB'", "'CRBBB'"}},
	{"Any other", nil},
}

// stripCounts holds the number of strips, and of those with a beat of each class.
type stripCounts struct {
	strips int
	with   [signal.ClassCount]int
}

// strips checks ten-second, twelve-lead recordings from two other makes of
// recorder. They have diagnoses but no beat labels, so it counts whole strips.
func (b *bench) strips() error {
	counts, err := b.countStrips()
	if err != nil {
		return err
	}
	b.table("Ten-second strips of PTB-XL and Chapman", "Diagnosis", "Strips", "With a V label", "With an S label", "With a Q label")
	for i, kind := range stripKinds {
		c := counts[i]
		b.row(kind.name, fmt.Sprint(c.strips), fmt.Sprint(c.with[signal.V]), fmt.Sprint(c.with[signal.S]), fmt.Sprint(c.with[signal.Q]))
	}
	return nil
}

func (b *bench) countStrips() ([]stripCounts, error) {
	table, err := os.ReadFile(filepath.Join(b.data, "ptbxl", "labels.csv"))
	if err != nil {
		return nil, err
	}
	rows := map[string]string{}
	for line := range strings.Lines(string(table)) {
		name, rest, _ := strings.Cut(line, ",")
		rows[name] = rest
	}
	var paths []string
	for _, database := range []string{"ptbxl", "chapman"} {
		headers, err := filepath.Glob(filepath.Join(b.data, database, "*.hea"))
		if err != nil {
			return nil, err
		}
		paths = append(paths, headers...)
	}
	kinds, labels := make([]int, len(paths)), make([][signal.ClassCount]int, len(paths))
	err = chunk.Each(b.ctx, len(paths), nil, func(i int) error {
		record, err := formats.Open(paths[i], formats.Options{})
		if err != nil {
			return err
		}
		defer record.Close()
		result, err := analysis.Run(b.ctx, record, b.model, analysis.Options{}, nil)
		if err == nil {
			kinds[i], labels[i] = kindOf(rows[record.Name]+strings.Join(record.Comments, " ")), result.Counts()
		}
		return err
	})
	counts := make([]stripCounts, len(stripKinds))
	for i, kind := range kinds {
		counts[kind].strips++
		for class, count := range labels[i] {
			counts[kind].with[class] += min(1, count)
		}
	}
	return counts, err
}

func kindOf(diagnoses string) int {
	return slices.IndexFunc(stripKinds, func(kind stripKind) bool {
		return kind.codes == nil || slices.ContainsFunc(kind.codes, func(code string) bool { return strings.Contains(diagnoses, code) })
	})
}
