package main

import "fmt"

// What jNeuroML has, or this command is designed to have, and is not built. Naming one of these gets another
// message than a typing mistake does.
var (
	plannedCommands = []string{"validate", "completion"}
	plannedTargets  = []string{"nineml", "spineml"}
	// plannedFlags are by command.
	plannedFlags = map[string][]string{
		"run": {"--every", "--threads", "--plot"},
	}
	plannedClassicFlags = []string{
		"-validate", "-validatev1", "-netpyne", "-json", "-nineml", "-spineml", "-eden", "-moose", "-nest",
		"-pynn", "-run-neuron", "-cellml", "-dnsim", "-vertex", "-lems-graph", "-graph", "-vhdl", "-svg", "-png", "-info",
	}
)

func notYet(format string, args ...any) error {
	return usagef("%s is not supported yet", fmt.Sprintf(format, args...))
}
