package table

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

var missing = math.NaN()

func write(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, content string) *Table {
	t.Helper()
	table, err := ReadLabelled(write(t, content))
	if err != nil {
		t.Fatalf("%q: %v", shorten(content), err)
	}
	return table
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func refused(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), "t.csv") {
		t.Errorf("the error is %v, want the file and %q", err, cause)
	}
}

func TestEveryWayOfWritingATableReadsAlike(t *testing.T) {
	const clean = "rate,qrs,class\n61.5,?,10\n72,88,2\n?,90.25,10\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	checksum := read(t, clean).Checksum
	for name, content := range map[string]string{
		"clean":         clean,
		"no header":     "61.5,?,10\n72,88,2\n?,90.25,10",
		"NaN and empty": "61.5,NaN,10\r\n72,88,2\r\n,90.25,10\r\n",
		"semicolons":    "Export\n\nrate;qrs;class\n61,5;;10\n72;88;2\nnan;90,25;10\n",
		"dashes":        "rate,qrs,class\n-,–,\n61.5,?,10\n72,88,2\n?,90.25,10\n",
		"a rule":        "rate,qrs,class\n==============\n61.5,?,10\n72,88,2\n?,90.25,10\n",
		"units row":     "rate,qrs,class\nbpm,ms,\n61.5,?,10\n72,88,2\n?,90.25,10\n",
		"UTF-16":        wide,
		"class first":   "Diagnosis\trate\tqrs\n10.0\t61.5\t?\n2.0\t72\t88\n10.0\t?\t90.25\n",
		"record names":  "record,rate,qrs,kind\n100,61.5,?,10\n101,72,88,2\n102,?,90.25,10\n",
		"pandas index":  ",rate,qrs,class\n0,61.5,,10\n1,72,88,2\n2,,90.25,10\n",
	} {
		table := read(t, content)
		same(t, name, table.Rows, [][]float64{{61.5, missing}, {72, 88}, {missing, 90.25}})
		same(t, name, table.Labels, []int{1, 0, 1})
		same(t, name, table.Classes, []string{"2", "10"})
		same(t, name, table.Checksum, checksum)
	}
}

func TestAHeaderOfNumbersIsNoPatient(t *testing.T) {
	const rows = "5,6,7,8,1\n9,9,9,9,2\n"
	for _, content := range []string{"0,1,2,3,4\n" + rows, "1,2,3,4,class\n" + rows, ",0,1,2,3,4\n0,5,6,7,8,1\n1,9,9,9,9,2\n"} {
		same(t, content, read(t, content).Rows, [][]float64{{5, 6, 7, 8}, {9, 9, 9, 9}})
	}
}

func TestWordsAreClassesFlagsAndCategories(t *testing.T) {
	table := read(t, "id,sex,ward,rate,class\na,M,East,60,Normal\nb,female,west,70,AF\nc,?,east,80,normal \n")
	same(t, "columns", table.Columns, []Column{{"sex", true, nil}, {"ward", true, []string{"East", "west"}}, {"rate", false, nil}})
	same(t, "rows", table.Rows, [][]float64{{0, 0, 60}, {1, 1, 70}, {missing, 0, 80}})
	same(t, "classes", table.Classes, []string{"AF", "Normal"})
	same(t, "labels", table.Labels, []int{1, 0, 1})
	same(t, "names", table.Names, []string{"a", "b", "c"})
}

func TestSpellingsOfAClassAreOneClassAndALoneOneIsDoubted(t *testing.T) {
	table := read(t, "rate,class\n50,sévère\n51,SE\u0301VE\u0300RE.\n52,normal\n53,normal\n54,nromal\n")
	same(t, "examples", table.Examples(), []int{2, 1, 2})
	if len(table.Warnings) != 1 || !strings.Contains(table.Warnings[0], "nromal") {
		t.Errorf("the warnings are %q", table.Warnings)
	}
}

