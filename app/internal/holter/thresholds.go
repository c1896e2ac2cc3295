package holter

import (
	"fmt"
	"math"
)

// Thresholds say what counts as an event. Rates are beats a minute.
type Thresholds struct {
	PauseSeconds float64 `json:"pause"`
	BradyRate    float64 `json:"bradycardia_rate"`
	BradySeconds float64 `json:"bradycardia_length"`
	TachyRate    float64 `json:"tachycardia_rate"`
	TachyBeats   float64 `json:"tachycardia_beats"`
	AFSeconds    float64 `json:"af_length"`
}

// DefaultThresholds returns the usual ones.
func DefaultThresholds() Thresholds {
	return Thresholds{PauseSeconds: 2, BradyRate: 50, BradySeconds: 15, TachyRate: 100, TachyBeats: 3, AFSeconds: 30}
}

// Setting is one of the thresholds, for a form to show and change.
type Setting struct {
	Name, Unit  string
	Value       *float64
	least, most float64
	whole       bool
}

// Settings returns the thresholds one by one.
func (t *Thresholds) Settings() []Setting {
	return []Setting{
		{"Shortest pause", "s", &t.PauseSeconds, 1, 30, false},
		{"Bradycardia rate", "/min", &t.BradyRate, 20, 150, false},
		{"Shortest bradycardia", "s", &t.BradySeconds, 3, 3600, false},
		{"Tachycardia rate", "/min", &t.TachyRate, 50, 300, false},
		{"Shortest tachycardia", "beats", &t.TachyBeats, shortestRun, 100, true},
		{"Shortest AF", "s", &t.AFSeconds, 10, 3600, false},
	}
}

// Check refuses thresholds that make no sense.
func (t Thresholds) Check() error {
	for _, setting := range t.Settings() {
		value := *setting.Value
		if !(value >= setting.least && value <= setting.most) || setting.whole && value != math.Trunc(value) {
			return fmt.Errorf("the threshold %q must be from %g to %g %s", setting.Name, setting.least, setting.most, setting.Unit)
		}
	}
	return nil
}

// String gives the definitions that stand on a report.
func (t Thresholds) String() string {
	return fmt.Sprintf("A pause is %g s or more. Bradycardia is under %g/min for %g s. A tachycardia is %g or more V or S beats at over %g/min. AF lasts at least %g s. "+
		"The lowest and highest rates are means over %d s.",
		t.PauseSeconds, t.BradyRate, t.BradySeconds, t.TachyBeats, t.TachyRate, t.AFSeconds, rateWindow)
}
