"""Run an SBML file in libRoadRunner, or a SED-ML file or COMBINE archive in tellurium, and write the model's files.

Usage: runner.py FILE LIMIT. If the engine lacks something that the language has, the file LIMIT says what.
"""

import importlib
import os
import re
import sys
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

HUB = "{urn:lemshub:experiment}"

Columns = dict[str, list[float]]


class LimitError(Exception):
    """The engine cannot run something valid."""


def save(name: str, lines: list[str]) -> None:
    """An earlier file stays whole until the new one is complete."""
    if Path(name).exists() and not Path(name).is_file():  # a device or pipe must stay what it is
        Path(name).write_text("".join(lines), encoding="utf-8")
        return
    path = Path(name).resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".jnml-{os.getpid()}.part")
    try:
        partial.write_text("".join(lines), encoding="utf-8")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def save_data(name: str, ids: list[str], columns: Columns) -> None:
    layout = "%r\t" * len(ids) + "\n"
    save(name, [layout % row for row in zip(*(columns[i] for i in ids), strict=True)])


def save_events(file: ElementTree.Element, columns: Columns) -> None:
    """Events between two rows all get the time of the last of them."""
    events: list[tuple[float, str]] = []
    for source in file:
        seen = 0.0
        for count, last in zip(columns[source.attrib["count"]], columns[source.attrib["last"]], strict=True):
            if count > seen:
                events += [(last, source.attrib["id"])] * round(count - seen)
                seen = count
    events.sort(key=lambda event: event[0])
    layout = "{0!r}\t{1}\n" if file.attrib["format"] == "TIME_ID" else "{1}\t{0!r}\n"
    save(file.attrib["name"], [layout.format(*event) for event in events])


def tidy(times: list[float]) -> list[float]:
    return [float(f"{t:.15g}") for t in times]


def import_roadrunner() -> Any:
    roadrunner = importlib.import_module("roadrunner")
    # Code to change each starting value is never used here, and takes most of the time to compile.
    roadrunner.Config.setValue(roadrunner.Config.LOADSBMLOPTIONS_MUTABLE_INITIAL_CONDITIONS, False)
    return roadrunner


def run_sbml(path: str) -> None:
    text = Path(path).read_text(encoding="utf-8")
    experiment = ElementTree.fromstring(text).find(f".//{HUB}experiment")
    if experiment is None:
        sys.exit(f"{path} has no annotation that says how long to run it and what to record")
    runner = import_roadrunner().RoadRunner(text)
    runner.integrator.setValue("relative_tolerance", float(experiment.attrib["relativeTolerance"]))
    runner.integrator.setValue("absolute_tolerance", float(experiment.attrib["absoluteTolerance"]))
    runner.integrator.setValue("maximum_time_step", float(experiment.attrib["maximumStep"]))
    runner.integrator.setValue("maximum_num_steps", int(experiment.attrib["maximumSteps"]))
    named = [e.attrib[key] for e in experiment.iter() for key in ("value", "count", "last") if key in e.attrib]
    ids = list(dict.fromkeys(["time", *named]))
    table = runner.simulate(0, float(experiment.attrib["end"]), int(experiment.attrib["steps"]) + 1, ids)
    columns = {name: table[:, k].tolist() for k, name in enumerate(ids)}
    columns["time"] = tidy(columns["time"])
    for file in experiment.iter(f"{HUB}dataFile"):
        save_data(file.attrib["name"], ["time", *(column.attrib["value"] for column in file)], columns)
    for file in experiment.iter(f"{HUB}eventFile"):
        save_events(file, columns)


def run_sedml(path: str) -> None:
    archived = path.endswith(".omex")
    if archived:
        with zipfile.ZipFile(path) as archive:
            text = archive.read(next(name for name in archive.namelist() if name.endswith(".sedml")))
    else:
        text = Path(path).read_bytes()
    document = ElementTree.fromstring(text)
    if any("sbml" not in model.attrib["language"] for model in document.iterfind(".//{*}model")):
        raise LimitError("it reads no LEMS")
    import_roadrunner()
    engine = importlib.import_module("tellurium.sedml.tesedml")
    if archived:
        (result,) = engine.executeCombineArchive(os.path.abspath(path), createOutputs=False).values()
    else:
        result = engine.SEDMLCodeFactory(text.decode(), workingDir=".", createOutputs=False).executePython()
    columns = {name: values[:, 0].tolist() for name, values in result["dataGenerators"].items()}
    columns["time"] = tidy(columns["time"])
    for report in document.iterfind(".//{*}report"):
        for file in report.iter(f"{HUB}dataFile"):
            ids = [data.attrib["dataReference"] for data in report.iterfind(".//{*}dataSet")]
            save_data(file.attrib["name"], ids, columns)
        for file in report.iter(f"{HUB}eventFile"):
            save_events(file, columns)


def run(path: str) -> None:
    try:
        if path.endswith(".sbml"):
            run_sbml(path)
        else:
            run_sedml(path)
    except RuntimeError as error:
        if lack := re.search(r"Unable to support [^.]*", str(error)):
            raise LimitError(lack[0]) from error
        raise


if __name__ == "__main__":
    try:
        run(sys.argv[1])
    except LimitError as limit:
        Path(sys.argv[2]).write_text(str(limit), encoding="utf-8")
        sys.exit(1)
