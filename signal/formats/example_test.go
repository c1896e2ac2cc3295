package formats_test

import (
	"fmt"
	"log"

	"ecgdesk/signal"
	"ecgdesk/signal/formats"
)

func ExampleOpen() {
	record, err := formats.Open("mitdb/100", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer record.Close()

	labels, err := formats.ReadAnnotations(record, "atr")
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(len(signal.Beats(labels.Marks)), "beats in", record.Seconds(), "s")
}
