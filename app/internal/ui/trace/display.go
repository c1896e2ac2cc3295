package trace

import (
	"slices"

	"ecgdesk/app/internal/ui/host"
	"ecgdesk/app/internal/ui/kit"
	"ecgdesk/app/internal/ui/paper"
	"ecgdesk/signal/filter"
)

const (
	speedMenu  = host.ViewMenu + "/Speed"
	gainMenu   = host.ViewMenu + "/Gain"
	leadsMenu  = host.ViewMenu + "/Leads"
	filterMenu = host.ViewMenu + "/Filters"
	invertMenu = filterMenu + "/Invert a lead"
)

func (v *view) addScales() {
	h := v.host
	setSpeed := func(speed float64) { h.SetViewport(h.Viewport().WithSpeed(speed, v.zoomAnchor())) }
	setGain := func(gain float64) {
		viewport := h.Viewport()
		viewport.Gain = gain
		h.SetViewport(viewport)
	}
	var choices []host.Action
	for _, speed := range []float64{5, 12.5, 25, 50, 100} {
		choices = append(choices, host.Action{
			Menu: speedMenu, Label: paper.Viewport{Speed: speed}.SpeedText(), Enabled: v.hasRecord,
			Checked: func() bool { return h.Viewport().Speed == speed }, Run: func() { setSpeed(speed) },
		})
	}
	for _, gain := range []float64{2.5, 5, 10, 20, 40} {
		choices = append(choices, host.Action{
			Menu: gainMenu, Label: paper.Viewport{Gain: gain}.GainText(), Enabled: v.hasRecord,
			Checked: func() bool { return h.Viewport().Gain == gain }, Run: func() { setGain(gain) },
		})
	}
	h.AddActions(choices...)
	h.AddActions(
		v.own(speedMenu, "Zoom in", func() { h.SetViewport(h.Viewport().Zoomed(true, v.zoomAnchor())) }, "+", "="),
		v.own(speedMenu, "Zoom out", func() { h.SetViewport(h.Viewport().Zoomed(false, v.zoomAnchor())) }, "-"),
		v.own(speedMenu, "The whole record", func() { setSpeed(0) }, "W"),
		v.own(speedMenu, "25 mm/s and 10 mm/mV", func() { setSpeed(paper.StandardSpeed); setGain(paper.StandardGain) }, "0"),
		v.own(gainMenu, "More gain", func() { h.SetViewport(h.Viewport().Amplified(true)) }, "Up"),
		v.own(gainMenu, "Less gain", func() { h.SetViewport(h.Viewport().Amplified(false)) }, "Down"),
	)
	h.AddTool(speedMenu, func() string { return h.Viewport().SpeedText() })
	h.AddTool(gainMenu, func() string { return h.Viewport().GainText() })
}

func (v *view) zoomAnchor() float64 { return v.host.Record().SecondsAt(v.cursor()) }

// change applies an update to a copy of the display.
func (v *view) change(update func(*host.Display)) func() {
	return func() {
		display := v.host.Display()
		update(&display)
		v.host.SetDisplay(display)
	}
}

func toggled(leads []int, lead int) []int {
	if i, present := slices.BinarySearch(leads, lead); present {
		return slices.Delete(slices.Clone(leads), i, i+1)
	}
	return slices.Sorted(slices.Values(append(slices.Clone(leads), lead)))
}

