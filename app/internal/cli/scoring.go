package cli

// scoringCommands measure labels against a reference.
type scoringCommands struct{}
