package trace

import (
	"ecgdesk/app/internal/ui/host"
)

func (v *view) addTools() {
	toggle := v.own(host.ToolsMenu, "Calipers", v.toggleCalipers, "C")
	toggle.Checked = func() bool { return v.calipers.shown }
	march := v.own(host.ToolsMenu, "March the calipers", v.marchCalipers, "M")
	march.Checked = func() bool { return v.calipers.marching }
	open := func(label, key string, across, up float64) host.Action {
		action := v.own(host.ToolsMenu+"/Adjust the calipers", label, func() { v.openCalipers(across, up) }, key)
		action.Enabled = toggle.Checked
		return action
	}
	v.host.AddActions(
		toggle, march,
		open("Widen the calipers", "Ctrl+Shift+Right", 1, 0), open("Narrow the calipers", "Ctrl+Shift+Left", -1, 0),
		open("Raise the calipers' second point", "Ctrl+Shift+Up", 0, 1), open("Lower the calipers' second point", "Ctrl+Shift+Down", 0, -1),
		host.Action{Menu: host.ToolsMenu, Label: "Calibrate the screen with a ruler…", View: host.Trace, Run: v.askRuler},
	)
	v.addKeptStrips()
}
