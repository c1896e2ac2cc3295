// Package mitdb names the records on each side of the usual test of new patients:
// the division of the MIT-BIH Arrhythmia Database by de Chazal, O'Dwyer and Reilly
// (2004). It is for studies and scoring; no analysis may depend on a record's name.
package mitdb

import (
	"slices"
	"strings"
)

// MostS is the record that holds three quarters of DS2's S beats.
const MostS = "232"

// DS1 returns the records to learn from.
func DS1() []string {
	return strings.Fields("101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230")
}

// DS2 returns the records to test on.
func DS2() []string {
	return strings.Fields("100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234")
}

// PacedTraining returns the paced records, which are in neither set, that the
// built-in models learn from.
func PacedTraining() []string { return []string{"102", "107"} }

// PacedTest returns the other paced records.
func PacedTest() []string { return []string{"104", "217"} }

// All returns the 48 records in rising order.
func All() []string {
	return slices.Sorted(slices.Values(slices.Concat(DS1(), DS2(), PacedTraining(), PacedTest())))
}
