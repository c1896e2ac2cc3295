// Train rebuilds the multi-lead detector's model from public records.
//
//	go run ./signal/qrs/internal/train -data FOLDER -o signal/qrs/internal/multilead/model.json
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"

	"ecgdesk/signal/qrs/internal/multilead"
	"ecgdesk/signal/qrs/internal/scene"
	"ecgdesk/signal/qrs/internal/setnet"
)

type options struct {
	data, out      string
	scenes, epochs int
	holdOut        int
}

func main() {
	var chosen options
	flag.StringVar(&chosen.data, "data", os.Getenv("ECGDESK_DATA"), "the `folder` that holds mitdb, svdb and nstdb")
	flag.StringVar(&chosen.out, "o", "", "the `file` to write")
	flag.IntVar(&chosen.scenes, "scenes", 12_000, "damaged scenes for each round")
	flag.IntVar(&chosen.epochs, "epochs", 8, "passes over each round's examples")
	flag.IntVar(&chosen.holdOut, "hold-out", -1, "leave out every other record, from the first (0) or the second (1), to test on them")
	flag.Parse()
	if err := run(context.Background(), chosen); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(ctx context.Context, chosen options) error {
	if chosen.data == "" || chosen.out == "" {
		return errors.New("name the data folder with -data, and the file to write with -o")
	}
	maker, err := scene.Open(chosen.data)
	if err != nil {
		return err
	}
	maker = maker.Without(chosen.holdOut)
	model := multilead.Model{Version: multilead.ModelVersion}
	for round := range multilead.Rounds {
		examples, err := collect(ctx, lessons(maker, round, chosen.scenes), model)
		if err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "round %d of %d: %d examples\n", round+1, multilead.Rounds, len(examples))
		model.Rounds = append(model.Rounds, setnet.Train(multilead.ShapeOf(round), examples, chosen.epochs))
	}
	text, err := json.Marshal(model)
	if err != nil {
		return err
	}
	return os.WriteFile(chosen.out, append(text, '\n'), 0o644)
}
