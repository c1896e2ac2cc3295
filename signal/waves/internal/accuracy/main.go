// Accuracy prints the delineator's errors on the Lobachevsky University Database.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"

	"ecgdesk/signal/waves/internal/ludb"
)

func main() {
	data := flag.String("data", "", "the folder that holds ludb")
	flag.Parse()
	log.SetFlags(0)
	scores, err := ludb.Score(context.Background(), filepath.Join(*data, "ludb"))
	if err != nil {
		log.Fatal(err)
	}
	show := func(title string, tally *ludb.Tally) {
		fmt.Printf("Wave boundaries on ludb, %s (%d records)\n\n%s\n", title, tally.Records, tally)
	}
	show("held-out half", &scores.HeldOut)
	show("tuning half", &scores.Tuning)
	show("both halves", &scores.All)
	show("held-out half, leads II and V1 alone", &scores.TwoLeads)
	af := scores.Fibrillating
	fmt.Printf("In atrial fibrillation or flutter (%d records): %d false P waves before %d QRS complexes\n", af.Records, af.False[0], af.Reported[1])
}
