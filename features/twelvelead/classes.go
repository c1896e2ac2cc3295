package twelvelead

// Class is a diagnosis, by its number in the UCI table.
type Class int

// The table's classes.
const (
	Normal Class = iota + 1
	Ischaemia
	OldAnteriorInfarction
	OldInferiorInfarction
	SinusTachycardia
	SinusBradycardia
	VentricularPrematureBeat
	SupraventricularPrematureBeat
	LeftBundleBranchBlock
	RightBundleBranchBlock
	FirstDegreeBlock
	SecondDegreeBlock
	ThirdDegreeBlock
	LeftVentricularHypertrophy
	AtrialFibrillation
	Other
)

// String returns the class's name, or "" for a number that the table does not use.
func (c Class) String() string {
	if c < Normal || c > Other {
		return ""
	}
	return [...]string{
		"Normal", "Ischaemic changes", "Old anterior infarction", "Old inferior infarction", "Sinus tachycardia",
		"Sinus bradycardia", "Ventricular premature beat", "Supraventricular premature beat", "Left bundle branch block",
		"Right bundle branch block", "First-degree AV block", "Second-degree AV block", "Third-degree AV block",
		"Left ventricular hypertrophy", "Atrial fibrillation or flutter", "Other abnormality",
	}[c-Normal]
}
