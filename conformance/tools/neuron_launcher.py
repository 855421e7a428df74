"""Run the script JNML_SCRIPT as the main program, and if it ends well, mark the rank in the folder JNML_FINISHED.

The exit status alone proves nothing: nrniv can end with 0 after an exception, and hoc can end the process.
"""

import importlib
import os
import runpy
import sys
import traceback


def succeeds(script: str) -> bool:
    sys.argv = [script]
    sys.path.append(os.getcwd())  # last, so that a user's file beside the model cannot hide a library
    try:
        runpy.run_path(script, run_name="__main__")
    except SystemExit as stop:
        if stop.code:
            print(f"{script} exited with: {stop.code}", file=sys.stderr)
        return not stop.code
    except Exception:  # noqa: BLE001
        traceback.print_exc()
        return False
    return True


if __name__ == "__main__":
    alone = os.environ["JNML_RANKS"] == "1"
    if not succeeds(os.environ["JNML_SCRIPT"]):
        if not alone:  # an orderly exit would wait for the other ranks, which may be waiting for this one
            os._exit(1)
        sys.exit(1)
    # NEURON's own number, so that processes which did not join each other count as one.
    rank = 0 if alone else int(importlib.import_module("neuron").h.ParallelContext().id())
    open(os.path.join(os.environ["JNML_FINISHED"], str(rank)), "w").close()
