package twelvelead_test

import (
	"context"
	"fmt"
	"log"

	"ecgdesk/features/twelvelead"
	"ecgdesk/signal/synth"
)

func ExampleMeasure() {
	record := synth.Generate(synth.Config{Seconds: 10, Leads: []string{"I", "II", "V1", "V2", "V3", "V4", "V5", "V6"}})
	ecg, err := twelvelead.Measure(context.Background(), record, 0, twelvelead.PatientOf(record))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(ecg.Leads), "leads; narrow QRS:", ecg.QRS < 120)
	// Output: 12 leads; narrow QRS: true
}
