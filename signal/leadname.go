package signal

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// leadKind is what a lead's name and units say that it is, from least to most
// like an ECG.
type leadKind uint8

const (
	kindOther   leadKind = iota // pressure, breathing, a heart rate
	kindSleep                   // brain, eye or muscle, as in a sleep study
	kindUnclear                 // a voltage named "sig 0", "ch 2" or "ramp"
	kindUnnamed                 // a voltage with no name
	kindECG
)

// slowestECG is the rate in Hz below which a signal is a trend of some kind.
const slowestECG = 20

// The words by which recorders name signals. A number at a word's end is ignored.
var (
	// derivedWords overrule "ECG" in a name, as in "ECG heart rate".
	derivedWords = wordSet(`hr hrv rr rri ibi rate heartrate bpm pulse pr st qt qtc edr resp respiration
		quality sqi status leadoff off marker markers mark event events trigger trig annotation annotations
		peak peaks onsets offsets phase`)
	otherWords = wordSet(`abp art ao aobp bp pa pap pawp paw cvp icp lap rap lvp rvp uap uvp fap bap nbp nibp ibp
		nbpsys nbpdias nbpmean abpsys abpdias abpmean pressure press pres blood arterial venous blutdruck
		rsp breathing breath breaths atmung imp impedance icg thor tho thorax thoracic abd abdo abdm abdomen abdominal
		ribcage effort belt rip flow airflow nasal oral cannula therm thermistor cpap ipap epap leak tidal volume
		pleth plethysmogram ppg bvp spo sao osat sat oximetry co etco o fio capno sv
		temp temperature tskin eda gsr acc accel accelerometer gyro activity angle position pos body
		snore snoring sound mic audio pcg scg bcg light battery dc uc toco fhr hypnogram stage label labels class id`)
	sleepWords = wordSet(`eeg eog emg ecog loc roc leog reog chin submental leg legs lleg rleg tib tibialis`)
	// notRawUnits are units in which even a lead named "ECG" is a measurement.
	notRawUnits = wordSet(`bpm ms s sec % hz mmhg kpa cmh2o /min 1/min g`)

	ecgWord = regexp.MustCompile(`^[a-z]?e[ck]g|e[ck]g\d*$|^electrocardio|^экг`)
	// leadWord is limb, chest, monitor, Holter and Frank leads.
	leadWord = regexp.MustCompile(`^((ml|d|lead)?i{1,3}|d[1-3]|av[rlf]|(m|lead)?v\d?r?|mcl\d?|ml\d|c[mcsbh]\d|v?[xyz]|es|as|ai|lead\d*)$`)
	// scalpWord is an electrode of the 10-20 system, or one beside the eye. C1
	// to C6 are left out, since they also name chest leads.
	scalpWord = regexp.MustCompile(`^((fp|af|f|fc|ft|t|tp|cp|p|po|o)(\d\d?|z)|cz|[me][12])$`)
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

func (l Lead) kind() leadKind {
	kind := nameKind(nameWords(l.Name))
	switch {
	case kind <= kindSleep:
		return kind
	case l.Rate > 0 && l.Rate < slowestECG, notRawUnits[strings.ToLower(l.Units)]:
		return kindOther
	case l.Units == Millivolts || l.Units == "":
		return kind
	case kind == kindECG && !slices.Contains([]string{"x", "y", "z", "v"}, strings.ToLower(l.Name)):
		return kindECG // in a converter's own units
	default:
		return kindOther
	}
}

func nameKind(words []string) leadKind {
	has := func(set map[string]bool) bool {
		return slices.ContainsFunc(words, func(word string) bool { return set[strings.TrimRightFunc(word, unicode.IsDigit)] })
	}
	matches := func(pattern *regexp.Regexp) bool { return slices.ContainsFunc(words, pattern.MatchString) }
	switch {
	case len(words) == 0:
		return kindUnnamed
	case has(derivedWords):
		return kindOther
	case matches(ecgWord):
		return kindECG
	case has(sleepWords), matches(scalpWord), len(words) == 2 && words[0][0] == 'c' && (words[1] == "a1" || words[1] == "a2"):
		return kindSleep
	case has(otherWords), len(words) == 1 && words[0] == "chest":
		return kindOther
	case matches(leadWord), leadWord.MatchString(strings.Join(words, "")):
		return kindECG
	default:
		return kindUnclear
	}
}

func nameWords(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}
