package cli

// fileCommands read and write files.
type fileCommands struct{}
