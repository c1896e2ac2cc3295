// Command print measures the built-in beat models and prints the tables of
// docs/accuracy.md. Its arguments name the parts wanted; by default, all.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"ecgdesk/app/internal/accuracy"
)

func main() {
	data := flag.String("data", os.Getenv("ECGDESK_DATA"), "the folder that holds mitdb, svdb, nstdb, ptbxl and chapman")
	flag.Parse()
	parts := flag.Args()
	if len(parts) == 0 {
		parts = accuracy.Parts()
	}
	fmt.Println("Pairs are sensitivity / positive predictivity, in percent.")
	if err := accuracy.Print(context.Background(), os.Stdout, *data, parts); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}
