package cli

// restingCommands work on a resting twelve-lead ECG.
type restingCommands struct{}