func TestASecondClassColumnIsDoubted(t *testing.T) {
	table := read(t, "rate,Diagnosis,class\n50,slow,1\n51,slow,1\n110,fast,2\n111,fast,2\n")
	if len(table.Warnings) != 1 || !strings.Contains(table.Warnings[0], `"Diagnosis" is learned from`) {
		t.Errorf("the warnings are %q", table.Warnings)
	}
}

func TestFaultsAreNamedByRowAndColumn(t *testing.T) {
	for content, cause := range map[string]string{
		"a,b,class\n":                          "no rows",
		"age,heart_rate\n50,60\n51,70\n":       "add a column headed class",
		"1\n2\n":                               "at least one column",
		"a,b,class\n1,2,1\n\n3,4\n":            "row 4, column 3 (class): the row has 2 columns",
		"1,2,3,1\n1,2,1\n3,4,2\n":              "row 1, column 4",
		"a,b,class\n1,2,1\n3,4O,2\n":           `row 3, column 2 (b): "4O" is not a number`,
		"a,b,class\n1,80 ms,1\n3,90 ms,2\n":    "row 2, column 2",
		"a,b,class\n1,2,1\n3,1e300,2\n":        "row 3, column 2",
		"a,b,class\n1,2,1\n3,4,?\n":            "row 3, column 3 (class): the class is missing",
		"1,2,1\n3,4,0.5\n":                     "row 2, column 3",
		"1,2,1\n3,4,1\n":                       "at least two classes",
		"a,A,class\n1,2,1\n3,4,2\n":            "columns 1 and 2",
		strings.Repeat("1,", maxColumns) + "1": "limit",
	} {
		_, err := ReadLabelled(write(t, content))
		refused(t, err, cause)
	}
}

// standardCells returns a header and two rows, in which a number is its column's.
func standardCells() [][]string {
	cells := make([][]string, 3)
	for i, column := range standardColumns() {
		value := fmt.Sprint(i+1, ".5")
		if column.Nominal {
			value = "1"
		}
		cells[0], cells[1], cells[2] = append(cells[0], column.Name), append(cells[1], value), append(cells[2], value)
	}
	cells[0], cells[1], cells[2] = append(cells[0], "class"), append(cells[1], "1"), append(cells[2], "2")
	return cells
}

// join writes rows, each after a change.
func join(rows [][]string, change func(row []string) []string) string {
	var content strings.Builder
	for _, row := range rows {
		fmt.Fprintln(&content, strings.Join(change(slices.Clone(row)), ","))
	}
	return content.String()
}

func unchanged(row []string) []string { return row }
func reversed(row []string) []string  { slices.Reverse(row); return row }

func TestTheStandardColumnsAreKnownByNameOrPlace(t *testing.T) {
	cells := standardCells()
	want := read(t, join(cells[1:], unchanged))
	same(t, "columns", want.Columns, standardColumns())
	foreign := slices.Clone(cells)
	foreign[0] = slices.Clone(cells[0])
	for i := range StandardColumns {
		foreign[0][i] = fmt.Sprint("attribute ", i)
	}
	for _, content := range []string{join(cells, unchanged), strings.ToUpper(join(cells, reversed)), join(foreign, unchanged)} {
		got := read(t, content)
		same(t, "columns", got.Columns, want.Columns)
		same(t, "rows", got.Rows, want.Rows)
	}
	_, err := ReadLabelled(write(t, join(cells[1:], func(row []string) []string { return slices.Insert(row[1:], 200, "7") })))
	refused(t, err, "row 1, column 2: \"3.5\" should be 0 or 1")
	if short := read(t, join(cells, func(row []string) []string { return row[1:] })); !strings.Contains(strings.Join(short.Warnings, " "), "278 measurements") {
		t.Errorf("a table that is one column short gave the warnings %q", short.Warnings)
	}
}

