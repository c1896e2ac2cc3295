package assets

import _ "embed"

//go:embed icon.png
var icon []byte

// Icon returns the program's icon as a PNG, which is rendered from icon.svg.
func Icon() []byte { return icon }
