package journal

import (
	"bytes"
	"reflect"
	"testing"
)

// Whatever is accepted must be a part of the file that reads the same alone,
// since later entries are added to just that part.
func FuzzParse(f *testing.F) {
	whole := appendLine(encodeHeader(header{Record: "r", Rate: 360}), []byte(`{"action":"start"}`))
	f.Add(whole)
	f.Add(whole[:len(whole)-3])
	f.Fuzz(func(t *testing.T, text []byte) {
		got, _ := parse(text)
		if got.sound == nil {
			return
		}
		if again, _ := parse(got.sound); !bytes.HasPrefix(text, got.sound) || !reflect.DeepEqual(again, got) {
			t.Errorf("%q reads as %+v, and its sound part as %+v", text, got, again)
		}
	})
}
