"""Run the script JNML_SCRIPT as the main program, and create the file JNML_FINISHED if it ends well.

The exit status alone proves nothing: nrniv can end with 0 after an exception, and hoc can end the process.
"""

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
    if not succeeds(os.environ["JNML_SCRIPT"]):
        sys.exit(1)
    open(os.environ["JNML_FINISHED"], "w").close()