func (v *view) addLeads() {
	h := v.host
	h.AddActions(host.Action{Menu: leadsMenu, Choices: func() []host.Action {
		if h.Record() == nil {
			return nil
		}
		choices := make([]host.Action, len(h.Record().Leads))
		for lead := range choices {
			shows := slices.Contains(h.Display().Leads, lead)
			choices[lead] = host.Action{
				Label:   h.Record().LeadName(lead),
				Checked: func() bool { return shows },
				Enabled: func() bool { return !shows || len(h.Display().Leads) > 1 },
				Run:     v.change(func(d *host.Display) { d.Leads = toggled(d.Leads, lead) }),
			}
		}
		return choices
	}})
	h.AddActions(v.own(leadsMenu, "One lead at a time, then all", v.change(v.nextLead), "L"))
	h.AddTool(leadsMenu, func() string {
		if record := h.Record(); record != nil && len(h.Display().Leads) < len(record.Leads) {
			return kit.Number(len(h.Display().Leads)) + " of " + kit.Count(len(record.Leads), "lead")
		}
		return "Leads"
	})
}

func (v *view) nextLead(display *host.Display) {
	switch record := v.host.Record(); {
	case len(display.Leads) > 1:
		display.Leads = []int{0}
	case len(display.Leads) == 1 && display.Leads[0]+1 < len(record.Leads):
		display.Leads = []int{display.Leads[0] + 1}
	default:
		display.Leads = host.FirstLeads(record)
	}
}

func (v *view) addFilters() {
	h := v.host
	hertz := func(label, key string, value float64, field func(*filter.Settings) *float64) host.Action {
		action := v.own(filterMenu, label, v.change(func(d *host.Display) {
			if corner := field(&d.Filters); *corner == value {
				*corner = 0
			} else {
				*corner = value
			}
		}), key)
		action.Checked = func() bool {
			settings := h.Display().Filters
			return *field(&settings) == value
		}
		return action
	}
	mains := func(s *filter.Settings) *float64 { return &s.Mains }
	denoise := v.own(filterMenu, "Wavelet denoising", v.change(func(d *host.Display) { d.Denoised = !d.Denoised }), "Z")
	denoise.Checked = func() bool { return h.Display().Denoised }
	h.AddActions(
		hertz("Baseline filter, "+paper.Significant(filter.DefaultBaseline)+" Hz", "B", filter.DefaultBaseline, func(s *filter.Settings) *float64 { return &s.Baseline }),
		hertz("Mains filter, 50 Hz", "5", 50, mains),
		hertz("Mains filter, 60 Hz", "6", 60, mains),
		hertz("Muscle filter, "+paper.Significant(filter.DefaultMuscle)+" Hz", "4", filter.DefaultMuscle, func(s *filter.Settings) *float64 { return &s.Muscle }),
		denoise,
	)
	h.AddActions(
		host.Action{Menu: invertMenu, Choices: v.invertChoices},
		v.own(filterMenu, "Invert the top lead", v.change(func(d *host.Display) {
			if len(d.Leads) > 0 {
				d.Filters.Inverted = toggled(d.Filters.Inverted, d.Leads[0])
			}
		}), "I"),
		v.own(filterMenu, "No filters", v.change(func(d *host.Display) { d.Filters, d.Denoised = filter.Settings{}, false }), "Shift+Z"),
	)
	h.AddActions(host.Action{
		Menu: host.ViewMenu, Label: "Time of day", Keys: []string{"Ctrl+T"},
		Enabled: func() bool { return v.hasRecord() && h.Record().HasClock },
		Checked: func() bool { return v.hasRecord() && h.Record().HasClock && h.Display().Clock },
		Run:     v.change(func(d *host.Display) { d.Clock = !d.Clock }),
	})
	h.AddTool(filterMenu, func() string {
		if h.Display().Denoised || h.Display().Filters.Active() {
			return "Filtered"
		}
		return "No filter"
	})
}

func (v *view) invertChoices() []host.Action {
	var choices []host.Action
	for _, lead := range v.host.Display().Leads {
		choices = append(choices, host.Action{
			Label:   "Invert " + v.host.Record().LeadName(lead),
			Checked: func() bool { return slices.Contains(v.host.Display().Filters.Inverted, lead) },
			Run:     v.change(func(d *host.Display) { d.Filters.Inverted = toggled(d.Filters.Inverted, lead) }),
		})
	}
	return choices
}
