package packed

import "sort"

// Run is stored samples that follow each other without a gap.
type Run struct {
	// Start is the first one's place in time, and Stored its place in the file.
	Start, Stored, Length int64
}

// ReadRuns fills dst with the samples from start, and with NaN wherever no run
// lies. The runs are in order, and read gets places in the file.
func ReadRuns(runs []Run, start int64, dst []float64, read func(stored int64, dst []float64) error) error {
	next := sort.Search(len(runs), func(i int) bool { return runs[i].Start+runs[i].Length > start })
	for _, run := range runs[next:] {
		gap := min(int64(len(dst)), max(0, run.Start-start))
		FillInvalid(dst[:gap])
		if start, dst = start+gap, dst[gap:]; len(dst) == 0 {
			break
		}
		count := min(int64(len(dst)), run.Start+run.Length-start)
		if err := read(run.Stored+start-run.Start, dst[:count]); err != nil {
			return err
		}
		start, dst = start+count, dst[count:]
	}
	FillInvalid(dst)
	return nil
}
