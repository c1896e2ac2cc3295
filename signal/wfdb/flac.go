package wfdb

import (
	"fmt"

	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/packed"
)

type blockCache struct{}

func openFLAC(file *infile.File, _ []*signalSpec, _ *blockCache) ([]packed.Digital, int64, error) {
	return nil, 0, fmt.Errorf("%s is compressed with FLAC, which is not read; convert it to format 16", file.Path)
}
