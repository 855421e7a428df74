"""Uses the mod files of bare.nml as a user's own script would, and checks them against closed forms."""

from math import exp, isclose

from neuron import h

section = h.Section()
section.cm = 1e12  # which holds the potential
for name in ("rectifier", "influx", "pool"):
    section.insert(name)
at = section(0.5)
at.gmax_rectifier, at.ek, at.gmax_influx, h.celsius, h.dt = 0.01, -80, 1e-4, 26, 0.005
h.ion_style("ca_ion", 3, 1, 0, 0, 1, sec=section)
at.eca = 80
synapse, pulse = h.fast(at), h.stage1(at)
connection = h.NetCon(None, synapse)
connection.weight[0] = 3


def run_until(time):
    while h.t < time - h.dt / 2:
        h.fadvance()


def steady(calcium):
    return calcium / (calcium + 0.001) / (1 + exp(1))


h.finitialize(-20)
connection.event(2)
assert isclose(at.n_q_rectifier, steady(1e-4)), at.n_q_rectifier
assert isclose(at.n_tau_rectifier, 2), at.n_tau_rectifier
run_until(5)
assert isclose(synapse.g, 0.006 * exp(-1), rel_tol=0.01), synapse.g
assert isclose(pulse.i, 0.25), pulse.i
run_until(100)
calcium = 1e-4 + 0.1 * 0.01 * 0.005  # at rest, plus current density times rho times the decay constant, in SI
assert isclose(at.cai, calcium, rel_tol=1e-4), at.cai
assert isclose(at.ik, 0.01 * steady(calcium) ** 2 * 60, rel_tol=1e-3), at.ik
