// Command ecgdesk shows ECG recordings and labels their beats.
package main

import (
	"os"

	"ecgdesk/app"
)

func main() { os.Exit(app.Main(os.Args[1:])) }
