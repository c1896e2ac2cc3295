// Package userdir finds the user's own folders. The XDG variables are obeyed
// on every system, which is also how tests keep out of the real ones.
package userdir

import (
	"os"
	"path/filepath"
	"runtime"
)

const program = "ecgdesk"

// Data returns the folder for what must be kept, such as edits.
func Data() (string, error) {
	return folder("XDG_DATA_HOME", func() (string, error) {
		if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
			return os.UserConfigDir()
		}
		home, err := os.UserHomeDir()
		return filepath.Join(home, ".local", "share"), err
	})
}

// Config returns the folder for settings.
func Config() (string, error) { return folder("XDG_CONFIG_HOME", os.UserConfigDir) }

// Cache returns the folder for what can be made or fetched again.
func Cache() (string, error) { return folder("XDG_CACHE_HOME", os.UserCacheDir) }

func folder(variable string, standard func() (string, error)) (string, error) {
	if root := os.Getenv(variable); filepath.IsAbs(root) {
		return filepath.Join(root, program), nil
	}
	root, err := standard()
	if err != nil {
		return "", err
	}
	return filepath.Join(root, program), nil
}
