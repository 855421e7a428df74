"""Runs an exported Modelica model in Rumoca, and writes its results as one table.

Arguments: a scratch folder, the number of steps, the step, the model's name, the tolerance, and "stiff" or "plain".
The folder's file "columns" names the variables. The table has a row for each step and, with -1 for its time, one
for each event between them. If Rumoca lacks something that Modelica has, the file "limit" says what.
"""

import re
import sys
from pathlib import Path
from typing import Any

import numpy
import rumoca

LACKS = re.compile(r"unsupported|not supported|not (yet )?implemented", re.IGNORECASE)


def simulate(name: str, steps: int, step: float, tolerance: float, stiff: bool) -> Any:
    model = rumoca.Session().loads(Path(name + ".mo").read_text(), model=name, filename=name + ".mo")

    def run(solver: str) -> Any:
        config = rumoca.SimConfig(solver=solver, rtol=tolerance, atol=tolerance / 100)
        return model.simulate(t=steps * step, dt=step, config=config)

    first, second = ("bdf", "rk-like") if stiff else ("rk-like", "bdf")
    try:
        return run(first)
    except rumoca.SimulationError as error:
        if "assert" in str(error):
            raise
        print(f"The solver {first} failed, so {second} is tried: {error}")
    return run(second)


def write_table(result: Any, columns: list[str], steps: int, step: float, path: Path) -> None:
    times = numpy.asarray(result.time)
    due = numpy.arange(steps + 1) * step
    # Of several rows at one time, the last is from after the events. One a rounding error later is as good.
    rows = numpy.searchsorted(times, due + 1e-7 * step, side="right") - 1
    rows[0] = numpy.searchsorted(times, 0.0, side="right") - 1
    labels = numpy.full(len(times), -1.0)
    labels[rows] = times[rows]
    values = [times if name == "time" else numpy.asarray(result[name]) for name in columns]
    numpy.savetxt(path, numpy.column_stack([labels, *values]), fmt="%.12g")


def main() -> None:
    scratch, steps, step = Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
    try:
        result = simulate(sys.argv[4], steps, step, float(sys.argv[5]), sys.argv[6] == "stiff")
    except rumoca.RumocaError as error:
        if not isinstance(error, rumoca.ParseError) and LACKS.search(str(error)):
            (scratch / "limit").write_text(str(error))
        sys.exit(str(error))
    write_table(result, (scratch / "columns").read_text().split(), steps, step, scratch / "table")


main()
