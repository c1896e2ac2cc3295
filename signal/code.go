package signal

import (
	"math"
	"strconv"
)

// Code is a WFDB annotation code, from 0 to 63.
type Code uint8

// The codes that have a meaning to the analysis. [ParseCode] gives the rest.
const (
	CodeNormal           Code = 1  // N
	CodeVentricular      Code = 5  // V
	CodeFusion           Code = 6  // F
	CodeSupraventricular Code = 9  // S
	CodePaced            Code = 12 // /
	CodeUnknown          Code = 13 // Q
	CodeNoise            Code = 14 // ~, a change in signal quality
	CodeNote             Code = 22 // "
	CodeRhythm           Code = 28 // +, with the rhythm in its note
	CodeFlutterOn        Code = 32 // [
	CodeFlutterOff       Code = 33 // ]
)

const notBeat Class = ClassCount

type codeInfo struct {
	symbol, meaning string
	class           Class
}

var standardCodes = [...]codeInfo{
	1:  {"N", "Normal beat", N},
	2:  {"L", "Left bundle branch block beat", N},
	3:  {"R", "Right bundle branch block beat", N},
	4:  {"a", "Aberrated atrial premature beat", S},
	5:  {"V", "Premature ventricular contraction", V},
	6:  {"F", "Fusion of ventricular and normal beat", F},
	7:  {"J", "Junctional premature beat", S},
	8:  {"A", "Atrial premature beat", S},
	9:  {"S", "Supraventricular premature beat", S},
	10: {"E", "Ventricular escape beat", V},
	11: {"j", "Junctional escape beat", N},
	12: {"/", "Paced beat", Q},
	13: {"Q", "Unclassifiable beat", Q},
	14: {"~", "Change in signal quality", notBeat},
	16: {"|", "Isolated QRS-like artefact", notBeat},
	18: {"s", "ST change", notBeat},
	19: {"T", "T-wave change", notBeat},
	20: {"*", "Systole", notBeat},
	21: {"D", "Diastole", notBeat},
	22: {`"`, "Note", notBeat},
	23: {"=", "Measurement", notBeat},
	24: {"p", "P-wave peak", notBeat},
	25: {"B", "Bundle branch block beat", N},
	26: {"^", "Non-conducted pacing spike", notBeat},
	27: {"t", "T-wave peak", notBeat},
	28: {"+", "Rhythm change", notBeat},
	29: {"u", "U-wave peak", notBeat},
	30: {"?", "Beat not classified during learning", Q},
	31: {"!", "Ventricular flutter wave", notBeat},
	32: {"[", "Start of ventricular flutter or fibrillation", notBeat},
	33: {"]", "End of ventricular flutter or fibrillation", notBeat},
	34: {"e", "Atrial escape beat", N},
	35: {"n", "Supraventricular escape beat", S},
	36: {"@", "Link to external data", notBeat},
	37: {"x", "Non-conducted P wave", notBeat},
	38: {"f", "Fusion of paced and normal beat", Q},
	39: {"(", "Waveform onset", notBeat},
	40: {")", "Waveform end", notBeat},
	41: {"r", "R-on-T premature ventricular contraction", V},
}

func (c Code) info() (codeInfo, bool) {
	if int(c) >= len(standardCodes) || standardCodes[c].symbol == "" {
		return codeInfo{}, false
	}
	return standardCodes[c], true
}

// Codes returns every standard code, in order.
func Codes() []Code {
	var codes []Code
	for code := range Code(len(standardCodes)) {
		if _, ok := code.info(); ok {
			codes = append(codes, code)
		}
	}
	return codes
}

// ParseCode returns the standard code with the given symbol, in which letter
// case matters.
func ParseCode(symbol string) (Code, bool) {
	for code, info := range standardCodes {
		if symbol != "" && info.symbol == symbol {
			return Code(code), true
		}
	}
	return 0, false
}

// String returns the code's standard symbol, or its number in brackets.
func (c Code) String() string {
	if info, ok := c.info(); ok {
		return info.symbol
	}
	return "[" + strconv.Itoa(int(c)) + "]"
}

// Meaning describes a standard code. It is empty for any other.
func (c Code) Meaning() string {
	info, _ := c.info()
	return info.meaning
}

// codeClasses spares Class, which runs for every mark at every edit, all but one look-up.
var codeClasses = func() (classes [math.MaxUint8 + 1]Class) {
	for code := range classes {
		if info, ok := Code(code).info(); ok {
			classes[code] = info.class
		} else {
			classes[code] = notBeat
		}
	}
	return classes
}()

// Class returns the class of a beat code, and false for any other mark.
func (c Code) Class() (Class, bool) {
	if class := codeClasses[c]; class != notBeat {
		return class, true
	}
	return 0, false
}
