// Package assets holds the files that are built into the program.
package assets

import (
	"embed"
	"io/fs"
)

//go:embed models
var models embed.FS

//go:embed models/CREDITS.txt
var credits string

// Model opens the built-in model file of that name.
func Model(name string) (fs.File, error) { return models.Open("models/" + name + ".model") }

// Credits names the people whose data the built-in models were learned from.
func Credits() string { return credits }
