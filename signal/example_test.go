package signal_test

import (
	"context"
	"fmt"
	"log"

	"ecgdesk/signal"
	"ecgdesk/signal/qrs"
	"ecgdesk/signal/synth"
)

// A file opens with formats.Open, is used in the same way, and is then closed.
func Example() {
	record := synth.Generate(synth.Config{Seconds: 30, Rate: 250})

	second := make([]float64, 250)
	if err := record.Read(0, record.SampleAt(10), second); err != nil {
		log.Fatal(err)
	}
	found, err := qrs.MultiLead(context.Background(), record, record.ECGLeads(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%g s at %g Hz, in %s\n", record.Seconds(), record.Rate, record.Leads[0].Units)
	fmt.Println("as many beats as the reference:", len(found.Beats) == len(signal.Beats(record.Marks)))
	// Output:
	// 30 s at 250 Hz, in mV
	// as many beats as the reference: true
}
