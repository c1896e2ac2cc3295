package synth

import (
	"strconv"
	"strings"

	"ecgdesk/signal"
)

// demoScript alternates a count of normal beats with the beats that follow
// them. It opens with a V and an S, so that the first screen shows both.
const demoScript = "3 V 3 S 14 V 19 S 11 V 16 VNVNVNVNV 22 S 9 S 17 VV 24 SSSSS 18 VNNVNNVNNV 21 S 15 VVVV 26 S 12 V 20 S 14 V 30"

// Demo returns five minutes of two-lead ECG with its reference in Marks: sinus
// rhythm with single early beats of both kinds, bigeminy, trigeminy, a couplet
// and a short run of each kind.
func Demo() *signal.Record {
	var pattern strings.Builder
	for word := range strings.FieldsSeq(demoScript) {
		if count, err := strconv.Atoi(word); err == nil {
			word = strings.Repeat("N", count)
		}
		pattern.WriteString(word)
	}
	record := Generate(Config{Seed: 1, Seconds: 300, Pattern: pattern.String(), Wander: 0.08, Noise: 0.007})
	record.Name = "demo"
	record.Comments = []string{"Synthetic recording: no patient was recorded."}
	return record
}
