package wfdb

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ecgdesk/signal"
	"ecgdesk/signal/internal/infile"
	"ecgdesk/signal/internal/limit"
	"ecgdesk/signal/internal/units"
)

const (
	defaultGain = 200
	maxPerFrame = 1 << 24
	// maxOffset bounds skews and byte offsets, so that sums of them cannot overflow.
	maxOffset = 1 << 36
	// A gain outside this range would turn samples into infinities or zeros.
	smallestGain, largestGain = 1e-30, 1e30
)

// signalSpec is one signal line of a header.
type signalSpec struct {
	file                   string
	format                 int
	perFrame, skew, offset int64
	// gain is in digital units per one of units, and voltages are already in mV.
	gain, baseline    float64
	units             string
	uncalibrated      bool
	initial, checksum int64
	name              string
}

var (
	formatField = regexp.MustCompile(`^(\d{1,4})(?:[xX](\d+))?(?::(\d+))?(?:\+(\d+))?$`)
	gainField   = regexp.MustCompile(`^([^(/]*)(?:\(([^)]*)\))?(?:/(.*))?$`)
)

// The whole-number fields that follow the gain.
const (
	fieldResolution = iota
	fieldZero
	fieldInitial
	fieldChecksum
	fieldBlockSize
	integerFields
)

var integerFieldNames = [integerFields]string{"ADC resolution", "ADC zero", "initial value", "checksum", "block size"}

// parseSignalLine reads: file format[xN][:skew][+offset]
// [gain[(baseline)][/units] [resolution [zero [initial [checksum [block [name]]]]]]].
func (h *header) parseSignalLine(line string) error {
	var spec signalSpec
	spec.file, line = nextField(line)
	format, line := nextField(line)
	if err := spec.parseFormat(format); err != nil {
		return err
	}
	if err := limit.CheckRate(h.path, h.frameRate*float64(spec.perFrame)); err != nil {
		return err
	}
	gain, line := nextField(line)
	if err := h.parseIntegers(&spec, line); err != nil {
		return err
	}
	if err := spec.parseGain(gain); err != nil {
		return err
	}
	h.signals = append(h.signals, spec)
	return nil
}

func (s *signalSpec) parseFormat(field string) error {
	parts := formatField.FindStringSubmatch(field)
	if parts == nil {
		return fieldError{"signal format", field}
	}
	s.format, _ = strconv.Atoi(parts[1])
	s.perFrame, _ = parseCount(parts[2])
	s.perFrame = max(1, s.perFrame)
	s.skew, _ = parseCount(parts[3])
	s.offset, _ = parseCount(parts[4])
	if _, known := formats[s.format]; !known || s.perFrame > maxPerFrame || max(s.skew, s.offset) > maxOffset {
		return fieldError{"signal format", field}
	}
	return nil
}

func (h *header) parseIntegers(spec *signalSpec, line string) error {
	var values [integerFields]int64
	for i := 0; i < integerFields && line != ""; i++ {
		field, rest := nextField(line)
		value, ok := parseNumber(field)
		if first, _ := utf8.DecodeRuneInString(field); !ok && (unicode.IsLetter(first) || first == '#') {
			h.warn("leaves out fields before a signal's name; they take their default values")
			break
		}
		if !ok || math.Abs(value) > maxOffset {
			return fieldError{integerFieldNames[i], field}
		}
		if values[i], line = int64(value), rest; i == fieldZero {
			spec.baseline, values[fieldInitial] = value, values[i]
		}
	}
	spec.initial, spec.checksum, spec.name = values[fieldInitial], values[fieldChecksum], line
	return nil
}

func (s *signalSpec) parseGain(field string) error {
	parts := gainField.FindStringSubmatch(field)
	if parts == nil {
		return fieldError{"gain", field}
	}
	gain, ok := parseNumber(parts[1])
	if size := math.Abs(gain); !ok && parts[1] != "" || size > largestGain || size > 0 && size < smallestGain {
		return fieldError{"gain", field}
	}
	if s.uncalibrated = gain == 0; s.uncalibrated {
		gain = defaultGain
	}
	if parts[2] != "" {
		if s.baseline, ok = parseNumber(parts[2]); !ok || math.Abs(s.baseline) > largestGain {
			return fieldError{"baseline", field}
		}
	}
	s.units, s.gain = signal.Millivolts, gain
	if name := strings.TrimSpace(parts[3]); name != "" {
		var ratio float64
		s.units, ratio = units.Normal(name)
		s.gain *= ratio
	}
	return nil
}

func (s *signalSpec) label(index int) string {
	if s.name == "" {
		return "signal " + strconv.Itoa(index)
	}
	return s.name
}

func (s *signalSpec) lead(frameRate float64, frames int64) signal.Lead {
	return signal.Lead{
		Name: s.name, Units: s.units, Rate: frameRate * float64(s.perFrame), Samples: frames * s.perFrame,
		Step: 1 / math.Abs(s.gain), Uncalibrated: s.uncalibrated,
	}
}

func (h *header) warnUncalibrated() {
	var names []string
	for i, spec := range h.signals {
		if spec.uncalibrated && spec.file != noFile {
			names = append(names, spec.label(i))
		}
	}
	if len(names) > 0 {
		h.warn(fmt.Sprintf("gives no gain for %s; amplitudes are uncalibrated, at an assumed gain of %d", infile.Excerpt(strings.Join(names, ", ")), defaultGain))
	}
}
