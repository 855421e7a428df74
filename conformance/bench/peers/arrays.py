"""Turns a benchmark network into the arrays that the peers' scripts start from: arrays.py LEMS_NAME.xml

It is not timed, so those peers pay nothing for reading NeuroML.
"""

import re
import sys
from pathlib import Path

import numpy as np

CONNECTION = r'preCellId="\.\./pop\[(\d+)\]" postCellId="\.\./pop\[(\d+)\]" weight="([\d.]+)" delay="([\d.]+)ms"'
PULSE = r'<pulseGenerator id="(\w+)" delay="([\d.]+)ms" duration="[\d.]+ms" amplitude="([\d.]+)nA"'


def main() -> None:
    lems = Path(sys.argv[1])
    length, step = re.findall(r'length="([\d.]+)ms" step="([\d.]+)ms"', lems.read_text())[0]
    text = Path(lems.stem.removeprefix("LEMS_") + ".nml").read_text()
    pre, post, weight, delay = np.array(re.findall(CONNECTION, text), dtype=float).T
    pulses = {name: (float(onset), float(amplitude)) for name, onset, amplitude in re.findall(PULSE, text)}
    drive = np.zeros((int(re.findall(r'size="(\d+)"', text)[0]), 2))
    for name, inputs in re.findall(r'<inputList [^>]*component="(\w+)">(.*?)</inputList>', text, re.DOTALL):
        drive[[int(cell) for cell in re.findall(r"pop\[(\d+)\]", inputs)]] = pulses[name]
    # In ms and nA. Each pulse lasts to the end.
    np.savez("network.npz", length=float(length), step=float(step), onset=drive[:, 0], amplitude=drive[:, 1],
             pre=pre.astype(np.int32), post=post.astype(np.int32), weight=weight, delay=delay)


if __name__ == "__main__":
    main()