func TestRowsToClassifyTakeTheModelsColumns(t *testing.T) {
	cells := standardCells()
	model := &Model{Columns: append(standardColumns(), Column{Name: "extra"})}
	want := slices.Concat(read(t, join(cells, unchanged)).Rows[0], []float64{missing})
	noClass := func(row []string) []string { return row[:StandardColumns] }
	for _, content := range []string{join(cells, unchanged), join(cells, reversed), join(cells, noClass), join(cells[1:2], noClass), join(cells[1:], unchanged)} {
		table, err := model.ReadRows(write(t, content))
		if err != nil {
			t.Fatal(err)
		}
		same(t, "row", table.Rows[0], want)
	}
	for content, cause := range map[string]string{
		join(cells[1:], func(row []string) []string { return row[:100] }):                  "row 1, column 101: the table has 100 columns",
		join(cells[1:], func(row []string) []string { return append(row, "1", "2", "3") }): "row 1, column 280",
		join(cells[1:], func(row []string) []string { return row[1:] }):                    "row 1, column 2",
		join(cells, func(row []string) []string { return slices.Delete(row, 14, 15) }):     "column 15 of the model",
	} {
		_, err := model.ReadRows(write(t, content))
		refused(t, err, cause)
	}
}

func TestRowsForAModelOfOwnColumns(t *testing.T) {
	model := &Model{Columns: read(t, "rate,ward,class\n60,east,1\n70,west,2\n").Columns}
	for _, content := range []string{"WARD,note,Rate\nWest,x,65\n", "65,west\n", "65,west,2\n"} {
		table, err := model.ReadRows(write(t, content))
		if err != nil {
			t.Fatal(err)
		}
		same(t, content, table.Rows, [][]float64{{65, 1}})
	}
	for content, cause := range map[string]string{"weight,ward\n65,west\n": `no column "rate"`, "rate,ward\n65,north\n": "row 2, column 2", "65,west,2.5\n": "row 1, column 3"} {
		_, err := model.ReadRows(write(t, content))
		refused(t, err, cause)
	}
}

func TestAnyTableOfNumbersSurvivesItsFile(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		columns, separator := rapid.IntRange(2, 6).Draw(r, "columns"), rapid.SampledFrom([]string{",", ";", "\t"}).Draw(r, "separator")
		value := rapid.OneOf(rapid.Just(missing), rapid.Map(rapid.IntRange(-9999, 9999), func(i int) float64 { return float64(i) / 100 }))
		rows := rapid.SliceOfN(rapid.SliceOfN(value, columns, columns), 2, 8).Draw(r, "rows")
		var content strings.Builder
		for i, row := range rows {
			for _, value := range row {
				cell := fmt.Sprint(value)
				if math.IsNaN(value) {
					cell = rapid.SampledFrom([]string{"?", "NaN", ""}).Draw(r, "missing")
				}
				content.WriteString(cell + separator)
			}
			fmt.Fprintln(&content, 5+i%2)
		}
		table, err := ReadLabelled(write(t, content.String()))
		if err != nil || !cmp.Equal(table.Rows, rows, cmpopts.EquateNaNs()) {
			r.Fatalf("%q reads as %v, %v", content.String(), table, err)
		}
	})
}

func TestALegacyCodePageIsNotGuessedSilently(t *testing.T) {
	const rows = "rate,class\n60,normal\n61,normal\n90,Isch%smie\n91,Isch%[1]smie\n"
	legacy := read(t, fmt.Sprintf(rows, "\xe4"))
	same(t, "classes", legacy.Classes, []string{"Ischämie", "normal"})
	if len(legacy.Warnings) != 1 || !strings.Contains(legacy.Warnings[0], "line 4 is not UTF-8") {
		t.Errorf("the warnings are %q", legacy.Warnings)
	}
	same(t, "warnings of UTF-8", read(t, fmt.Sprintf(rows, "ä")).Warnings, nil)
}
