// Package userdirtest keeps tests out of the real user's folders.
package userdirtest

import (
	"path/filepath"
	"testing"
)

// Isolate points the data, config and cache folders at an empty temporary one
// for the length of the test.
func Isolate(tb testing.TB) {
	tb.Helper()
	root := tb.TempDir()
	tb.Setenv("XDG_DATA_HOME", filepath.Join(root, "data"))
	tb.Setenv("XDG_CONFIG_HOME", filepath.Join(root, "config"))
	tb.Setenv("XDG_CACHE_HOME", filepath.Join(root, "cache"))
}
