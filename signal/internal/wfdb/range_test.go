package wfdb_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/mewkiz/flac"
	"github.com/mewkiz/flac/frame"
	"github.com/mewkiz/flac/meta"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/filetest"
	"ecgdesk/signal/internal/wfdb"
)

// checkRanges reads random ranges from several goroutines at once.
func checkRanges(t *testing.T, record *signal.Record, lead int, want []float64) {
	t.Helper()
	var readers sync.WaitGroup
	for seed := range uint64(3) {
		readers.Go(func() {
			random := rand.New(rand.NewPCG(seed, 1))
			for range 12 {
				start := random.IntN(len(want))
				got := make([]float64, random.IntN(min(len(want)-start, 1<<random.IntN(17)))+1)
				if err := record.Read(lead, int64(start), got); err != nil || filetest.Differ(got, want[start:start+len(got)], 0) >= 0 {
					t.Errorf("lead %d: %d samples from %d differ (%v)", lead, len(got), start, err)
				}
			}
		})
	}
	readers.Wait()
}

// However signals share a file, each holds the values that the same bytes give
// when read as one signal.
func TestInterleavedRangesMatchTheFlatFile(t *testing.T) {
	data := make([]byte, 300_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	for _, format := range []int{16, 24, 32, 61, 80, 160, 212, 310, 311} {
		flat := filetest.Lead(t, open(t, fmt.Sprintf("r 1 1\nr.dat %d 1\n", format), string(data)), 0)
		for _, counts := range [][]int{{1, 1}, {1, 1, 1}, {1, 2, 1}, {70_000, 3}} {
			header, frameSize, first := fmt.Sprintf("r %d 1\n", len(counts)), 0, 0
			for _, count := range counts {
				header, frameSize = header+fmt.Sprintf("r.dat %dx%d 1\n", format, count), frameSize+count
			}
			record := open(t, header, string(data))
			for lead, count := range counts {
				var want []float64
				for at := 0; at+frameSize <= len(flat); at += frameSize {
					want = append(want, flat[at+first:][:count]...)
				}
				checkRanges(t, record, lead, want)
				first += count
			}
		}
	}
}

func TestDifferencesReadFromAnywhere(t *testing.T) {
	data, want := make([]byte, 50_000), make([]float64, 50_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	value := 7.0
	for i, difference := range data {
		value += float64(int8(difference))
		want[i] = value
	}
	checkRanges(t, open(t, "r 1 250\nr.dat 8 1 8 0 7\n", string(data)), 0, want)
}

const (
	flacHeader = "r 2 250\nr.dat 516 1\nr.dat 516 1\n"
	flacBlock  = 256
)

// encodeFLAC returns a stream of two random signals, and the second of them.
func encodeFLAC(tb testing.TB, samples int) (string, []float64) {
	tb.Helper()
	var out bytes.Buffer
	encoder, err := flac.NewEncoder(&out, &meta.StreamInfo{BlockSizeMin: flacBlock, BlockSizeMax: flacBlock, SampleRate: 96000, NChannels: 2, BitsPerSample: 16})
	if err != nil {
		tb.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var second []float64
	for len(second) < samples {
		size := min(flacBlock, samples-len(second))
		block := &frame.Frame{Header: frame.Header{HasFixedBlockSize: true, BlockSize: uint16(size), SampleRate: 96000, Channels: frame.ChannelsLR, BitsPerSample: 16}}
		for range 2 {
			values := make([]int32, size)
			for i := range values {
				values[i] = random.Int32N(2000) - 1000
			}
			block.Subframes = append(block.Subframes, &frame.Subframe{SubHeader: frame.SubHeader{Pred: frame.PredVerbatim}, Samples: values, NSamples: size})
		}
		for _, value := range block.Subframes[1].Samples {
			second = append(second, float64(value))
		}
		if err := encoder.WriteFrame(block); err != nil {
			tb.Fatal(err)
		}
	}
	return out.String(), second
}

func TestFLACReadsFromAnywhere(t *testing.T) {
	stream, want := encodeFLAC(t, 60_100)
	record := open(t, flacHeader, stream)
	checkRanges(t, record, 1, want)
	filetest.WantLead(t, record, 1, want...)
	filetest.WantWarning(t, verify(t, record))
}

func TestCutFLACGivesItsWholeBlocks(t *testing.T) {
	stream, want := encodeFLAC(t, 10*flacBlock)
	record := open(t, strings.Replace(flacHeader, "250", "250 2560", 1), stream[:len(stream)-100])
	filetest.WantLead(t, record, 1, want[:9*flacBlock]...)
	filetest.WantWarning(t, record.Warnings, "2304 of the 2560")
}

func TestADamagedFLACBlockIsAGap(t *testing.T) {
	stream, want := encodeFLAC(t, 9*flacBlock)
	record := open(t, flacHeader, stream[:len(stream)/2]+"damage"+stream[len(stream)/2+6:])
	for i := range flacBlock {
		want[4*flacBlock+i] = nan
	}
	checkRanges(t, record, 1, want)
	filetest.WantLead(t, record, 1, want...)
	filetest.WantWarning(t, verify(t, record), "r.dat", "damaged")
}

func FuzzFLAC(f *testing.F) {
	for _, samples := range []int{20, flacBlock + 20} {
		stream, _ := encodeFLAC(f, samples)
		f.Add(stream)
	}
	folder := filetest.Files{"r.hea": flacHeader}.Write(f)
	f.Fuzz(func(t *testing.T, stream string) {
		filetest.Files{"r.dat": stream}.WriteTo(t, folder)
		record, err := wfdb.Open(filepath.Join(folder, "r.hea"), 0)
		filetest.Exercise(t, folder, record, err)
	})
}
