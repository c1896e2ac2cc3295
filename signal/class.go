package signal

// Class is one of the five AAMI beat classes.
type Class uint8

// The classes, in the order of every table and matrix.
const (
	N Class = iota // normal, bundle branch block, or supraventricular escape
	S              // supraventricular ectopic
	V              // ventricular ectopic
	F              // fusion of ventricular and normal
	Q              // paced or unclassifiable
)

// ClassCount is the number of beat classes.
const ClassCount = 5

// Classes returns the classes in order.
func Classes() [ClassCount]Class { return [...]Class{N, S, V, F, Q} }

// String returns the class's letter.
func (c Class) String() string {
	if c >= ClassCount {
		return "?"
	}
	return "NSVFQ"[c : c+1]
}

// Name returns the class in a clinician's words.
func (c Class) Name() string {
	return [...]string{"Normal", "Supraventricular", "Ventricular", "Fusion", "Paced or unknown"}[min(c, Q)]
}

// Code returns the annotation code under which the class is written.
func (c Class) Code() Code {
	return [...]Code{CodeNormal, CodeSupraventricular, CodeVentricular, CodeFusion, CodeUnknown}[min(c, Q)]
}
