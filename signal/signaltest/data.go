// Package signaltest finds the public recordings that tests read in place.
package signaltest

import (
	"os"
	"path/filepath"
	"testing"
)

// Data returns the path of a file or record, such as "mitdb/100", under the
// folder that ECGDESK_DATA names. Without that variable it skips the test. A
// folder that is named but not there fails it.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("ECGDESK_DATA")
	if root == "" {
		tb.Skip("ECGDESK_DATA is not set, so there are no real recordings to test on")
	}
	if _, err := os.Stat(root); err != nil {
		tb.Fatalf("ECGDESK_DATA: %v", err)
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
