package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"ecgdesk/models"
)

// slowAndFast has two classes that only the second of three columns tells apart.
func slowAndFast(t *testing.T) *Table {
	random, content := rand.New(rand.NewPCG(1, 1)), "noise,rate,flag,class\n"
	for i := range 40 {
		content += fmt.Sprintf("%.2f,%d,%d,%s\n", random.Float64(), 41+i/2+60*(i%2), random.IntN(2), []string{"slow", "fast"}[i%2])
	}
	return read(t, content)
}

func train(t *testing.T, method Method, table *Table) *Model {
	t.Helper()
	model, err := method.Train(t.Context(), table, nil)
	if err != nil {
		t.Fatalf("%s: %v", method.Name, err)
	}
	return model
}

func TestEveryMethodTrainsStoresAndExplains(t *testing.T) {
	table, methods := slowAndFast(t), Methods()
	for i, reducer := range Reducers() {
		method := methods[len(methods)-1-i]
		method.Reducer = &reducer
		methods = append(methods, method)
	}
	for _, method := range methods {
		var stored bytes.Buffer
		if err := train(t, method, table).File.Write(&stored); err != nil {
			t.Fatal(err)
		}
		file, err := models.ReadFile(&stored)
		if err != nil {
			t.Fatal(err)
		}
		model, err := Load(file)
		if err != nil {
			t.Fatalf("%s: %v", method.Name, err)
		}
		row := []float64{missing, 50, 1}
		if best := floats.MaxIdx(model.Scores(row)); file.Classes[best] != "slow" || floats.MaxIdx(model.Evidence(row, best)) != 1 {
			t.Errorf("%s calls a rate of 50 %s, on the evidence %v", method.Name, file.Classes[best], model.Evidence(row, best))
		}
		same(t, "usual rates", model.Usual[1][1], Range{42, 58, true})
		if !file.TrainedOn(table.Checksum) {
			t.Errorf("%s does not know its training table", method.Name)
		}
	}
}

func TestADamagedModelIsRefused(t *testing.T) {
	method, _ := FindMethod("C45")
	good := train(t, method, slowAndFast(t)).File
	for name, damage := range map[string]func(*models.File, *learned){
		"no classifier":  func(_ *models.File, l *learned) { l.Classifier = nil },
		"another method": func(f *models.File, _ *learned) { f.Method = "forest" },
		"a column less":  func(_ *models.File, l *learned) { l.Columns = l.Columns[1:] },
		"a class more":   func(f *models.File, _ *learned) { f.Classes = []string{"a", "b", "c"} },
		"no reduction":   func(_ *models.File, l *learned) { l.Reduced = true },
		"no ranges":      func(_ *models.File, l *learned) { l.Usual[0] = nil },
	} {
		file, stored := good, learned{}
		if err := json.Unmarshal(file.Learned, &stored); err != nil {
			t.Fatal(err)
		}
		damage(&file, &stored)
		file.Learned, _ = json.Marshal(stored)
		if _, err := Load(file); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
	if _, err := Load(models.File{Method: "dwt-svm"}); err == nil || !strings.Contains(err.Error(), "does not classify measurements") {
		t.Errorf("a beat model gave %v", err)
	}
}

func TestSlowMethodsReportProgress(t *testing.T) {
	for _, name := range []string{"forest", "vfi5-ga", "table-svm", "table-mlp", "modular-mlp"} {
		method, _ := FindMethod(name)
		var told []float64
		_, err := method.Train(t.Context(), slowAndFast(t), func(done float64) { told = append(told, done) })
		if err != nil || len(told) < 10 || !slices.IsSorted(told) || told[0] > 0.1 || told[len(told)-1] != 1 {
			t.Errorf("%s reports %.2f (error %v)", name, told, err)
		}
	}
}
