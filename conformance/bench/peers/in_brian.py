"""A benchmark network as one would write it for Brian 2, with one conductance a cell: in_brian.py hhnet|iafnet THREADS"""

import sys
import time
from pathlib import Path
from typing import Any

import brian2 as b  # type: ignore[import-untyped]
import numpy as np

RECORDED = 4

INPUTS = """
dg/dt = -g / (5*ms) : siemens
inputs = amplitude * int(t >= onset) - g * v : amp
amplitude : amp (constant)
onset : second (constant)
"""
SQUID = """
dv/dt = (3*nS * (-54.3*mV - v) + 1200*nS * m*m*m*h * (50*mV - v) + 360*nS * n*n*n*n * (-77*mV - v) + inputs) / (10*pF) : volt
dm/dt = ((1 - m) / exprel(-(v + 40*mV) / (10*mV)) - m * 4 * exp(-(v + 65*mV) / (18*mV))) / ms : 1
dh/dt = ((1 - h) * 0.07 * exp(-(v + 65*mV) / (20*mV)) - h / (1 + exp(-(v + 35*mV) / (10*mV)))) / ms : 1
dn/dt = ((1 - n) * 0.1 / exprel(-(v + 55*mV) / (10*mV)) - n * 0.125 * exp(-(v + 65*mV) / (80*mV))) / ms : 1
"""
LEAKY = "dv/dt = (10*nS * (-60*mV - v) + inputs) / (200*pF) : volt (unless refractory)"


def population(name: str, size: int) -> Any:
    if name == "hhnet":
        cells = b.NeuronGroup(size, INPUTS + SQUID, threshold="v > -20*mV", refractory="v > -20*mV", method="euler")
        cells.v, cells.m, cells.h, cells.n = -65 * b.mV, 0.05293249, 0.59612075, 0.31767691  # at rest
    else:
        cells = b.NeuronGroup(size, INPUTS + LEAKY, threshold="v > -50*mV", reset="v = -60*mV", refractory=5 * b.ms, method="euler")
        cells.v = -60 * b.mV
    return cells


def main() -> None:
    name, threads = sys.argv[1], int(sys.argv[2])
    net = np.load("network.npz")
    began = time.perf_counter()  # up to the run, standalone mode only makes code
    b.set_device("cpp_standalone", build_on_run=False)
    b.prefs.devices.cpp_standalone.openmp_threads = threads if threads > 1 else 0
    b.defaultclock.dt = float(net["step"]) * b.ms
    cells = population(name, len(net["onset"]))
    cells.onset, cells.amplitude = net["onset"] * b.ms, net["amplitude"] * b.nA
    synapses = b.Synapses(cells, cells, "w : siemens (constant)", on_pre="g_post += w")
    synapses.connect(i=net["pre"], j=net["post"])
    synapses.w, synapses.delay = net["weight"] * 0.1 * b.nS, net["delay"] * b.ms
    monitor = b.StateMonitor(cells, "v", record=range(RECORDED))

    b.Network(cells, synapses, monitor).run(float(net["length"]) * b.ms, namespace={})
    b.device.build(directory="project", run=False)
    compiling = time.perf_counter() - began
    b.device.run(with_output=False)

    np.savetxt(name + ".dat", np.column_stack([monitor.t_[:], monitor.v_[:].T]), fmt="%.8g")
    Path("report.txt").write_text(f"CompileTime={compiling}\nRealSimulationTime={b.device._last_run_time}\n")


if __name__ == "__main__":
    main()
