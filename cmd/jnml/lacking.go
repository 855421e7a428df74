package main

// nearestTo names, for each of jNeuroML's flags that we lack, the nearest that we have. For other flags it is empty.
func nearestTo(flag string) string {
	switch flag {
	case "-validatev1":
		return "-validate, which takes NeuroML 2 and not version 1"
	case "-netpyne":
		return "-neuron, whose script runs on several MPI ranks with -run -np N"
	case "-json":
		return "-dlems, which writes the model as JSON, though not NetPyNE's"
	case "-eden":
		return "-nogui, since jnml itself simulates networks of branched cells"
	case "-moose":
		return "-neuron, for cells of several compartments"
	case "-nest":
		return "-brian2, for networks of point cells"
	case "-pynn":
		return "-brian2 or -neuron, which write for two of PyNN's simulators directly"
	case "-run-neuron":
		return "-neuron -run"
	case "-cellml":
		return "-sbml"
	case "-dnsim", "-vertex":
		return "-matlab, which needs no toolbox"
	case "-vhdl":
		return "-cvode, which writes C"
	}
	return ""
}

// checkTarget checks the value of --to. A format that only jNeuroML writes gets the nearest of ours.
func checkTarget(target string, working []string) error {
	if nearest := nearestTo("-" + target); nearest != "" {
		return usagef("the target %q is not supported; of jNeuroML's flags, the nearest is %s", target, nearest)
	}
	return checkChoice("target", target, working)
}
