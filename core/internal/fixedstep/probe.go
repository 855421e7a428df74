package fixedstep

import (
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

func (s *Simulation) eachProbe(visit func(probe *system.Probe, column kernel.Column)) {
	for _, file := range s.system.Experiment.DataFiles {
		for _, probe := range file.Columns {
			visit(probe, s.columnOf(s.groupOf[probe.Population], probe.Var))
		}
	}
}

func (s *Simulation) recordedColumns() []kernel.Column {
	var columns []kernel.Column
	s.eachProbe(func(_ *system.Probe, column kernel.Column) { columns = append(columns, column) })
	return columns
}

func (s *Simulation) probeAddresses() []kernel.Column {
	var addresses []kernel.Column
	s.eachProbe(func(probe *system.Probe, column kernel.Column) {
		if column != s.time {
			column += kernel.Column(probe.Index)
		}
		addresses = append(addresses, column)
	})
	return addresses
}
