"""A benchmark network as one would write it for NEURON, with one synapse a cell: in_neuron.py hhnet|iafnet THREADS"""

import math
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from neuron import h  # type: ignore[import-untyped]

RECORDED = 4
UNIT_CONDUCTANCE = 1e-4  # uS


class Cell:
    def __init__(self, squid: bool, onset: float, amplitude: float) -> None:
        self.soma = soma = h.Section()
        middle = soma(0.5)
        self.potential = middle._ref_v
        self.firing = None
        if squid:  # the built-in hh has the model's conductances and rates
            soma.L = soma.diam = 17.841242
            soma.insert("hh")
        else:  # 200 pF and 10 nS
            soma.L = soma.diam = math.sqrt(1e4 / math.pi)
            soma.cm = 2
            soma.insert("pas")
            middle.g_pas, middle.e_pas = 1e-4, -60
            self.firing = h.Refractory(middle)
        self.synapse = h.ExpSyn(middle)
        self.synapse.tau, self.synapse.e = 5, 0
        self.pulse = h.IClamp(middle)
        self.pulse.delay, self.pulse.dur, self.pulse.amp = onset, 1e9, amplitude

    def connect(self, target: Any, delay: float, weight: float) -> Any:
        if self.firing is not None:
            return h.NetCon(self.firing, target, 0, delay, weight)
        return h.NetCon(self.potential, target, -20, delay, weight, sec=self.soma)


def main() -> None:
    name, threads = sys.argv[1], int(sys.argv[2])
    squid = name == "hhnet"
    net = {key: values.tolist() for key, values in np.load("network.npz").items()}
    cells = [Cell(squid, onset, amplitude) for onset, amplitude in zip(net["onset"], net["amplitude"])]
    connections = [
        cells[pre].connect(cells[post].synapse, delay, weight * UNIT_CONDUCTANCE)
        for pre, post, delay, weight in zip(net["pre"], net["post"], net["delay"], net["weight"])
    ]
    traces = [h.Vector().record(cell.potential, sec=cell.soma) for cell in cells[:RECORDED]]

    context = h.ParallelContext()
    context.nthread(threads)
    h.CVode().queue_mode(1, 0)  # bins, the quicker queue for a fixed step
    h.dt = net["step"]
    context.set_maxstep(10)
    h.finitialize(-65 if squid else -60)
    began = time.perf_counter()
    context.psolve(net["length"] + h.dt / 4)
    stepping = time.perf_counter() - began

    np.savetxt(name + ".dat", np.column_stack([np.arange(len(traces[0])) * h.dt, *traces]) / 1e3, fmt="%.8g")
    Path("report.txt").write_text(f"Connections={len(connections)}\nRealSimulationTime={stepping}\n")
    h.quit()  # at once, since freeing each object would take longer than the run


if __name__ == "__main__":
    main()
