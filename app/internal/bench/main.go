// Command bench builds a day-long and a ten-day record, and times whole
// commands on them beside a baseline from the same run. "make bench" runs it.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"ecgdesk/app/internal/longrecord"
)

// cost is what one run of a command took.
type cost struct {
	wall      time.Duration
	megabytes int
}

func main() {
	program := flag.String("program", "./ecgdesk", "the program to time")
	data := flag.String("data", "", "the folder of public recordings")
	folder := flag.String("out", "build/bench", "where the long records go")
	flag.Parse()
	if err := run(*program, *data, *folder); err != nil {
		log.Fatal(err)
	}
}

func run(program, data, folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	source := filepath.Join(data, "mitdb", "208")
	day, err := longrecord.Write(source, folder, "day", longrecord.CopiesADay)
	if err != nil {
		return err
	}
	tenDays, err := longrecord.Write(source, folder, "ten-days", 10*longrecord.CopiesADay)
	if err != nil {
		return err
	}
	gzipDay := []string{"gzip", "-1", "--stdout", day + ".dat"}
	analyzeDay := []string{program, "analyze", day, "--force"}
	analyzeFolder := []string{program, "analyze", filepath.Join(data, "mitdb"), "--out", filepath.Join(folder, "mitdb"), "--force"}
	rows := []struct {
		work, against     string
		command, baseline []string
	}{
		{"analyze, one day", "gzip -1", analyzeDay, gzipDay},
		{"analyze, ten days", "one day", []string{program, "analyze", tenDays, "--force"}, analyzeDay},
		{"analyze, mitdb's 48 records", "one core", analyzeFolder, append([]string{"env", "GOMAXPROCS=1"}, analyzeFolder...)},
		{"report, one day, from its labels", "gzip -1", []string{program, "report", day, "--annotator", "auto", "-o", day + ".pdf", "--force"}, gzipDay},
		{"report, one day, with analysis", "gzip -1", []string{program, "report", day, "-o", day + ".pdf", "--force"}, gzipDay},
		{"info, ten days", "one day", []string{program, "info", tenDays}, []string{program, "info", day}},
	}

	fmt.Printf("Medians of %d runs on %d cores.\n", runs, runtime.NumCPU())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Work\tSeconds\tPeak MB\tBaseline\tSeconds\tRatio")
	for _, row := range rows {
		costs, err := measure(row.command, row.baseline)
		if err != nil {
			return err
		}
		own, baseline := costs[0].wall.Seconds(), costs[1].wall.Seconds()
		fmt.Fprintf(table, "%s\t%.2f\t%d\t%s\t%.2f\t%.2f\n", row.work, own, costs[0].megabytes, row.against, baseline, own/baseline)
	}
	return table.Flush()
}

const runs = 3

// measure runs the commands in turn, so that a change in load meets all alike,
// and returns the run of median time for each.
func measure(commands ...[]string) ([]cost, error) {
	all := make([][]cost, len(commands))
	for range runs {
		for i, command := range commands {
			one, err := timeOnce(command)
			if err != nil {
				return nil, err
			}
			all[i] = append(all[i], one)
		}
	}
	medians := make([]cost, len(commands))
	for i, costs := range all {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) })
		medians[i] = costs[runs/2]
	}
	return medians, nil
}

// timeOnce asks GNU time for the memory, because a direct child's peak would
// include this process's own.
func timeOnce(command []string) (cost, error) {
	timed := exec.Command("time", append([]string{"--format", "\n%M"}, command...)...)
	var messages strings.Builder
	timed.Stderr = &messages
	start := time.Now()
	if err := timed.Run(); err != nil {
		return cost{}, fmt.Errorf("%v: %w: %s", command, err, messages.String())
	}
	wall := time.Since(start)
	words := strings.Fields(messages.String())
	kilobytes, err := strconv.Atoi(words[len(words)-1])
	return cost{wall, kilobytes / 1024}, err
}
