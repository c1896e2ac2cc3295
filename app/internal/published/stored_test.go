package published

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"testing"

	"ecgdesk/assets"
	"ecgdesk/models"
)

// A change to how any learner names or orders its stored parts would fail here.
func TestBuiltInModelsAreWrittenAsTheyWereRead(t *testing.T) {
	read := 0
	for _, m := range Methods() {
		stored, err := assets.Model(m.Name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		file, err := models.ReadFile(stored)
		if err := errors.Join(err, stored.Close()); err != nil {
			t.Fatal(err)
		}
		labeller, err := m.Decode(file.Learned)
		if err != nil {
			t.Fatalf("%s: %v", m.Name, err)
		}
		if again, err := json.Marshal(labeller); err != nil || !bytes.Equal(again, file.Learned) {
			t.Errorf("%s is written differently (error %v)", m.Name, err)
		}
		read++
	}
	if read == 0 {
		t.Error("no built-in model was found")
	}
}
