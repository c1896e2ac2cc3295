package models

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func packed(t *testing.T, text string) []byte {
	t.Helper()
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	if _, err := writer.Write([]byte(text)); err != nil || writer.Close() != nil {
		t.Fatal("cannot pack", err)
	}
	return buffer.Bytes()
}

// versionOne must open for ever.
const versionOne = `{"format":"ecgdesk-model","version":1,"method":"m","parameters":{"C":"1"},"classes":["N","V"],` +
	`"training":[{"name":"101","checksum":"ab"}],"learned":[1.5]}`

func TestVersionOneOpensAndRoundTrips(t *testing.T) {
	want := File{"m", map[string]string{"C": "1"}, []string{"N", "V"}, []TrainingItem{{"101", "ab"}}, []byte("[1.5]")}
	var written bytes.Buffer
	if err := want.Write(&written); err != nil {
		t.Fatal(err)
	}
	for _, stored := range [][]byte{packed(t, versionOne), written.Bytes()} {
		got, err := ReadFile(bytes.NewReader(stored))
		if diff := cmp.Diff(want, got); err != nil || diff != "" || !got.TrainedOn("ab") || got.TrainedOn("cd") {
			t.Error(err, diff)
		}
	}
}

func TestBadModelFilesAreRefused(t *testing.T) {
	for cause, stored := range map[string][]byte{
		"not an ECG Desk model": []byte("100 2 360 650000\n"),
		"ECG Desk model file":   packed(t, `{"version":1}`),
		"newer ECG Desk":        packed(t, `{"format":"ecgdesk-model","version":2,"classes":7}`),
		"is damaged":            packed(t, `{"format":"ecgdesk-model","version":1,"classes":7}`),
	} {
		if _, err := ReadFile(bytes.NewReader(stored)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	whole := packed(t, versionOne)
	for size := range whole {
		if _, err := ReadFile(bytes.NewReader(whole[:size])); err == nil {
			t.Errorf("a file cut at %d was accepted", size)
		}
	}
}
