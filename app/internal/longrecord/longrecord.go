// Package longrecord makes the long records of the benchmarks and tests, by
// repeating a short one.
package longrecord

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// CopiesADay of a half-hour record make a day.
const CopiesADay = 48

// Write makes a WFDB record whose signal file is the source's, many times
// over, and returns its path without an extension.
func Write(source, folder, name string, copies int) (string, error) {
	header, err := os.ReadFile(source + ".hea")
	if err != nil {
		return "", err
	}
	samples, err := os.ReadFile(source + ".dat")
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, name)
	repeated, err := repeatHeader(string(header), name, copies)
	if err != nil {
		return "", fmt.Errorf("%s.hea: %w", source, err)
	}
	if err := os.WriteFile(path+".hea", []byte(repeated), 0o644); err != nil {
		return "", err
	}
	file, err := os.Create(path + ".dat")
	if err != nil {
		return "", err
	}
	buffer := bufio.NewWriter(file)
	for range copies {
		_, _ = buffer.Write(samples) // Flush reports it.
	}
	return path, errors.Join(buffer.Flush(), file.Sync(), file.Close())
}

// repeatHeader multiplies the length and the checksums, and adds a time of day if there is none.
func repeatHeader(header, name string, copies int) (string, error) {
	const lengthField, checksumField = 3, 6
	var repeated strings.Builder
	for line := range strings.Lines(header) {
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		scaled, file := checksumField, name+".dat"
		if repeated.Len() == 0 {
			scaled, file = lengthField, name
		}
		if len(fields) <= scaled {
			return "", fmt.Errorf("the line %q is too short", line)
		}
		value, err := strconv.Atoi(fields[scaled])
		if err != nil {
			return "", err
		}
		if value *= copies; scaled == checksumField {
			value = int(int16(value))
		}
		fields[0], fields[scaled] = file, strconv.Itoa(value)
		if scaled == lengthField && len(fields) == lengthField+1 {
			fields = append(fields, "08:30:00")
		}
		repeated.WriteString(strings.Join(fields, " ") + "\n")
	}
	return repeated.String(), nil
}
