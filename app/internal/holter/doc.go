// Package holter draws the findings of a long recording from its labels: heart
// rate, ectopy, pauses, AF and heart rate variability. docs/review.md defines
// each of them.
//
// No stretch without beats goes unreported. Each is a pause, possible VT or VF,
// or an event to check, and no interval is measured across the last two.
package holter
