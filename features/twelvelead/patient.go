package twelvelead

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"ecgdesk/signal"
)

// Sex is [Male], [Female], or empty when unknown.
type Sex string

// The sexes that the table knows.
const (
	Male   Sex = "male"
	Female Sex = "female"
)

// ParseSex reads "male", "F" and the like, in any letter case.
func ParseSex(text string) (Sex, bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "m", "male", "man":
		return Male, true
	case "f", "female", "woman", "w":
		return Female, true
	}
	return "", false
}

// MaxAge is the most years that are taken for a patient's age.
const MaxAge = 120

// Patient is what the table asks about a person. Zero is unknown.
type Patient struct {
	// Age is in years, with a fraction for an infant.
	Age float64 `json:"age,omitempty"`
	Sex Sex     `json:"sex,omitempty"`
	// Height is in cm, and Weight in kg.
	Height float64 `json:"height_cm,omitempty"`
	Weight float64 `json:"weight_kg,omitempty"`
}

// Or fills in what p does not know from other.
func (p Patient) Or(other Patient) Patient {
	return Patient{cmp.Or(p.Age, other.Age), cmp.Or(p.Sex, other.Sex), cmp.Or(p.Height, other.Height), cmp.Or(p.Weight, other.Weight)}
}

var (
	patientField = regexp.MustCompile(`(?i)(?:^|[\s<,;#])(age|sex|gender|height|weight)>?\s*[:=]\s*>?\s*(\d+(?:[.,]\d+)?|[a-z]+)[ \t]*([a-z]*)`)
	// ageThenSex is how the MIT-BIH headers start: "69 M 1085 1629 x1".
	ageThenSex = regexp.MustCompile(`^[#\s]*(-?\d{1,3}|\?) +([MF])(\s|$)`)
	// codeSexBirth is how the patient field of EDF+ starts.
	codeSexBirth = regexp.MustCompile(`^Patient: \S+ ([MFX]) (\S+)`)
)

// PatientOf reads the age, sex, height and weight, and nothing else, from a
// record's comments. A date of birth gives the age at the record's start.
func PatientOf(record *signal.Record) Patient {
	var patient Patient
	for _, comment := range record.Comments {
		if match := ageThenSex.FindStringSubmatch(comment); match != nil {
			patient = patient.Or(patientWith("age", match[1], "")).Or(patientWith("sex", match[2], ""))
		}
		if match := codeSexBirth.FindStringSubmatch(comment); match != nil {
			patient = patient.Or(patientWith("sex", match[1], "")).Or(bornOn("02-Jan-2006", match[2], record))
		}
		if date, ok := strings.CutPrefix(comment, "Born: "); ok {
			patient = patient.Or(bornOn(time.DateOnly, date, record))
		}
		for rest := comment; ; {
			at := patientField.FindStringSubmatchIndex(rest)
			if at == nil {
				break
			}
			patient = patient.Or(patientWith(strings.ToLower(rest[at[2]:at[3]]), rest[at[4]:at[5]], strings.ToLower(rest[at[6]:at[7]])))
			rest = rest[at[5]:]
		}
	}
	return patient
}

func bornOn(layout, date string, record *signal.Record) Patient {
	born, err := time.Parse(layout, date)
	if err != nil || !record.HasDate {
		return Patient{}
	}
	years := record.Start.Year() - born.Year()
	if born.AddDate(years, 0, 0).After(record.Start) {
		years--
	}
	return patientWith("age", strconv.Itoa(years), "")
}

func patientWith(field, text, unit string) (patient Patient) {
	if field == "sex" || field == "gender" {
		patient.Sex, _ = ParseSex(text)
		return patient
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || !(value >= 0) {
		return patient
	}
	factors := map[string]float64{
		"age month": 1.0 / 12, "age mo": 1.0 / 12, "age week": 1.0 / 52, "age day": 1.0 / 365,
		"height m": 100, "height in": 2.54, "height inche": 2.54, "height ft": 30.48, "weight lb": 0.4536, "weight pound": 0.4536, "weight g": 0.001,
	}
	value *= cmp.Or(factors[field+" "+strings.TrimSuffix(unit, "s")], 1)
	const firstYear, shortest, tallest, heaviest = 0.5, 20, 260, 500
	switch {
	case field == "age" && value <= MaxAge:
		patient.Age = cmp.Or(value, firstYear)
	case field == "height" && value >= shortest && value <= tallest:
		patient.Height = value
	case field == "weight" && value <= heaviest:
		patient.Weight = value
	}
	return patient
}
