"""Compares jnml with libRoadRunner on a folder of BioModels. docs/conformance.md gives the method."""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]

AGREEMENT = 1e-3  # of a quantity's range
NEEDED = 0.98  # of the models that the peer runs
FLAT = 1e-6  # of its size: the least range, since a constant has none
OUR_TOLERANCE = ["--rtol", "1e-10"]
TIMEOUT = 900


class Stopped(Exception):
    """A program gave no result; the text says why."""


@dataclass
class Outcome:
    model: str
    status: str  # "agrees", "differs", "fails" (jnml gives no result) or "no peer"
    detail: str
    span: float = 0
    error: float = 0
    still: bool = False


def call(folder: Path, *command: str | Path) -> str:
    """Runs a program, and returns what it said if it failed."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=TIMEOUT, check=False)
    except subprocess.TimeoutExpired:
        return f"no result in {TIMEOUT} s"
    return (done.stderr.strip() or f"exit status {done.returncode}") if done.returncode else ""


def run_peer(sbml: Path, folder: Path) -> tuple[list[str], list[Table]]:
    result = folder / "peer.npz"
    if not result.exists() and (said := call(folder, sys.executable, Path(__file__).resolve().with_name("peer.py"), sbml, result)):
        raise Stopped(said.splitlines()[-1])
    with np.load(result) as stored:
        return list(stored["names"]), [stored[key] for key in stored.files if key != "names"]


def run_ours(jnml: Path, sbml: Path, folder: Path, names: list[str], times: Table) -> Table:
    span = float(times[-1])
    experiment = ["--duration", repr(span), "--step", repr(span / (len(times) - 1)), "--record", ",".join(names)]
    if said := call(folder, jnml, "import", sbml, *experiment, "-o", "model.xml") or call(folder, jnml, "run", "model.xml", *OUR_TOLERANCE):
        raise Stopped(" ".join(said.split()))
    table = np.loadtxt(folder / "model.dat", ndmin=2)
    table[:, 0] *= span / table[-1, 0]  # from seconds to the model's unit
    return table


def errors(ours: Table, peers: Table) -> Table:
    """Each difference as a share of its column's range in the peer's results. What is not a number is infinite."""
    scale = np.maximum(np.ptp(peers, axis=0), FLAT * np.abs(peers).max(axis=0))
    with np.errstate(all="ignore"):
        shares = np.where(ours == peers, 0, np.abs(ours - peers) / scale)
    return np.where(np.isnan(shares), np.inf, shares)


def compare(jnml: Path, sbml: Path, work: Path) -> Outcome:
    model = sbml.parent.name
    folder = work / model
    folder.mkdir(parents=True, exist_ok=True)
    try:
        names, runs = run_peer(sbml, folder)
    except Stopped as reason:
        return Outcome(model, "no peer", str(reason))
    peers = np.vstack(runs)
    span = float(peers[-1, 0])
    try:
        ours = np.vstack([run_ours(jnml, sbml, folder, names, run[:, 0]) for run in runs])
    except Stopped as reason:
        return Outcome(model, "fails", str(reason), span)
    if ours.shape != peers.shape:
        return Outcome(model, "fails", f"the table is {ours.shape}, not {peers.shape}", span)
    shares = errors(ours, peers)
    row, column = np.unravel_index(shares.argmax(), shares.shape)
    still = bool((np.ptp(peers, axis=0) <= AGREEMENT * np.abs(peers).max(axis=0))[1:].all())
    worst = float(shares[row, column])
    detail = (
        f"{['time', *names][column]} is {ours[row, column]:.8g} at time {peers[row, 0]:.6g} of {span:g}, "
        f"not {peers[row, column]:.8g}: {worst:.2g} of its range"
    )
    return Outcome(model, "agrees" if worst <= AGREEMENT else "differs", detail, span, worst, still)


def summarise(outcomes: list[Outcome]) -> bool:
    compared = [o for o in outcomes if o.status != "no peer"]
    agreeing = [o.error for o in compared if o.status == "agrees"]
    spans = Counter(o.span for o in compared)
    print(f"models in which nothing moves: {sum(o.still for o in compared)}")
    print("models by span:", ", ".join(f"{span:g}: {count}" for span, count in sorted(spans.items())))
    if agreeing:
        print(f"largest difference of a model that agrees: median {np.median(agreeing):.1e}, at most {max(agreeing):.1e}")
    print(f"biomodels: libRoadRunner runs {len(compared)} of {len(outcomes)}, and {len(agreeing)} of those agree; {NEEDED:.0%} must")
    return bool(compared) and len(agreeing) >= NEEDED * len(compared)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, help="holds a folder for each model")
    parser.add_argument("--jnml", type=Path, default=Path("bin/jnml"))
    parser.add_argument("--only", default="", help="take the models whose name matches this expression")
    parser.add_argument("--keep", type=Path, help="keep the results in this folder, and use the peer's again")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()
    models = [path for path in sorted(args.models.resolve().glob("*/*.xml")) if re.search(args.only, path.parent.name)]
    if not models:
        parser.error(f"no model is chosen in {args.models}")

    outcomes = []
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(args.jobs) as pool:
        work = (args.keep or Path(scratch)).resolve()
        for outcome in pool.map(lambda sbml: compare(args.jnml.resolve(), sbml, work), models):
            outcomes.append(outcome)
            if outcome.status != "agrees":
                print(f"{outcome.status:7} {outcome.model}: {outcome.detail[:300]}", flush=True)
    return 0 if summarise(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
