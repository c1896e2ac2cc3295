package adaptive

import "ecgdesk/models/boost"

// The trends below are what a textbook says. With a few dozen patients to learn
// from, free trees would sooner learn who the patient is.

// A ventricular beat is unlike the normal one, broad, early, without a P wave, and
// followed by a full pause. Noise explains an odd shape away.
var ventricularQuestion = question{
	yes: []int{ventricular, fusion}, no: []int{regular, atrial, artefact},
	learner: boost.Learner{Trees: 100, Depth: 5, Rate: 0.18, L2: 10, ColumnShare: 0.3, SampleRows: 12_000},
	rising: []string{
		"qrs distance", "qrs distance/neighbours'", "least lead distance", "most lead distance",
		"least lead residual/noise", "most lead residual/noise", "from conducted neighbour",
		"from conducted neighbour/noise", "qrs size", "t residual", "t residual/neighbours'", "t size",
		"breadth", "period", "wider", "broader", "slower", "smoother",
		"p correlation drop", "p residual/neighbours'", "next/sinus", "compensation",
		"group early", "group pause", "group compensated", "group compensation", "group duration", "group period",
		"group smoothness", "group rise", "group discordance", "group from other normal", "group distance/spread",
		"group from dominant", "group t residual", "group onset distance", "group wider", "group broader",
		"group slower", "group rises later", "group more discordant",
		"group ectopic",
	},
	falling: []string{
		"qrs correlation", "t correlation", "noise", "roughness", "t before disturbed", "p correlation",
		"p correlation at best lag",
		"rr", "rr/next", "rr/sinus", "rr/median", "rr/median of all", "rr/long", "rr/slow", "rr/sinus before",
		"rr/block sinus",
		"group rr/next", "group rr/sinus", "group p correlation", "group p at best lag", "group p coherence",
		"group noise/normal's", "group correlation", "group slope correlation", "group t correlation", "group share",
		"group on time", "group after own", "group off fusion line",
	},
	free: []string{
		"aside from ectopic", "towards ectopic",
	},
}

// An atrial beat is early, abruptly so, with another P wave, in a rhythm that is
// otherwise steady and has P waves.
var atrialQuestion = question{
	yes: []int{atrial}, no: []int{regular},
	learner: boost.Learner{Trees: 120, Depth: 5, Rate: 0.16, L2: 10, ColumnShare: 0.3, SampleRows: 12_000},
	rising: []string{
		"shortening in steps", "lengthening in steps", "early in variations", "pause in variations", "next/sinus",
		"next/median", "repeats", "usual interval", "usual next interval", "late from double", "usurped",
		"p clarity", "sinus p/noise", "p correlation drop", "p residual", "p residual/neighbours'",
		"late p residual/sinus p's", "towards early p", "t before disturbed", "p like before", "p like after",
		"p correlation of next", "p correlation beside",
		"qrs distance/neighbours'", "from conducted neighbour/noise", "group early", "before atrial", "after atrial",
	},
	falling: []string{
		"rr", "rr/next", "rr/before", "rr/before2", "rr/next2", "rr/shortest before", "rr/longest near", "rr/median",
		"rr/long", "rr/short", "rr/slow", "rr/late", "run entry", "run exit", "run jump", "rr/sinus",
		"rr/sinus before", "rr/sinus after", "rr/faster sinus", "rr/block sinus",
		"sinus variation", "pattern step", "calm step", "persistence",
		"p correlation", "p amplitude", "p correlation at best lag", "late p correlation", "late p like sinus p",
		"group rr/sinus", "before artefact", "before ventricular", "after ventricular",
	},
	free: []string{
		"before/sinus", "next/before", "compensation", "step", "unevenness", "p lag",
	},
}

// A fusion beat lies between the normal and ventricular shapes, on time, after a
// sinus P wave.
var fusionQuestion = question{
	yes: []int{fusion}, no: []int{ventricular},
	learner: boost.Learner{Trees: 40, Depth: 4, Rate: 0.25, L2: 5, ColumnShare: 0.4, SampleRows: 6000},
	rising: []string{
		"rr/sinus", "rr/next", "rr/median of all", "rr/sinus before", "group rr/sinus", "qrs correlation",
		"t correlation",
		"p correlation", "p correlation at best lag", "group p at best lag", "group p coherence", "p clarity",
	},
	falling: []string{
		"group off fusion line", "group after own", "aside from ectopic", "group early", "wider", "broader", "slower",
		"t residual", "p residual", "sinus variation", "most lead distance",
	},
	free: []string{
		"towards ectopic", "p lag",
	},
}

// An artefact is like no other mark, lies in noise, and leaves the rhythm undisturbed.
var artefactQuestion = question{
	yes: []int{artefact}, no: []int{regular, atrial, ventricular, fusion},
	learner: boost.Learner{Trees: 40, Depth: 4, Rate: 0.3, L2: 5, ColumnShare: 0.4, SampleRows: 6000},
	rising: []string{
		"noise", "roughness", "from own group", "from conducted neighbour", "from beat before", "from beat after",
		"qrs distance", "group from other ectopic", "group from other normal", "p residual",
	},
	falling: []string{
		"compensation", "rr", "rr/sinus", "next/sinus", "next/median", "group size", "qrs size", "steeper",
		"p correlation",
	},
	free: []string{
		"breadth", "period", "t size",
	},
}
