package qrs_test

import (
	"context"
	"fmt"
	"log"

	"ecgdesk/signal/qrs"
	"ecgdesk/signal/synth"
)

func ExampleMultiLead() {
	record := synth.Generate(synth.Config{Seconds: 10, HeartRate: 60})
	found, err := qrs.MultiLead(context.Background(), record, record.ECGLeads(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d beats, the first at %.1f s\n", len(found.Beats), record.SecondsAt(found.Beats[0]))
	// Output: 10 beats, the first at 0.4 s
}
