"""Simulates one SBML model in libRoadRunner, over spans chosen from its results: peer.py MODEL OUT.npz

It is a process of its own, so that a crash or a hang in the peer ends only this model.
"""

from __future__ import annotations

import sys
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import roadrunner
from numpy.typing import NDArray

Table = NDArray[np.float64]

SPANS = [10.0**power for power in range(1, 7)]
INTERVALS = 997  # a prime, so that rows neither fall on the edges of stimuli nor keep in step with a cycle
# The peer sees a trigger such as `time == 3` only if a row falls on that instant.
ROUND_STEP, ROUND_SPANS = 0.25, SPANS[:4]
# Relative and absolute. The peer scales the latter for each species.
TOLERANCES = [(1e-11, 1e-16), (1e-10, 1e-14), (1e-9, 1e-12)]
PROBE_TOLERANCE = (1e-7, 1e-12)
MOVING = 1e-3  # of its size: the range from which a quantity counts as moving
MANY_CROSSINGS = 20
COSTLY = 1.0  # seconds of processor time for a probe; the peer has no limit on its steps in all


def quantities(root: ElementTree.Element) -> list[str]:
    """Every species and every variable of a rate rule; if there is none, those of the assignment rules."""

    def listed(path: str, attribute: str) -> list[str]:
        return [e.attrib[attribute] for e in root.findall("{*}model/" + path)]

    names = listed("{*}listOfSpecies/{*}species", "id") + listed("{*}listOfRules/{*}rateRule", "variable")
    return list(dict.fromkeys(names or listed("{*}listOfRules/{*}assignmentRule", "variable")))


class Peer:
    def __init__(self, sbml: Path) -> None:
        root = ElementTree.parse(sbml).getroot()
        self.sbml = sbml
        self.names = quantities(root)
        self.round_times = root.find(".//{*}trigger//{*}eq") is not None
        roadrunner.RoadRunner(str(sbml))  # compiles the model, which later instances find in the peer's cache

    def simulate(self, span: float, tolerance: tuple[float, float]) -> Table:
        # A fresh instance each time, so that no run depends on the one before.
        runner: Any = roadrunner.RoadRunner(str(self.sbml))
        runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = tolerance
        runner.integrator.maximum_num_steps = 100_000  # between two rows
        intervals = round(span / ROUND_STEP) if self.round_times else INTERVALS
        table: Table = np.array(runner.simulate(0, span, intervals + 1, ["time", *self.names]))
        if not np.isfinite(table).all():
            raise RuntimeError("the results are not finite")
        return table

    def probe(self) -> list[Table]:
        """Rough runs over ever longer spans, until one holds many cycles, is costly, or fails."""
        tables: list[Table] = []
        for span in ROUND_SPANS if self.round_times else SPANS:
            started = time.process_time()
            try:
                tables.append(self.simulate(span, PROBE_TOLERANCE)[:, 1:])
            except RuntimeError:
                break
            if most_crossings(tables[-1]) >= MANY_CROSSINGS or time.process_time() - started > COSTLY:
                break
        return tables

    def tight_run(self, span: float) -> Table:
        """Takes the tightest tolerances that the peer can meet."""
        for tolerance in TOLERANCES[:-1]:
            try:
                return self.simulate(span, tolerance)
            except RuntimeError:
                continue
        return self.simulate(span, TOLERANCES[-1])

    def runs(self) -> list[Table]:
        """A run for each span up to the chosen one, since the rows of a long run pass over the first transients."""
        tables: list[Table] = []
        for span in SPANS[: choose_span(self.probe()) + 1]:
            try:
                tables.append(self.tight_run(span))
            except RuntimeError:
                if not tables:
                    raise
                break
        return tables


def moving(table: Table) -> NDArray[np.bool_]:
    return np.asarray(np.ptp(table, axis=0) > MOVING * np.abs(table).max(axis=0))


def most_crossings(table: Table) -> int:
    """The most times that one moving quantity crosses the middle of its range. Noise around 0 does not count."""
    large = np.ptp(table, axis=0) > 1e-6 * np.abs(table).max()
    above = table > (table.min(axis=0) + table.max(axis=0)) / 2
    return int((above[1:] != above[:-1]).sum(axis=0)[moving(table) & large].max(initial=0))


def choose_span(probes: list[Table]) -> int:
    """The first probe by whose end three in four of the moving quantities cover half of all that they ever do."""
    if not probes:
        return 0
    everything = np.vstack(probes)
    whole, moves = np.ptp(everything, axis=0), moving(everything)
    for index in range(len(probes)):
        covered = np.ptp(np.vstack(probes[: index + 1]), axis=0) >= whole / 2
        if moves.any() and covered[moves].mean() >= 0.75:
            return index
    return len(probes) - 1


def main() -> None:
    sbml, output = map(Path, sys.argv[1:])
    try:
        peer = Peer(sbml)
        tables = peer.runs()
    except RuntimeError as error:
        sys.exit(" ".join(str(error).split()))
    np.savez(output, *tables, names=peer.names)


if __name__ == "__main__":
    main()
