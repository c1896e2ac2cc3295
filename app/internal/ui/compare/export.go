package compare

import (
	"context"
	"fmt"
	"os"

	"ecgdesk/app/internal/figure"
	"ecgdesk/app/internal/study"
	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/signal/chunk"
)

// exportAll writes every table, and every figure in each format, to a folder.
// It asks before it replaces any file.
func exportAll(h host.Host, result *study.Result) {
	h.ChooseFolder("Export the tables and figures to a folder", func(folder string) {
		to := study.Destination{Folder: folder, Formats: []figure.Format{figure.PDF, figure.SVG, figure.PNG}}
		existing := 0
		for _, file := range result.Files(to) {
			if _, err := os.Lstat(file.Path); err == nil {
				existing++
			}
		}
		if existing == 0 {
			writeAll(h, result, to)
			return
		}
		question := fmt.Sprintf("%s already holds %s named as the results of %s.", folder, kit.Count(existing, "file"), result.Name)
		h.ShowDialog(host.Dialog{Title: "Replace them?", Content: kit.Sized(420, 0, kit.NewParagraph(question)), Confirm: "Replace", OnConfirm: func() error {
			to.Force = true
			writeAll(h, result, to)
			return nil
		}})
	})
}

func writeAll(h host.Host, result *study.Result, to study.Destination) {
	var written []string
	h.Go(host.Job{
		Title: "Exporting " + result.Name, Lasting: true,
		Work: func(ctx context.Context, _ chunk.Progress) (err error) {
			written, err = result.Write(ctx, to)
			return err
		},
		Done: func() { h.Say("Wrote " + kit.Count(len(written), "file") + " to " + to.Folder + ".") },
	})
}
