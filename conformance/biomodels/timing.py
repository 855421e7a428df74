"""Times libRoadRunner on SBML files, for the benchmark: timing.py DURATION INTERVALS RTOL ATOL FILE...

All models share one process, and neither its start nor the saving is timed. The k-th model's rows go to k.dat, and
timings.json lists the models that ran.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import roadrunner
from peer import quantities


def main() -> None:
    duration, intervals, relative, absolute = map(float, sys.argv[1:5])
    timings = []
    for index, path in enumerate(sys.argv[5:]):
        names = quantities(ElementTree.parse(path).getroot())
        try:
            began = time.perf_counter()
            runner: Any = roadrunner.RoadRunner(path)
            loaded = time.perf_counter()
            runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = relative, absolute
            table = runner.simulate(0, duration, int(intervals) + 1, ["time", *names])
            ended = time.perf_counter()
        except RuntimeError:
            continue
        if np.isfinite(table).all():
            np.savetxt(f"{index}.dat", table, fmt="%.10g")
            timings.append({"index": index, "names": names, "load": loaded - began, "run": ended - loaded})
    Path("timings.json").write_text(json.dumps(timings))


if __name__ == "__main__":
    main()
