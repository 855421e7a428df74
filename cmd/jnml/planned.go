package main

import "fmt"

// What jNeuroML has, or this command is designed to have, and is not built. Naming one of these gets another
// message than a typing mistake does.
var (
	// plannedFlags are by command.
	plannedFlags = map[string][]string{
		"run": {"--threads"},
	}
	plannedClassicFlags = []string{"-validate"}
)

func notYet(format string, args ...any) error {
	return usagef("%s is not supported yet", fmt.Sprintf(format, args...))
}
