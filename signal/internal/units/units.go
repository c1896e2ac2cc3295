// Package units recognises the ways in which files spell a voltage.
package units

import (
	"strings"

	"ecgdesk/signal"
)

// PerMillivolt returns how many of the named unit make one mV, and false if it
// is not a voltage.
func PerMillivolt(name string) (float64, bool) {
	switch strings.TrimSuffix(strings.ToLower(strings.Join(strings.Fields(name), "")), "s") {
	case "nv", "nanovolt":
		return 1e6, true
	// The micro sign, Greek mu, and what the sign becomes in a wrong code page.
	case "uv", "µv", "μv", "âµv", "æv", "\uFFFDv", "uvolt", "µvolt", "μvolt", "microv", "microvolt", "mikrovolt", "mcv", "мкв":
		return 1e3, true
	case "mv", "mvolt", "milliv", "millivolt", "мв":
		return 1, true
	case "v", "volt":
		return 1e-3, true
	}
	return 0, false
}

// Normal returns the unit in which a signal is read, and how many of the named
// unit make one of it.
func Normal(name string) (string, float64) {
	if ratio, ok := PerMillivolt(name); ok {
		return signal.Millivolts, ratio
	}
	return strings.TrimSpace(name), 1
}
