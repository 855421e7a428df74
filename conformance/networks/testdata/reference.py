"""Two published networks written by hand for Brian 2. It prints each spike as a time in seconds and a cell.

    reference.py brunel SECONDS G EXTERNAL_HZ INHIBITORY_INPUTS
    reference.py brette SECONDS
"""
import importlib
import sys
from typing import Any

import numpy as np

b: Any = importlib.import_module("brian2")


def brunel(g: float, external: float, inhibitory: float) -> tuple[Any, list[Any]]:
    """Brunel (2000), with the short alpha currents of the NineML catalogue."""
    size, excitatory, weight = 12500, 10000, 13.7707633471
    cells = b.NeuronGroup(
        size,
        """dv/dt = (1.5 * Mohm * a - v) / (20 * ms) : volt (unless refractory)
           da/dt = (rise - a) / (0.1 * ms) : amp
           drise/dt = -rise / (0.1 * ms) : amp""",
        threshold="v > 20 * mV", reset="v = 10 * mV", refractory=2 * b.ms, method="euler",
    )
    cells.v = "20 * mV * rand()"
    others = [b.PoissonInput(cells, "rise", 1000, external / 1000 * b.Hz, weight * b.nA)]
    random = np.random.default_rng(1)
    for sources, number, jump in (cells[:excitatory], 1000, weight), (cells[excitatory:], int(inhibitory), -g * weight):
        synapses = b.Synapses(sources, cells, on_pre=f"rise_post += {jump} * nA", delay=1.5 * b.ms)
        chosen = [random.choice(len(sources), number, replace=False) for _ in range(size)]
        synapses.connect(i=np.concatenate(chosen), j=np.repeat(np.arange(size), number))
        others.append(synapses)
    return cells, others


def brette() -> tuple[Any, list[Any]]:
    """The current-based benchmark of Brette and others (2007), with the numbers of its SpineML version."""
    cells = b.NeuronGroup(
        4000,
        """dv/dt = current / (0.2 * nF) + (-49 * mV - v) / (20 * ms) : volt (unless refractory)
           dcurrent/dt = -current / (5 * ms) : amp""",
        threshold="v > -50 * mV", reset="v = -60 * mV", refractory=5 * b.ms, method="euler",
    )
    cells.v = "(-60 + 10 * rand()) * mV"
    others = []
    for sources, jump in (cells[:3200], 0.004), (cells[3200:], -0.051):
        synapses = b.Synapses(sources, cells, on_pre=f"current_post += {jump} * nA", delay=0.1 * b.ms)
        synapses.connect(p=0.02)
        others.append(synapses)
    return cells, others


def main(name: str, seconds: str, *numbers: str) -> None:
    b.prefs.codegen.target = "numpy"
    b.defaultclock.dt = 0.1 * b.ms
    b.seed(1)
    cells, others = brunel(*map(float, numbers)) if name == "brunel" else brette()
    spikes = b.SpikeMonitor(cells)
    b.Network(cells, spikes, *others).run(float(seconds) * b.second, namespace={})
    np.savetxt(sys.stdout, np.column_stack([spikes.t_[:], spikes.i[:]]), fmt=["%.6f", "%d"])


if __name__ == "__main__":
    main(*sys.argv[1:])
