// Package app is the program: its commands and its window.
package app

import (
	"os"

	"ecgdesk/app/internal/cli"
)

// Main runs a command line, without the program's name, and returns the exit code.
func Main(args []string) int {
	return cli.Program{Out: os.Stdout, Err: os.Stderr, Window: window}.Run(args)
}
