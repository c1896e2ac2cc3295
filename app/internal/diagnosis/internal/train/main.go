// Train rebuilds the built-in twelve-lead models, or prints their accuracy.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"path/filepath"
	"slices"

	"ecgdesk/app/internal/diagnosis/internal/corpus"
	"ecgdesk/app/internal/safefile"
)

func main() {
	data := flag.String("data", "", "the folder that holds ptbxl, chapman and uci")
	out := flag.String("o", "", "the folder to write the models to; without it, their accuracy is printed")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), *data, *out); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, data, out string) error {
	recipes, err := corpus.Recipes()
	if err != nil {
		return err
	}
	cases, err := corpus.Read(ctx, data)
	if err != nil {
		return err
	}
	if out == "" {
		return printAccuracy(ctx, cases, recipes)
	}
	for _, recipe := range recipes {
		model, err := recipe.Train(ctx, slices.Concat(cases.Rows, cases.Records))
		if err != nil {
			return err
		}
		if err := safefile.Write(filepath.Join(out, recipe.Name+".model"), model.File.Write); err != nil {
			return err
		}
	}
	return nil
}

func printAccuracy(ctx context.Context, cases *corpus.Corpus, recipes []corpus.Recipe) error {
	printComparison(cases.Compare())
	for _, recipe := range recipes {
		scores, err := cases.CrossValidate(ctx, recipe, 10)
		if err != nil {
			return err
		}
		fmt.Printf("\n%s on ptbxl and chapman, ten folds by record\n\n%s", recipe.Name, scores)
	}
	return nil
}

func printComparison(comparisons []corpus.Comparison) {
	const general = 11
	fmt.Print("Normal ECGs: quartiles of the general columns, and of any other that is shifted by more than one SD\n\n")
	fmt.Println("| Column | UCI table | Ours | Shift, SD |\n|---|---|---|---|")
	near := 0
	for i, c := range comparisons {
		if math.Abs(c.Shift) <= 1 {
			near++
		}
		if i < general || math.Abs(c.Shift) > 1 {
			fmt.Printf("| %s, %s | %v | %v | %+.1f |\n", c.Label, c.Unit, c.Table, c.Ours, c.Shift)
		}
	}
	fmt.Printf("\n%d of %d columns lie within one SD.\n", near, len(comparisons))
}
