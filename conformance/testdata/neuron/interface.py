"""Uses the export of network.xml as other programs use jNeuroML's. The test has imported it."""

import math
import os
import sys

export = sys.modules["network_nrn"]
h = export.h
assert export.neuron.h is h
assert not os.path.exists("times"), "importing ran the model"

simulation = export.NeuronSimulation(tstop=20, dt=0.01)
assert simulation.seed == 123456789

# Point cells, and their parameters under the model's names, in NEURON's units.
assert h.n_cells == 8
assert (h.cells[7].L, h.cells[7].diam) == (10, 10)
assert math.isclose(h.cells[7](0.5).area() * h.cells[7].cm * 1e-2, 100), "the capacitance in pF"
assert (h.m_leaky_cells[7].thresh, h.m_leaky_cells[7].C) == (-50, 0.1)

# Connections are numbered as the model lists them.
assert h.syn_kick_fast[0].get_segment().sec == h.cells[2]
assert (h.netConn_kick_fast[0].weight[0], h.netConn_kick_fast[0].delay) == (0.5, 2.5)
assert h.netConn_kick_fast[1].syn() == h.syn_kick_fast[1] == h.syn_cells_0_0_fast_0
assert h.syn_coupling_gap_A[0].get_segment().sec == h.cells[3]
assert h.syn_coupling_gap_B[0].weight == 2
assert h.syn_analog_silent_pre[0].get_segment().sec == h.adex[0]
assert h.syn_analog_graded_post[0].get_segment().sec == h.cells[4]
assert h.stim_9.weight == 0.4
assert h.explicitInput_clampcells_5_.testingVoltage == -55

# A user's own electrode and weight act. The cell has 100 Mohm and 10 ms.
electrode = h.IClamp(h.cells[7](0.5))
electrode.dur, electrode.amp = 1e9, 0.1
h.netConn_kick_fast[0].weight[0] = 0
for _ in range(500):
    simulation.advance()
assert math.isclose(h.t, 5)
assert len(h.v_time) == len(h.v_c7_out) == 501
assert abs(h.v_c7_out[500] - (-65 + 10 * (1 - math.exp(-0.5)))) < 0.01, h.v_c7_out[500]
assert h.syn_coupling_gap_A[0].vpeer == h.cells[2].v

for _ in range(1000):
    simulation.advance()
assert h.syn_kick_fast[0].g == 0 < h.syn_kick_fast[1].g
ticks = [time for time, source in zip(h.t_spiketimes_spikes, h.spiketimes_spikes) if source == 10]
assert len(ticks) == 1 and math.isclose(ticks[0], 10), ticks

simulation.save_results()
with open("times/t.dat") as times:
    assert len(times.readlines()) == 1501
