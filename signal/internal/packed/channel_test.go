package packed

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"ecgdesk/signal/internal/infile"
)

func openBytes(t *testing.T, content []byte) *infile.File {
	path := filepath.Join(t.TempDir(), "frames")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := infile.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return file
}

func TestSignalsThatShareAReadGetTheirOwnSamples(t *testing.T) {
	const offset = 5
	random := rand.New(rand.NewPCG(1, 2))
	var contents [2][]byte
	var files [2]*infile.File
	for i := range files {
		contents[i] = make([]byte, 3*bufferBytes+i)
		for at := range contents[i] {
			contents[i][at] = byte(random.Uint32())
		}
		files[i] = openBytes(t, contents[i])
	}
	for _, encoding := range []*Encoding{Pairs12, Little16, Little24, Split10, Adjoining10} {
		for _, frame := range []int64{1, 2, 3, 12, mostShared, mostShared + 1} {
			frames := encoding.Count(3*bufferBytes-offset) / frame
			for range 6 {
				start := random.Int64N(frames)
				got := make([]int32, min(frames-start, 1+random.Int64N(frames)))
				for range 6 {
					which, first := random.IntN(4)/3, random.Int64N(frame)
					channel := Channel{File: files[which], Encoding: encoding, Offset: offset, Frame: frame, First: first, Count: 1}
					if err := channel.ReadDigital(start, got); err != nil {
						t.Fatal(err)
					}
					for i, value := range got {
						var want [1]int32
						if encoding.decode(contents[which][offset:], int((start+int64(i))*frame+first), 1, want[:]); value != want[0] {
							t.Fatalf("%d bits, signal %d of %d, sample %d: got %d, want %d", encoding.Bits, first, frame, start+int64(i), value, want[0])
						}
					}
				}
			}
		}
	}
}

func TestASignalThatIsReadAgainComesFromTheFile(t *testing.T) {
	file := openBytes(t, make([]byte, 400))
	channel, values := Channel{File: file, Encoding: Little16, Frame: 2, Count: 1}, make([]int32, 100)
	if err := channel.ReadDigital(0, values); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(file.Path, 100); err != nil {
		t.Fatal(err)
	}
	if channel.ReadDigital(0, values) == nil {
		t.Error("a file that was cut still gives its old samples")
	}
}
